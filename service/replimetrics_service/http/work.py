"""What a worker process does for a request. Jobs travel there by name."""

from dataclasses import dataclass
from pkgutil import resolve_name
from typing import BinaryIO

from ..jobs import jobs
from ..jobs.job import RequestJob
from ..jobs.query import Query
from ..jobs.tables import SUMMARY
from ..limits import Limits
from ..tables.packing import unpacked
from .multipart import uploaded_file


def warm_up() -> None:
    """Load what tables need. Plots load their own library, which most workers never use."""
    resolve_name(SUMMARY.function)
    jobs()


@dataclass(frozen=True)
class Task:
    job: str
    query: Query
    content_type: str | None
    """None for a request without a body."""
    limits: Limits

    def __call__(self, data: bytes, sink: BinaryIO) -> None:
        job = jobs()[self.job]
        if self.content_type is None:
            job.perform(self.query, None, sink, self.limits)
        elif isinstance(job, RequestJob):
            job.perform(self.query, unpacked(data, self.limits), sink, self.limits)
        else:
            data = uploaded_file(data, self.content_type)
            job.perform(self.query, data, sink, self.limits)

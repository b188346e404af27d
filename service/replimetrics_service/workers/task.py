"""What a worker does. Jobs travel there by name."""

from collections.abc import Callable
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import Any, BinaryIO

from ..batch.options import Progress
from ..jobs import jobs
from ..jobs.job import FileJob
from ..jobs.query import Query
from ..jobs.tables import SUMMARY
from ..limits import Limits


def warm_up() -> None:
    """Load what tables need. Plots load their own library, which most workers never use."""
    resolve_name(SUMMARY.function)
    jobs()


@dataclass(frozen=True)
class Task:
    job: str
    query: Query
    limits: Limits
    unwrap: Callable[[bytes], bytes] | None = bytes
    """From the body as it was sent to what the job reads. None for a request without a body."""

    def perform(self, body: bytes, sink: BinaryIO, progress: Progress) -> dict[str, Any]:
        """Write the answer to ``sink``, and return what was read of a table or a document."""
        job, data = jobs()[self.job], self.unwrap(body) if self.unwrap else None
        del body
        if isinstance(job, FileJob):
            return job.perform(self.query, data, sink, self.limits, progress)
        job.perform(self.query, data, sink, self.limits)
        return {}

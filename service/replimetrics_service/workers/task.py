"""What a worker does. Jobs travel there by name."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pkgutil import resolve_name
from typing import Any, BinaryIO

from ..batch.options import Progress
from ..calculators import calculators_filed_as
from ..jobs import jobs
from ..jobs.forms import batch_form
from ..jobs.job import FileJob, Job
from ..jobs.query import Query
from ..limits import Limits


def warm_up() -> None:
    """Load what tables need. Plots load their own library, which most workers never use."""
    from ..jobs.tables import SUMMARY

    resolve_name(SUMMARY.function)
    jobs()


@cache
def _job(name: str) -> Job:
    """A calculator's batch is found without importing the others, which a command has not."""
    for calculator in calculators_filed_as(name.removesuffix("/batch").replace("/", "-")):
        if name == f"{calculator.name}/batch":
            return batch_form(calculator)
    return jobs()[name]


@dataclass(frozen=True)
class Task:
    job: str
    query: Query
    limits: Limits
    unwrap: Callable[[bytes], bytes] | None = bytes
    """From the body as it was sent to what the job reads. None for a request without a body."""

    def perform(self, body: bytes, sink: BinaryIO, progress: Progress) -> dict[str, Any]:
        """Write the answer to ``sink``, and return what was read of a table or a document."""
        job, data = _job(self.job), self.unwrap(body) if self.unwrap else None
        del body
        if isinstance(job, FileJob):
            return job.perform(self.query, data, sink, self.limits, progress)
        job.perform(self.query, data, sink, self.limits)
        return {}

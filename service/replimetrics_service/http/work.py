"""What runs in a worker process. Jobs travel there by name."""

from pkgutil import resolve_name

from ..jobs import jobs
from ..jobs.job import RequestJob
from ..jobs.query import Query
from ..jobs.tables import SUMMARY
from ..limits import Limits
from .bodies import Spool
from .multipart import uploaded_file


def warm_up() -> None:
    """Load what tables need. Plots load their own library, which most workers never use."""
    resolve_name(SUMMARY.function)
    jobs()


def perform(
    name: str, query: Query, spool: Spool, content_type: str | None, limits: Limits
) -> None:
    """``content_type`` is None for a request without a body."""
    job = jobs()[name]
    with spool.opened() as (data, sink):
        if content_type is not None and not isinstance(job, RequestJob):
            data = uploaded_file(data, content_type)
        job.perform(query, None if content_type is None else data, sink, limits)

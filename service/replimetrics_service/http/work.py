"""What runs in a worker process. Jobs travel there by name."""

from collections.abc import Mapping
from pkgutil import resolve_name

from ..calculators import calculators
from ..engine.batch_options import BatchOptions
from ..engine.job import Document, TableJob
from ..engine.request import cells_of_json
from ..engine.single import answer
from ..jobs import SUMMARY, jobs
from ..limits import Limits
from ..tables.answer_writer import write_answer
from .bodies import Spool
from .multipart import uploaded_file


def warm_up() -> None:
    """Load what tables need. Plots load their own library, which most workers never use."""
    resolve_name(SUMMARY.function)
    jobs()


def run_table_job(
    name: str, spool: Spool, content_type: str, options: BatchOptions, limits: Limits
) -> None:
    job = jobs()[name]
    assert isinstance(job, TableJob)
    with spool.opened() as (body, sink):
        job.run(uploaded_file(body, content_type), sink, options, limits)


def render_document(
    name: str,
    spool: Spool,
    has_body: bool,
    query: Mapping[str, object],
    format: str,
    limits: Limits,
) -> None:
    document = jobs()[name]
    assert isinstance(document, Document)
    with spool.opened() as (body, sink):
        cells = cells_of_json(body, query, limits) if has_body else query
        sink.write(document.render(cells, format, limits))


def answer_large_request(
    name: str, spool: Spool, query: Mapping[str, object], format: str, escape: bool, limits: Limits
) -> None:
    with spool.opened() as (body, sink):
        result = answer(calculators()[name], cells_of_json(body, query, limits), limits)
        sink.write(write_answer(result, format, escape=escape))

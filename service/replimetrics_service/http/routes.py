"""The routes below ``/v1``, made from the declarations.

They read their own query and body. FastAPI's parsing would take ``true`` and ``NaN`` for numbers,
keep the last of a repeated parameter, and insist on a ``Content-Type``.
"""

from collections.abc import Awaitable, Callable, Iterable, Mapping

from fastapi import APIRouter, Request, Response

from ..calculators import calculators
from ..catalogue import CATALOGUES, Catalogue
from ..engine.batch_options import BatchOptions
from ..engine.calculator import Calculator
from ..engine.job import Document, TableJob
from ..engine.request import cells_of_json, read_request
from ..engine.single import answer
from ..errors import InvalidInput
from ..jobs import jobs
from ..limits import Limits
from ..tables.answer_writer import write_answer
from ..tables.formats import ANSWER_FORMATS, MEDIA_TYPES
from . import work
from .bodies import Body, SpooledResponse
from .coalescing import Coalescer
from .lanes import Lanes
from .query import Query, parameters_of

Endpoint = Callable[[Request], Awaitable[Response]]


class _Answer(Response):
    """A 200 that is already in memory, without the work that a general response does."""

    status_code, background = 200, None

    def __init__(self, result: Mapping[str, object], format: str, escape: bool) -> None:
        self.body = write_answer(result, format, escape=escape)
        self.raw_headers = [
            (b"content-type", MEDIA_TYPES[format].encode()),
            (b"content-length", b"%d" % len(self.body)),
        ]


def api_router(limits: Limits, lanes: Lanes) -> APIRouter:
    router = APIRouter()
    for name, calculator in calculators().items():
        router.add_route(f"/v1/{name}", _single(calculator, limits, lanes), ["GET", "POST"])
    for name, job in jobs().items():
        if isinstance(job, TableJob):
            router.add_route(f"/v1/{name}", _table(job, limits, lanes), ["POST"])
        elif isinstance(job, Document):
            router.add_route(f"/v1/{name}", _document(job, limits, lanes), ["GET", "POST"])
    for name, catalogue in CATALOGUES.items():
        router.add_route(f"/v1/{name}", _catalogue(catalogue), ["GET"])
    return router


def _single(calculator: Calculator, limits: Limits, lanes: Lanes) -> Endpoint:
    coalescer, parameters = Coalescer(calculator), parameters_of(calculator)

    async def endpoint(request: Request) -> Response:
        query = Query.of(request, parameters)
        format, escape, inline = query.format(ANSWER_FORMATS), query.escape, query.inline_errors
        try:
            cells = query.cells(calculator)
            if request.scope["method"] == "POST":
                body = Body(request, limits)
                if (data := await body.if_small()) is None:
                    response = SpooledResponse(MEDIA_TYPES[format])
                    with response as spool:
                        await body.save(spool.question)
                        arguments = calculator.name, spool, cells, format, escape, limits
                        await lanes.tables.in_process(
                            request, work.answer_large_request, *arguments
                        )
                    return response
                cells = cells_of_json(data, cells, limits)
            if calculator.slow:
                result = await lanes.calculations.in_thread(answer, calculator, cells, limits)
            else:
                result = await coalescer.answer(read_request(calculator, cells, limits))
        except InvalidInput as error:
            if not inline:
                raise
            result = _error_row(calculator.outputs, error)
        if inline:
            result.setdefault("error", None)
        return _Answer(result, format, escape)

    return endpoint


def _table(job: TableJob, limits: Limits, lanes: Lanes) -> Endpoint:
    parameters = parameters_of(job)

    async def endpoint(request: Request) -> Response:
        query = Query.of(request, parameters)
        format, escape, inline = query.format(job.formats), query.escape, query.inline_errors
        response = SpooledResponse(MEDIA_TYPES[format], _download(job, format))
        try:
            cells, columns = query.cells(job.calculator), query.steering.get("columns", [])
            options = BatchOptions(
                format, cells, columns, query.text("sheet"), query.text("by"), escape
            )
            body, content_type = Body(request, limits), request.headers.get("content-type", "")
            with response as spool:
                await body.save(spool.question)
                arguments = job.name, spool, content_type, options, limits
                await lanes.tables.in_process(request, work.run_table_job, *arguments)
        except InvalidInput as error:
            if not inline or format not in ANSWER_FORMATS:
                raise
            return _Answer({"rows": [_error_row((), error)], "input": None}, format, escape)
        return response

    return endpoint


def _document(document: Document, limits: Limits, lanes: Lanes) -> Endpoint:
    parameters = parameters_of(document)

    async def endpoint(request: Request) -> Response:
        query = Query.of(request, parameters)
        format, cells = query.format(document.formats), query.cells(document.calculator)
        body, response = Body(request, limits), SpooledResponse(MEDIA_TYPES[format])
        with response as spool:
            await body.save(spool.question)
            arguments = document.name, spool, request.method == "POST", cells, format, limits
            await lanes.documents.in_process(request, work.render_document, *arguments)
        return response

    return endpoint


def _catalogue(catalogue: Catalogue) -> Endpoint:
    async def endpoint(request: Request) -> Response:
        query = Query.of(request, parameters_of(catalogue))
        query.cells(None)
        return _Answer({"rows": catalogue.rows()}, query.format(ANSWER_FORMATS), escape=True)

    return endpoint


def _error_row(outputs: Iterable[str], error: InvalidInput) -> dict[str, object]:
    return {**dict.fromkeys((*outputs, "warnings")), "error": str(error)}


def _download(job: TableJob, format: str) -> dict[str, str]:
    name = f"{job.name.replace('/', '-')}.{format}"
    is_file = format in ("xlsx", "dta")
    return {"Content-Disposition": f'attachment; filename="{name}"'} if is_file else {}

"""The transport of ``Client.local()``: it performs each job in the caller's own process."""

from io import BytesIO

import httpx

from ..engine.cells import suggestion
from ..errors import RequestError
from ..jobs import jobs
from ..jobs.query import Query
from ..settings import Settings
from ._errors import InvalidInputError, ReplimetricsError


class InProcess(httpx.BaseTransport):
    def __init__(self) -> None:
        self._limits = Settings().limits

    def handle_request(self, request: httpx.Request) -> httpx.Response:
        route = request.url.path.removeprefix("/v1/")
        if (job := jobs().get(route)) is None:
            message = f"There is no such route{suggestion(route, jobs()) or '.'}"
            raise ReplimetricsError(message, status=httpx.codes.NOT_FOUND)
        body, answer = request.read() if request.method == "POST" else None, BytesIO()
        try:
            self._limits.check_body(len(body or b""))
            job.perform(Query.parse(request.url.query, job.parameters), body, answer, self._limits)
        except RequestError as error:
            sheets = [sheet._asdict() for sheet in error.sheets]
            raise InvalidInputError(
                str(error), status=error.status, errors=error.faults, sheets=sheets
            ) from None
        return httpx.Response(httpx.codes.OK, content=answer.getvalue())

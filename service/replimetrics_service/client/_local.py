"""The transport of ``Client.local()``: it performs each job without a server."""

from io import BytesIO
from tempfile import TemporaryFile

import httpx

from ..engine.cells import suggestion
from ..errors import RequestError
from ..jobs import jobs
from ..jobs.job import FileJob, Job
from ..jobs.query import Query
from ..settings import Settings
from ..workers.failures import Defect, DiskFull
from ..workers.task import Task
from ..workers.waiting import perform
from ._errors import InvalidInputError, ReplimetricsError, UnavailableError


class Local(httpx.BaseTransport):
    def __init__(self) -> None:
        self._limits = Settings().limits

    def handle_request(self, request: httpx.Request) -> httpx.Response:
        route = request.url.path.removeprefix("/v1/")
        if (job := jobs().get(route)) is None:
            message = f"There is no such route{suggestion(route, jobs()) or '.'}"
            raise ReplimetricsError(message, status=httpx.codes.NOT_FOUND)
        body = request.read() if request.method == "POST" else None
        try:
            self._limits.check_body(len(body or b""))
            answer = self._answer(job, Query.parse(request.url.query, job.parameters), body)
        except RequestError as error:
            sheets = [sheet._asdict() for sheet in error.sheets]
            raise InvalidInputError(
                str(error), status=error.status, errors=error.faults, sheets=sheets
            ) from None
        except DiskFull:
            raise UnavailableError("The temporary folder is full.", status=503) from None
        except Defect as error:
            raise ReplimetricsError(f"The job has failed: {error.kind}.", status=500) from error
        return httpx.Response(httpx.codes.OK, content=answer)

    def _answer(self, job: Job, query: Query, body: bytes | None) -> bytes:
        """A file is read in a worker, so that no file can end the caller's own process."""
        if not isinstance(job, FileJob):
            job.perform(query, body, answer := BytesIO(), self._limits)
            return answer.getvalue()
        with TemporaryFile() as sink:
            perform(Task(job.name, query, self._limits), body or b"", sink)
            sink.seek(0)
            return sink.read()

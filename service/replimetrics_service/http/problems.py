"""Errors as RFC 9457 problem details."""

from collections.abc import Mapping, Sequence
from http import HTTPStatus

from fastapi import Request, Response
from pydantic import BaseModel, Field
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from ..calculators import calculators
from ..engine.cells import suggestion
from ..errors import Fault, RequestError
from ..jobs import jobs
from .lanes import RETRY_AFTER, Busy

MEDIA_TYPE = "application/problem+json"
_CLIENT_CLOSED = 499  # nginx's status; only the log sees it


class FieldError(BaseModel):
    field: str = Field(description="The field, column or parameter.")
    message: str = Field(description="What is wrong with it, and what to send instead.")


class Problem(BaseModel):
    """Why a request got no answer."""

    type: str
    title: str
    status: int
    detail: str = Field(description="The cause, in words for a researcher.")
    errors: list[FieldError]


def problem(
    status: int, detail: str, faults: Sequence[Fault] = (), headers: Mapping[str, str] | None = None
) -> Response:
    body = Problem(
        type="about:blank",
        title=HTTPStatus(status).phrase,
        status=status,
        detail=detail,
        errors=[FieldError(field=fault.field, message=fault.message) for fault in faults],
    )
    return Response(body.model_dump_json(), status, headers, MEDIA_TYPE)


async def as_problem(request: Request, error: Exception) -> Response:
    """The response to any of the ``EXPECTED`` exceptions."""
    match error:
        case RequestError():
            return problem(error.status, str(error), error.faults)
        case Busy():
            detail = "The service is running all the heavy work that it can. Try again shortly."
            return problem(503, detail, headers={"Retry-After": str(RETRY_AFTER)})
        case HTTPException(status_code=404):
            routes = [f"/v1/{name}" for name in (*calculators(), *jobs())]
            hint = suggestion(request.scope["path"], routes) or "; /docs lists them all."
            return problem(404, f"There is no such route{hint}")
        case HTTPException():
            return problem(error.status_code, f"{error.detail}.", headers=error.headers)
    return Response(status_code=_CLIENT_CLOSED)


EXPECTED = (RequestError, Busy, HTTPException, ClientDisconnect)

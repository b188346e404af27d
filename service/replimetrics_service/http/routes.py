"""The routers: one for each group of jobs.

FastAPI's own parsing would take ``true`` and ``NaN`` for numbers, keep the last of a repeated
parameter, insist on a ``Content-Type``, and hold a whole upload in memory. So a job has a route
that hands the bare request to the engine, and behind that the routes whose pydantic models
describe it in the spec.
"""

from collections.abc import Callable, Coroutine
from inspect import Parameter, Signature
from typing import Annotated, Any

from fastapi import APIRouter, Body, FastAPI, Query, Request, Response
from fastapi.routing import APIRoute
from starlette.routing import Match
from starlette.types import Scope

from ..calculators.shared.groups import GROUPS
from ..jobs import jobs
from ..jobs.job import Catalogue, DocumentJob, FileJob, Job, RequestJob, TableJob
from ..settings import Settings
from ..tables.formats import media_type
from . import models
from .endpoints import Endpoint, Endpoints
from .lanes import Lanes
from .problems import EXPECTED, as_problem, problem_responses

_FILE = {"type": "string", "format": "binary"}
_FORM = {"type": "object", "properties": {"file": _FILE}, "required": ["file"]}
_UPLOAD = {"application/octet-stream": {"schema": _FILE}, "multipart/form-data": {"schema": _FORM}}


class _Route(APIRoute):
    def matches(self, scope: Scope) -> tuple[Match, Scope]:
        """Our paths have no parameters, so a look at the end rules out nearly every route."""
        return super().matches(scope) if scope["path"].endswith(self.path) else (Match.NONE, {})


def routers(settings: Settings, lanes: Lanes, owner: FastAPI | None = None) -> dict[str, APIRouter]:
    """By the group's name. Their heavy work shares the lanes.

    ``owner`` is an application that includes them once, and without dependencies. There, and only
    there, FastAPI need not parse a query, headers and cookies for dependencies to read.
    """

    class OwnedRoute(_Route):
        def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
            bare, general = self.endpoint, super().get_route_handler()

            async def handle(request: Request) -> Response:
                return await (bare if request.app is owner else general)(request)

            return handle

    endpoints = Endpoints(settings, lanes)
    by_group = {
        group: APIRouter(prefix="/v1", tags=[group], route_class=OwnedRoute)
        for group in GROUPS.values()
    }
    for job in jobs().values():
        _answer(by_group[job.group], job, endpoints.of(job))
    for job in jobs().values():
        _describe(by_group[job.group], job)
    return {name: by_group[group] for name, group in GROUPS.items()}


def _answer(router: APIRouter, job: Job, endpoint: Endpoint) -> None:
    async def answer(request: Request) -> Response:
        try:
            return await endpoint(request)
        except EXPECTED as error:  # an application that includes us has no handlers for these
            return await as_problem(request, error)

    methods = ["GET", "HEAD"] * (not isinstance(job, FileJob))
    methods += ["POST"] * (not isinstance(job, Catalogue))
    router.add_api_route(f"/{job.name}", answer, methods=methods, include_in_schema=False)


def _describe(router: APIRouter, job: Job) -> None:
    name = models.snake(job.name)
    steering = Annotated[models.steering(job), Query()]  # type: ignore[valid-type]
    if isinstance(job, Catalogue):
        _add(router, job, "GET", f"list_{name}", _taking(steering=steering))
    elif isinstance(job, RequestJob):
        fields: Any = models.fields(job)
        get = _taking(fields=Annotated[fields, Query()], steering=steering)
        _add(router, job, "GET", f"get_{name}", get)
        post = _taking(steering=steering, fields=Annotated[fields, Body()])
        example = {"application/json": {"example": dict(job.calculator.example)}}
        _add(router, job, "POST", name, post, example)
    elif isinstance(job, TableJob):
        filling: Any = models.filling(job)
        table = Annotated[models.TableBody, Body()]
        post = _taking(steering=steering, fields=Annotated[filling, Query()], table=table)
        content: dict[str, Any] = {**_UPLOAD}
        content["application/json"] = {"example": [dict(job.calculator.example)]}
        _add(router, job, "POST", name, post, content)
    elif isinstance(job, DocumentJob):
        _add(router, job, "POST", name, _taking(steering=steering), _UPLOAD)


def _add(
    router: APIRouter,
    job: Job,
    method: str,
    operation_id: str,
    endpoint: Callable[..., None],
    body: dict[str, Any] | None = None,
) -> None:
    """``body`` is what the spec says of the request's body, besides its model."""
    summary, _, description = job.description.partition("\n")
    model = models.answer(job)
    files: dict[str, Any] = {media_type(name): {} for name in job.formats if name != "json"}
    statuses = (401, 422) if isinstance(job, Catalogue) else (401, 408, 413, 422, 503)
    router.add_api_route(
        f"/{job.name}",
        endpoint,
        methods=[method],
        name=operation_id,
        operation_id=operation_id,
        summary=summary,
        description=description,
        response_model=model,
        response_description="The answer.",
        responses={200: {"content": files}, **problem_responses(*statuses)},
        openapi_extra={"requestBody": {"content": body}} if body else None,
        **({} if model else {"response_class": Response}),  # type: ignore[arg-type]
    )


def _taking(**annotations: Any) -> Callable[..., None]:
    """A function whose signature tells FastAPI which models a job reads."""

    def declared(**_: Any) -> None:
        raise AssertionError("the route before this one answers")

    declared.__signature__ = Signature(  # type: ignore[attr-defined]
        [Parameter(name, Parameter.KEYWORD_ONLY, annotation=a) for name, a in annotations.items()]
    )
    return declared

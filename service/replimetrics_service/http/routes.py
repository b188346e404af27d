"""The routers: one for each group, with a route for each job, which carries its pydantic models."""

from inspect import Parameter, Signature
from typing import Annotated, Any

from fastapi import APIRouter, Body, Query, Request, Response

from ..calculators.shared.groups import GROUPS
from ..jobs import jobs
from ..jobs.job import Catalogue, DocumentJob, Job, RequestJob, TableJob
from ..settings import Settings
from ..tables.formats import media_type
from . import models
from .endpoints import Endpoint, Endpoints
from .lanes import Lanes
from .problems import problem_responses
from .route_class import EngineRoute

_FILE = {"type": "string", "format": "binary"}
_FORM = {"type": "object", "properties": {"file": _FILE}, "required": ["file"]}
_UPLOAD = {"application/octet-stream": {"schema": _FILE}, "multipart/form-data": {"schema": _FORM}}


def routers(settings: Settings, lanes: Lanes) -> dict[str, APIRouter]:
    """By the group's name. Their heavy work shares the lanes."""
    endpoints = Endpoints(settings, lanes)
    by_group = {
        group: APIRouter(prefix="/v1", tags=[group], route_class=EngineRoute)
        for group in GROUPS.values()
    }
    for job in jobs().values():
        _add_job(by_group[job.group], job, endpoints.of(job))
    return {name: by_group[group] for name, group in GROUPS.items()}


def _add_job(router: APIRouter, job: Job, endpoint: Endpoint) -> None:
    name = models.snake(job.name)
    steering = Annotated[models.steering(job), Query()]  # type: ignore[valid-type]
    if isinstance(job, Catalogue):
        _add(router, job, "GET", f"list_{name}", _taking(endpoint, steering=steering))
    elif isinstance(job, RequestJob):
        fields: Any = models.fields(job)
        get = _taking(endpoint, fields=Annotated[fields, Query()], steering=steering)
        _add(router, job, "GET", f"get_{name}", get)
        post = _taking(endpoint, steering=steering, fields=Annotated[fields, Body()])
        example = {"application/json": {"example": dict(job.calculator.example)}}
        _add(router, job, "POST", name, post, example)
    elif isinstance(job, TableJob):
        filling: Any = models.filling(job)
        table = Annotated[models.TableBody, Body()]
        post = _taking(endpoint, steering=steering, fields=Annotated[filling, Query()], table=table)
        content: dict[str, Any] = {**_UPLOAD}
        content["application/json"] = {"example": [dict(job.calculator.example)]}
        _add(router, job, "POST", name, post, content)
    elif isinstance(job, DocumentJob):
        _add(router, job, "POST", name, _taking(endpoint, steering=steering), _UPLOAD)


def _add(
    router: APIRouter,
    job: Job,
    method: str,
    operation_id: str,
    endpoint: Endpoint,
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


def _taking(endpoint: Endpoint, **annotations: Any) -> Endpoint:
    """The endpoint, with the signature that tells FastAPI which models it reads."""

    def declared(request: Request) -> Any:
        return endpoint(request)

    declared.__signature__ = Signature(  # type: ignore[attr-defined]
        [Parameter(name, Parameter.KEYWORD_ONLY, annotation=a) for name, a in annotations.items()]
    )
    return declared

"""The OpenAPI description, from the same declarations as the routes."""

import re
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema

from replimetrics import __version__

from ..calculators import calculators
from ..catalogue import CATALOGUES, Catalogue
from ..engine.calculator import Calculator
from ..engine.fields import GROUPS
from ..engine.job import Document, Job, TableJob
from ..jobs import jobs
from ..tables.formats import ANSWER_FORMATS, TABLE_FORMATS, media_type
from . import answer_schemas, metrics, problems
from .query import parameters_of

Json = dict[str, Any]

_CATALOGUE, _OPERATIONS = "Catalogues", "Operations"
_DESCRIPTION = (
    "Did this study replicate, and how large must my replication be?\n\n"
    "Each calculator takes its fields as a query (GET), as a JSON object (POST), or as the "
    "columns of a table (POST to `/batch`). Any result can be null. A number may also be sent as "
    "text, and a scalar as a list of one."
)
_PROBLEMS = {
    "401": ("Unauthorized", "The service has API keys, and none of them was sent."),
    "413": ("TooLarge", "The input is past one of the limits."),
    "422": ("InvalidInput", "The input cannot be read with certainty, or is out of range."),
    "503": ("Busy", "Too much heavy work is running. Try again after `Retry-After` seconds."),
}
_PARAMETERS: dict[str, tuple[Json, str]] = {
    "format": ({"type": "string"}, "The format of the answer. `Accept` can choose it too."),
    "errors": (
        {"type": "string", "enum": ["problem", "inline"], "default": "problem"},
        "With `inline`, a 422 in JSON or CSV becomes a 200 whose one row has an `error`.",
    ),
    "escape": (
        {"type": "boolean", "default": True},
        "Whether CSV text that a spreadsheet would run gets a `'` in front.",
    ),
    "columns": (
        {"type": "string"},
        "Your headers and their fields, as `fiso:estimate_o,se_fiso:se_o`. `header:` means none.",
    ),
    "sheet": ({"type": "string"}, "The worksheet of an XLSX file."),
    "by": ({"type": "string"}, ""),
}
_FILE = {"type": "string", "format": "binary"}


class _Untitled(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: object) -> bool:
        return False


def specification() -> Json:
    return _Specification().build()


class _Specification:
    def __init__(self) -> None:
        self._schemas: Json = {}
        self._parameters: Json = {}
        self._paths: Json = {}
        self._input_names: dict[type[BaseModel], str] = {}

    def build(self) -> Json:
        for calculator in calculators().values():
            answer = self._schema(answer_schemas.answer(_pascal(calculator.name), calculator))
            self._fields_in(calculator, calculator, self._answer(ANSWER_FORMATS, answer))
        for job in jobs().values():
            if isinstance(job, TableJob):
                self._table_in(job)
            elif isinstance(job, Document):
                self._fields_in(job, job.calculator, self._answer(job.formats, None))
        for name, catalogue in CATALOGUES.items():
            self._catalogue(name, catalogue)
        self._operations()
        content = {problems.MEDIA_TYPE: {"schema": self._schema(problems.Problem)}}
        return {
            "openapi": "3.1.0",
            "info": {
                "title": "replimetrics",
                "version": __version__,
                "description": _DESCRIPTION,
                "license": {"name": "MIT", "identifier": "MIT"},
            },
            "tags": [{"name": name} for name in (*GROUPS, _CATALOGUE, _OPERATIONS)],
            "security": [{}, {"apiKey": []}],
            "paths": self._paths,
            "components": {
                "schemas": dict(sorted(self._schemas.items())),
                "parameters": self._parameters,
                "responses": {
                    name: {"description": text, "content": content}
                    for name, text in _PROBLEMS.values()
                },
                "securitySchemes": {"apiKey": {"type": "http", "scheme": "bearer"}},
            },
        }

    def _fields_in(self, route: Calculator | Job, calculator: Calculator, answer: Json) -> None:
        formats = route.formats if isinstance(route, Job) else ANSWER_FORMATS
        steering, name = _steering(route, formats), _snake(route.name)
        body = {"schema": self._input(route.name, calculator), "example": dict(calculator.example)}
        self._paths[f"/v1/{route.name}"] = {
            "get": _operation(
                f"get_{name}", route, [*self._query(route.name, calculator), *steering], answer
            ),
            "post": _operation(name, route, steering, answer)
            | {"requestBody": {"required": True, "content": {"application/json": body}}},
        }

    def _table_in(self, job: TableJob) -> None:
        calculator = job.calculator
        row = self._schema(answer_schemas.table(_pascal(job.name), job.row)) if job.row else None
        parameters = [
            *_steering(job, job.formats),
            *self._query(job.name, calculator, filling=True),
        ]
        content: Json = {media_type(format): {"schema": _FILE} for format in TABLE_FORMATS}
        content["application/json"] = {
            "schema": self._schema(answer_schemas.Table),
            "example": [dict(calculator.example)],
        }
        form = {"type": "object", "properties": {"file": _FILE}, "required": ["file"]}
        content["multipart/form-data"] = {"schema": form}
        operation = _operation(_snake(job.name), job, parameters, self._answer(job.formats, row))
        body = {"requestBody": {"required": True, "content": content}}
        self._paths[f"/v1/{job.name}"] = {"post": operation | body}

    def _catalogue(self, name: str, catalogue: Catalogue) -> None:
        schema = self._schema(answer_schemas.listing(_pascal(name), catalogue.row))
        operation = {
            "operationId": f"list_{name}",
            "summary": catalogue.question,
            "tags": [_CATALOGUE],
            "parameters": _steering(catalogue, ANSWER_FORMATS),
            "responses": {"200": self._answer(ANSWER_FORMATS, schema), **_errors("401", "422")},
        }
        self._paths[f"/v1/{name}"] = {"get": operation}

    def _operations(self) -> None:
        health = self._answer(("json",), self._schema(answer_schemas.Health))
        text = {"description": "The metrics.", "content": {metrics.MEDIA_TYPE.split(";")[0]: {}}}
        for name, summary, responses in (
            ("healthz", "Is the service up?", {"200": health}),
            ("metrics", "Prometheus metrics", {"200": text, **_errors("401")}),
        ):
            operation = {"operationId": name, "summary": summary, "tags": [_OPERATIONS]}
            self._paths[f"/{name}"] = {"get": operation | {"responses": responses}}

    def _answer(self, formats: tuple[str, ...], schema: Json | None) -> Json:
        content = {
            media_type(name): {"schema": schema} if name == "json" else {} for name in formats
        }
        return {"description": "The answer.", "content": content}

    def _input(self, route: str, calculator: Calculator) -> Json:
        """Named after the first route that takes these fields."""
        name = self._input_names.setdefault(calculator.input, f"{_pascal(route)}Input")
        return self._schema(calculator.input, name)

    def _query(self, route: str, calculator: Calculator, *, filling: bool = False) -> list[Json]:
        """The fields as parameters. Those that ``fill`` a table's rows are never required."""
        schema = self._schemas[self._input(route, calculator)["$ref"].rpartition("/")[2]]
        references = []
        for name, member in schema["properties"].items():
            described = {k: v for k, v in member.items() if k != "anyOf" and v is not None}
            value = member.get("anyOf", [{}])[0] | described
            parameter = {"name": name, "in": "query", "description": value.pop("description", "")}
            if calculator.fields[name].required and not filling:
                parameter["required"] = True
            parameter["schema"] = value
            # Most fields are the same on many routes, and so are described once.
            is_common = self._parameters.setdefault(name, parameter) == parameter
            references.append(
                {"$ref": f"#/components/parameters/{name}"} if is_common else parameter
            )
        return references

    def _schema(self, model: type[BaseModel], name: str | None = None) -> Json:
        name = name or model.__name__
        if name not in self._schemas:
            schema = model.model_json_schema(
                ref_template="#/components/schemas/{model}", schema_generator=_Untitled
            )
            self._schemas |= schema.pop("$defs", {}) | {name: schema | {"title": name}}
        return {"$ref": f"#/components/schemas/{name}"}


def _operation(name: str, route: Calculator | Job, parameters: list[Json], answer: Json) -> Json:
    summary, _, description = route.description.partition("\n")
    return {
        "operationId": name,
        "summary": summary,
        **({"description": description.strip()} if description else {}),
        "tags": [route.group],
        "parameters": parameters,
        "responses": {"200": answer, **_errors(*_PROBLEMS)},
    }


def _steering(route: object, formats: tuple[str, ...]) -> list[Json]:
    parameters = []
    for name in parameters_of(route):
        schema, description = _PARAMETERS[name]
        if name == "format":
            schema = schema | {"enum": list(formats), "default": formats[0]}
        if name == "by" and isinstance(route, TableJob):
            description = route.by or ""
        parameters.append(
            {"name": name, "in": "query", "description": description, "schema": schema}
        )
    return parameters


def _errors(*statuses: str) -> Json:
    return {s: {"$ref": f"#/components/responses/{_PROBLEMS[s][0]}"} for s in statuses}


def _snake(route: str) -> str:
    return re.sub("[/-]", "_", route)


def _pascal(route: str) -> str:
    return _snake(route).title().replace("_", "")

"""The schemas of whole bodies: a calculator's results with what the engine adds to them."""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field, RootModel, create_model

from ..engine.calculator import Calculator
from ..engine.schema import Output, output_fields


class Table(RootModel[list[dict[str, Any]] | dict[str, list[Any]]]):
    """An array of objects, `{"rows": […]}`, or an object of equally long arrays."""


class Health(BaseModel):
    status: Literal["ok"]
    version: str


class TableInput(BaseModel):
    """What was read."""

    format: str
    compression: str | None = None
    encoding: str | None = None
    separator: str | None = None
    sheet: str | None = None
    header_row: int | None = Field(default=None, description="Counted from 1.")
    decimal_mark: str
    profile: str | None = Field(description="The family of files whose headers were recognised.")
    columns: dict[str, str] = Field(description="Each field that was read, with its header.")
    parameters: dict[str, Any] = Field(description="The values that filled empty cells.")
    n_rows: int
    n_failed: int


def _nullable(output: type[Output]) -> dict[str, Any]:
    """A request can leave results out (``methods`` does), so none is required."""
    fields: dict[str, Any] = {}
    for name, field in output_fields(output).items():
        declared: Any = output.model_fields[name].annotation
        kind = list[float | None] if field.type is list else declared
        fields[name] = kind | None, Field(default=None, description=field.description)
    return fields | {
        "warnings": (str | None, Field(description="Codes from `/v1/warnings`, joined by `; `.")),
        "error": (str | None, Field(default=None, description="Why there are no results.")),
    }


def answer(name: str, calculator: Calculator) -> type[BaseModel]:
    fields = _nullable(calculator.output)
    if calculator.each:
        row: Any = create_model(f"{name}Row", **fields)
        fields = {"rows": (list[row], []), **{k: fields[k] for k in ("warnings", "error")}}
    inputs: Any = (
        dict[str, Any],
        Field(default={}, description="Every value used, defaults included."),
    )
    return create_model(f"{name}Answer", **fields, inputs=inputs)


def table(name: str, output: type[Output]) -> type[BaseModel]:
    """A row also has the caller's own columns."""
    row: Any = create_model(f"{name}Row", __config__=ConfigDict(extra="allow"), **_nullable(output))
    return create_model(f"{name}Answer", rows=list[row], input=TableInput | None)


def listing(name: str, row: Any) -> type[BaseModel]:
    return create_model(f"{name}Answer", rows=list[row])

"""Pydantic schemas, and what the engine reads off them.

The schemas describe; they never validate a request. That is done on columns, by the kinds
compiled here, so that one request and a million rows obey the same rules.
"""

from dataclasses import dataclass
from types import NoneType, UnionType
from typing import Annotated, Any, ClassVar, Literal, Union, get_args, get_origin

from pydantic import BaseModel, ConfigDict
from pydantic.fields import FieldInfo

from .cells import MISSING, UNREPORTED, content
from .kinds import Choice, Choices, Flag, Kind, Number, Numbers

_LONGEST_NAME = 32  # Stata's

Needs = tuple[tuple[str, ...], ...]


class Input(BaseModel):
    """The fields of a request. A default of None means: optional, or needed only sometimes."""

    model_config = ConfigDict(extra="forbid", defer_build=True)

    needs: ClassVar[Needs] = ()
    """Sets of fields, of each of which a table must have one, besides the required fields."""


class Output(BaseModel):
    """The results: float, int, bool, str, Literal or list[float]. Any of them can be null."""

    model_config = ConfigDict(defer_build=True)


class OfStudy:
    """Marks, in ``Annotated``, a field that is judged only if it is needed."""


@dataclass(frozen=True)
class InputField:
    name: str
    kind: Kind
    default: Any
    """As the kind would read it, or None."""
    required: bool
    of_study: bool
    description: str

    def read(self, cell: object) -> Any:
        """The cell's value, or None if it is missing. Raises ``CellError``."""
        value = content(cell, UNREPORTED if self.of_study else MISSING)
        return None if value is None else self.kind.read(value)


@dataclass(frozen=True)
class OutputField:
    name: str
    type: type
    """float, int, bool, str or list."""
    description: str


def input_fields(model: type[Input]) -> dict[str, InputField]:
    fields = {}
    for name, info in _named(model).items():
        annotation, marks = _unwrap(info.annotation, info.metadata)
        default = None if info.is_required() else info.default
        fields[name] = InputField(
            name,
            _kind(annotation, marks),
            tuple(default) if isinstance(default, list) else default,
            info.is_required(),
            OfStudy in marks,
            _description(info, marks),
        )
    return fields


def output_fields(model: type[Output]) -> dict[str, OutputField]:
    fields = {}
    for name, info in _named(model).items():
        annotation, marks = _unwrap(info.annotation, info.metadata)
        base = get_origin(annotation) or annotation
        fields[name] = OutputField(
            name, str if base is Literal else base, _description(info, marks)
        )
    return fields


def _named(model: type[BaseModel]) -> dict[str, FieldInfo]:
    if too_long := [name for name in model.model_fields if len(name) > _LONGEST_NAME]:
        raise TypeError(f"{too_long} would not fit a Stata data set")
    return model.model_fields


def _unwrap(annotation: Any, marks: list[Any]) -> tuple[Any, list[Any]]:
    """A type without ``| None`` and ``Annotated``, and all that was attached to it."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin in (Union, UnionType):
        return _unwrap(next(option for option in arguments if option is not NoneType), marks)
    if origin is Annotated:
        nested = [m for info in arguments[1:] if isinstance(info, FieldInfo) for m in info.metadata]
        return _unwrap(arguments[0], [*arguments[1:], *nested, *marks])
    return annotation, marks


def _description(info: FieldInfo, marks: list[Any]) -> str:
    return info.description or _attached(marks, "description").get("description", "")


def _attached(marks: list[Any], *names: str) -> dict[str, Any]:
    found = ((name, getattr(mark, name, None)) for mark in marks for name in names)
    return {name: value for name, value in found if value is not None}


def _kind(annotation: Any, marks: list[Any]) -> Kind:
    for mark in marks:
        if isinstance(mark, Kind):
            return mark
    if annotation is bool:
        return Flag()
    if annotation in (int, float):
        return Number(**_attached(marks, "gt", "ge", "lt", "le"), whole=annotation is int)
    if get_origin(annotation) is Literal:
        return Choice(get_args(annotation))
    if get_origin(annotation) is list:
        item = _kind(*_unwrap(get_args(annotation)[0], []))
        if isinstance(item, Choice):
            return Choices(item)
        if isinstance(item, Number):
            return Numbers(item, **_attached(marks, "min_length", "max_length"))
    raise TypeError(f"no kind of field reads {annotation}")

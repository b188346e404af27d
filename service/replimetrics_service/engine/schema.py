"""Pydantic schemas, and what the engine reads off them.

The schemas describe; they never validate a request. That is done on columns, by the kinds
compiled here, so that one request and a million rows obey the same rules. So a schema with a
rule that no kind enforces, such as a validator, is refused.
"""

import re
from dataclasses import dataclass, fields
from types import FunctionType, NoneType, UnionType
from typing import Annotated, Any, ClassVar, Literal, Union, get_args, get_origin

from annotated_types import Ge, Gt, Le, Lt, MaxLen, MinLen
from pydantic import BaseModel, ConfigDict
from pydantic.fields import FieldInfo

from .cells import MISSING, UNREPORTED, content
from .kinds import Choice, Choices, Flag, Kind, Number, Numbers

_LONGEST_NAME = 32  # Stata's
_DIGIT = re.compile("[0-9]")
_METHODS = FunctionType, classmethod, staticmethod, property
"""What pydantic's validators, serialisers and computed fields are made of."""

Needs = tuple[tuple[str, ...], ...]


class Input(BaseModel):
    """The fields of a request. A default of None means: optional, or needed only sometimes."""

    model_config = ConfigDict(extra="forbid", defer_build=True)

    needs: ClassVar[Needs] = ()
    """Sets of fields, of each of which a table must have one, besides the required fields."""
    refused: ClassVar[dict[str, str]] = {}
    """Names that are no fields here although a caller would expect them, each with the reason."""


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
        if self.kind.verbatim and isinstance(cell, str) and _DIGIT.search(cell):
            return self.kind.read(cell)  # no spelling of a missing value has one
        value = content(cell, UNREPORTED if self.of_study else MISSING)
        return None if value is None else self.kind.read(cell if self.kind.verbatim else value)


@dataclass(frozen=True)
class OutputField:
    name: str
    type: type
    """float, int, bool, str or list."""
    description: str


def input_fields(model: type[Input]) -> dict[str, InputField]:
    found = {}
    for name, info in _named(model).items():
        annotation, marks = _unwrap(info.annotation, info.metadata)
        default = None if info.is_required() else info.default
        found[name] = InputField(
            name,
            _kind(annotation, marks),
            tuple(default) if isinstance(default, list) else default,
            info.is_required(),
            OfStudy in marks,
            _description(info, marks),
        )
    return found


def output_fields(model: type[Output]) -> dict[str, OutputField]:
    found = {}
    for name, info in _named(model).items():
        annotation, marks = _unwrap(info.annotation, info.metadata)
        _constraints(marks)
        base = get_origin(annotation) or annotation
        found[name] = OutputField(name, str if base is Literal else base, _description(info, marks))
    return found


def _named(model: type[BaseModel]) -> dict[str, FieldInfo]:
    if too_long := [name for name in model.model_fields if len(name) > _LONGEST_NAME]:
        raise TypeError(f"{too_long} would not fit a Stata data set")
    own = (base for base in model.mro() if base not in BaseModel.mro())
    members = (member for base in own for member in vars(base).items())
    if never_run := [name for name, member in members if isinstance(member, _METHODS)]:
        raise TypeError(f"{model.__name__}: {never_run} would never run; use given.require")
    for name, info in model.model_fields.items():
        if info.alias or info.validation_alias or info.serialization_alias or info.default_factory:
            raise TypeError(f"{model.__name__}.{name}: the engine has no aliases or factories")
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
    texts = [mark.description for mark in marks if isinstance(mark, FieldInfo) and mark.description]
    return info.description or (texts[-1] if texts else "")


def _constraints(marks: list[Any], *enforced: type) -> dict[str, Any]:
    """The bounds among a field's marks. Any rule that is not ``enforced`` is refused."""
    rules = [m for m in marks if m is not OfStudy and not isinstance(m, Kind | FieldInfo)]
    if others := [rule for rule in rules if not isinstance(rule, enforced)]:
        raise TypeError(f"{others} would be published but not enforced; use given.require")
    return {bound.name: getattr(rule, bound.name) for rule in rules for bound in fields(rule)}


def _kind(annotation: Any, marks: list[Any]) -> Kind:
    own = next((mark for mark in marks if isinstance(mark, Kind)), None)
    if own is None and annotation in (int, float):
        return Number(**_constraints(marks, Gt, Ge, Lt, Le), whole=annotation is int)
    item = None
    if own is None and get_origin(annotation) is list:
        item = _kind(*_unwrap(get_args(annotation)[0], []))
    if isinstance(item, Number):
        return Numbers(item, **_constraints(marks, MinLen, MaxLen))
    _constraints(marks)
    if own is not None:
        return own
    if annotation is bool:
        return Flag()
    if get_origin(annotation) is Literal:
        return Choice(get_args(annotation))
    if isinstance(item, Choice):
        return Choices(item)
    raise TypeError(f"no kind of field reads {annotation}")

"""What a plan holds: its options, the original as it was read, and the planned size."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from replimetrics.effects import MEASURES

from ...engine.cells import CellError
from ...engine.given import Given, Refusal, TextArray
from ...engine.kinds import Kind
from ...engine.schema import Input, InputField, input_fields
from ...errors import shorten
from ...studies.bounds import SIZE_MAX, StandardError, VarianceRatio, ZValue
from ...studies.fields import GroupSize, Scale
from ...studies.reading.naming import names_another
from ...studies.reading.reported import Reported
from ...studies.study import Sizes, Study
from ..shared.claim import ClaimFields
from ..shared.criterion import CriterionFields, DesignPriorFields
from ..shared.fields import Probability
from ..shared.recruitment import RecruitmentFields
from .line import find_line

_NAMES = tuple(MEASURES)
_MeasureName = Literal[_NAMES]  # type: ignore[valid-type]
_SIGN_REPORTED, _SIGN_ASSUMED, _SIGN_TESTED = "reported", "assumed", "tested"


class Entries(RecruitmentFields, ClaimFields, DesignPriorFields, CriterionFields):
    """Every name that a line can have. The names are a stored format."""

    direction: Literal["positive", "negative"] | None = None
    power: Probability | None = None
    relative_effect_min: float | None = Field(None, gt=0)
    groups: int = Field(1, ge=1)
    scale: Scale
    effect_type: _MeasureName | None = None
    effect_type_o: _MeasureName | None = None
    estimate_o: float | None = None
    se_o: StandardError | None = None
    z_o: ZValue
    sign_o: Literal["reported", "assumed", "tested"]
    n_o: float | None = Field(None, gt=0, le=2 * SIZE_MAX)
    n1_o: GroupSize = None
    n2_o: GroupSize = None
    c: VarianceRatio
    n_r: int | None = Field(None, ge=1)


@cache
def entry_fields() -> dict[str, InputField]:
    return input_fields(Entries)


_NOT_FIELDS = "scale", "c", "n_r", "n_o", "effect_type"
"""The entries that would mean something else as fields of a request."""


@dataclass(frozen=True)
class RegisteredPlan:
    line: str
    entries: dict[str, Any]


def read_plan(text: str) -> RegisteredPlan:
    """The plan in a text. Raises ``CellError``."""
    line, texts = find_line(text)
    fields, entries = entry_fields(), {}
    for name, value in texts.items():
        if name not in fields:
            raise CellError(
                f"has {shorten(name)}, which this release does not know: use a later one"
            )
        try:
            entries[name] = fields[name].kind.show(fields[name].kind.read(value), None)
        except CellError as error:
            raise CellError(f"has {name}, which {error}") from None
    needed = [name for name, field in fields.items() if field.required]
    if entries.get("scale") != "z":
        needed += ["effect_type_o", "estimate_o", "se_o"]
    if lacking := [name for name in needed if name not in entries]:
        raise CellError(_lacks(lacking[0]))
    return RegisteredPlan(line, entries)


def _lacks(name: str) -> str:
    return f"lacks {name}, so this service did not write it"


class PlanText(Kind):
    """A text that has a plan line somewhere in it."""

    verbatim = True

    def read(self, value: object) -> RegisteredPlan:
        lines = value if isinstance(value, list) else [value]
        if not all(isinstance(line, str) for line in lines):
            raise CellError("must be a text with the plan line in it")
        return read_plan("\n".join(map(str, lines)))

    def shape(self, value: RegisteredPlan) -> Hashable:
        return tuple((k, v) if isinstance(v, str) else k for k, v in value.entries.items())

    def stack(self, values: Sequence[RegisteredPlan]) -> TextArray:
        return np.fromiter(values, dtype=object, count=len(values))

    def show(self, value: RegisteredPlan, cell: object) -> str:
        return value.line


PLAN_DESCRIPTION = "The line of a registered plan, alone or with any text around it."


class PlanField(Input):
    plan: Annotated[str, PlanText()] = Field(description=PLAN_DESCRIPTION)


def original_entries(given: Given, original: Study) -> dict[str, Any]:
    """The columns from which :meth:`Plans.original` gives this study back."""
    sizes, entries = original.sizes.checked(), dict[str, Any](scale=original.scale)
    if given.peek("effect_type") in MEASURES:
        entries["effect_type"] = given.peek("effect_type")
    if measure := original.reported_as or original.measure:
        entries |= {"effect_type_o": measure.name, "estimate_o": original.estimate}
        entries["se_o"] = original.se
    sign = _SIGN_TESTED if original.from_p else _SIGN_REPORTED
    entries |= {"z_o": original.z, "sign_o": sign if original.signed else _SIGN_ASSUMED}
    if given.agree(~np.isnan(sizes.n)):
        entries["n_o"] = sizes.n
    if given.agree(~np.isnan(sizes.n1)):
        entries["n1_o"], entries["n2_o"] = sizes.n1, sizes.n2
    return entries


class Plans:
    """The plans of some rows, as columns."""

    def __init__(self, given: Given) -> None:
        self._given = given
        plans = [plan.entries for plan in given.value("plan")]
        fields = entry_fields()
        self.entries = {k: fields[k].kind.stack([plan[k] for plan in plans]) for k in plans[0]}

    def number(self, name: str, default: float = np.nan) -> Any:
        return self.entries.get(name, np.full(self._given.size, default))

    def original(self) -> Study:
        entries = self.entries
        sizes = {
            "implied": self.number("n_o"),
            "n1": self.number("n1_o"),
            "n2": self.number("n2_o"),
        }
        more = {
            "signed": entries["sign_o"] != _SIGN_ASSUMED,
            "from_p": entries["sign_o"] != _SIGN_REPORTED,
            "sizes": Sizes.unknown(self._given.size, **sizes),
        }
        if entries["scale"] == "z":
            return Study.of_z("plan", entries["z_o"], **more)
        measure = MEASURES[entries["effect_type_o"]]
        return Study.of("plan", measure, entries["estimate_o"], entries["se_o"], **more)

    @contextmanager
    def as_sent(self) -> Iterator[Given]:
        """The rows as if the plan's options had been sent with them. No default may stand in."""
        own = self._given
        values = {k: v for k, v in self.entries.items() if k not in _NOT_FIELDS}
        planned, replication = self.entries.get("effect_type"), Reported(own, "_r")
        is_typed = own.has(replication.setting("effect_type"))
        if planned and not (is_typed or names_another(replication.text, MEASURES[planned])):
            values["effect_type_r"] = planned
        whole = own.extended(entry_fields(), values)
        try:
            yield whole
        except Refusal as refusal:
            if refusal.field in own.fields:
                raise
            start = f"has {refusal.field}, which "
            raise Refusal(refusal.where, "plan", start + refusal.messages) from None
        own.used |= {k: v for k, v in whole.used.items() if k in own.fields and k not in values}
        for name in whole.used.keys() - own.fields.keys() - values.keys():
            own.refuse("plan", _lacks(name))

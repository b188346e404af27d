"""A result while it is being joined."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, TypeVar

from .numbers import Number
from .parts import (
    Coverage,
    Part,
    Remark,
)
from .quantities import Quantity
from .result import Unreadable, quoted

_P = TypeVar("_P", bound=Part)


@dataclass
class Draft:
    parts: Sequence[Part]
    text: str
    quantities: list[Quantity]
    numbers: dict[str, Number] = field(default_factory=dict)
    form: dict[str, Any] = field(default_factory=dict)
    notes: set[str] = field(default_factory=set)

    def all(self, kind: type[_P]) -> list[_P]:
        return [part for part in self.parts if isinstance(part, kind)]

    def says(self, kind: str) -> bool:
        return any(remark.kind == kind for remark in self.all(Remark))

    @property
    def has_exact_p(self) -> bool:
        return self.form.get("p") == "="

    def several(self, what: str, *found: Part) -> Unreadable:
        message = f"holds more than one {what}, {quoted(self.text, *found[:2])}"
        return Unreadable("several", f"{message}: send only the result that is replicated")

    def sided_intervals(self, *kinds: str) -> list[tuple[Remark, Coverage]]:
        """The two parts of each ``one-sided 95% CI``, for these kinds of remark."""
        return [
            (remark, coverage)
            for remark, coverage in pairwise(self.parts)
            if isinstance(remark, Remark) and isinstance(coverage, Coverage)
            if remark.kind in kinds and coverage.start - remark.end < 2
        ]

"""One study: the fields that were sent for it, and the estimate that they give."""

from dataclasses import dataclass
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from replimetrics import effects
from replimetrics.criteria import tested_sign
from replimetrics.effects import MEASURES, Measure
from replimetrics.typing import FloatArray

from ..engine.given import Given, Refusal
from ..engine.notices import Notice
from .kinds import NO_TYPE

CONVERTIBLE = ("log_odds_ratio", "smd", "fisher_z")
"""Each of these scales converts to those after it."""

EQUAL_GROUPS = Notice(
    "equal_groups_assumed", "The sizes of the two groups were not given, and were taken as equal."
)


@dataclass
class Study:
    """A study on its analysis scale. With only a z-value the scale is ``z``, and the rest NaN."""

    source: str
    """The field that an error about this study's precision blames."""
    scale: str
    estimate: FloatArray
    se: FloatArray
    z: FloatArray
    measure: Measure | None = None
    """How the effect was reported, if it was."""
    signed: bool = True
    from_p: bool = False
    implied_n: FloatArray | None = None
    """The sample size that a typed statistic implies."""

    @classmethod
    def of(
        cls, source: str, measure: Measure, y: FloatArray, se: FloatArray, **more: Any
    ) -> "Study":
        return cls(source, measure.scale, y, se, y / se, measure, **more)

    @classmethod
    def of_z(cls, source: str, z: FloatArray, **more: Any) -> "Study":
        unknown = np.full(z.shape, np.nan)
        return cls(source, "z", unknown, unknown, z, **more)

    @property
    def sign(self) -> FloatArray:
        """+1 or -1. An effect of 0 counts as positive."""
        return tested_sign(self.z, "original")

    def turn(self, factor: FloatArray) -> None:
        """Multiply the effect by +1 or -1. Adding 0 keeps a null effect from becoming -0."""
        self.estimate, self.z = factor * self.estimate + 0.0, factor * self.z + 0.0


@dataclass(frozen=True)
class Reported:
    """The fields of one study, by their names without the suffix."""

    given: Given
    suffix: str

    @property
    def role(self) -> str:
        return "original" if self.suffix == "_o" else "replication"

    def has(self, name: str) -> bool:
        return self.given.has(name + self.suffix)

    def number(self, name: str) -> FloatArray:
        return self.given.number(name + self.suffix)

    def require(self, ok: ArrayLike, name: str, message: str) -> None:
        self.given.require(ok, name + self.suffix, message)

    def refuse(self, name: str, message: str) -> NoReturn:
        self.given.refuse(name + self.suffix, message)

    def setting(self, name: str) -> str:
        """The field that holds this study's ``effect_type``, ``ci_level`` or ``p_sides``."""
        return name + self.suffix if self.has(name) else name

    def measure(self) -> Measure | None:
        field = self.setting("effect_type")
        name = self.given.choice(field) if self.given.has(field) else NO_TYPE
        return MEASURES.get(name)

    def z_from_p(self, *, lacking: str) -> tuple[FloatArray, int]:
        """The z-value of the study's p-value, and that p-value's number of sides.

        A p-value is the last resort, so an error also says what the study is ``lacking``.
        """
        field = self.setting("p_sides")
        why = f". The p-value is needed because the {self.role} has no {lacking}"
        try:
            p = self.number("p")
        except Refusal as refusal:
            raise Refusal(refusal.where, refusal.field, refusal.messages + why) from None
        if not self.given.has(field):
            self.given.refuse(field, f"is required to use p{self.suffix}: send 1 or 2 (tails){why}")
        sides = self.given.value(field)
        self.require(p < sides, "p", "must be below 1 if it is one-sided")
        return effects.z_from_p(p, sides), sides

    @property
    def has_groups(self) -> bool:
        return self.has("n1") or self.has("n2")

    @property
    def has_size(self) -> bool:
        return self.has("n") or self.has_groups

    def groups(self) -> tuple[FloatArray, FloatArray]:
        for name, other in (("n1", "n2"), ("n2", "n1")):
            if not self.has(name):
                self.refuse(name, f"is required with {other}{self.suffix}: send both group sizes")
        n1, n2 = self.number("n1"), self.number("n2")
        if self.has("n"):
            total = f"n1{self.suffix} + n2{self.suffix}"
            self.require(self.number("n") == n1 + n2, "n", f"must be the total, {total}")
        return n1, n2

    def size(self, least: int = 1) -> FloatArray:
        """The total sample size, from ``n`` or the two groups."""
        n = np.add(*self.groups()) if self.has_groups else self.number("n")
        self.require(n >= least, "n", f"must be at least {least} for this kind of result")
        return n

    def pairs(self) -> FloatArray:
        if self.has_groups:
            name = "n1" if self.has("n1") else "n2"
            self.refuse(name, f"does not go with dz: send the number of pairs as n{self.suffix}")
        return self.size(least=2)

    def groups_or_halves(self, n: FloatArray) -> tuple[FloatArray, FloatArray]:
        if self.has_groups:
            return self.groups()
        self.given.warn(EQUAL_GROUPS)
        return n / 2, n / 2

"""One study: the fields that were sent for it, and the estimate that they give."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from replimetrics.criteria import tested_sign
from replimetrics.effects import MEASURES, Measure
from replimetrics.typing import BoolArray, FloatArray

from ..engine.given import Given, TextArray
from ..engine.notices import Notice
from .bounds import SIZE_MAX
from .kinds import NO_TYPE
from .printed.result import SIZE_UNCLEAR
from .source import Source
from .typed import Figure, Typed

CONVERTIBLE = ("log_odds_ratio", "smd", "fisher_z")
"""Each of these scales converts to those after it."""

EQUAL_GROUPS = Notice(
    "equal_groups_assumed", "The sizes of the two groups were not given, and were taken as equal."
)
_ROLES = {"_o": "original", "": "study"}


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
    """Whether it is a bare p-value. If that is ``signed``, it is one-sided."""
    implied_n: FloatArray | None = None
    """The sample size that a typed statistic implies."""
    is_named: bool = True
    """Whether an effect type or a label says what the measure is."""
    se_from: str | TextArray | None = None
    """The name of the source of its precision."""
    sources: tuple[Source, ...] = ()
    """All that can be read, if there are several."""
    z_read: FloatArray | None = None
    """The size of its z-value as it was read, to which those of ``sources`` compare."""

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

    def turn(self, factor: FloatArray | float) -> None:
        """Multiply the effect by +1 or -1. Adding 0 keeps a null effect from becoming -0."""
        self.estimate, self.z = factor * self.estimate + 0.0, factor * self.z + 0.0

    def keep_only_z(self) -> None:
        self.estimate = self.se = np.full(self.z.shape, np.nan)
        self.scale, self.measure = "z", None


@dataclass(frozen=True)
class Reported:
    """The fields of one study, by their names without the suffix.

    A size in the text of ``statistic`` acts as its field would, if that was not sent.
    """

    given: Given
    suffix: str
    where: BoolArray | None = None
    """The rows that may be refused or warned, if not all."""
    faults: list[BoolArray] = field(default_factory=list)
    """With ``where``: the rows that failed each requirement."""

    @property
    def role(self) -> str:
        return _ROLES.get(self.suffix, "replication")

    def only(self, where: BoolArray) -> "Reported":
        """The same fields, for a reading that only these rows depend on."""
        return Reported(self.given, self.suffix, where)

    def has(self, name: str) -> bool:
        return self.given.has(name + self.suffix)

    def number(self, name: str) -> FloatArray:
        return self.given.number(name + self.suffix)

    def require(self, ok: ArrayLike, name: str, message: str) -> None:
        if self.where is not None:
            self.faults.append(np.logical_not(ok))
            ok = np.logical_or(ok, ~self.where)
        self.given.require(ok, name + self.suffix, message)

    def refuse(self, name: str, message: str) -> NoReturn:
        self.given.refuse(name + self.suffix, message)

    def warn(self, notice: Notice, where: BoolArray | bool = True) -> None:
        self.given.warn(notice, where if self.where is None else self.where & where)

    def setting(self, name: str) -> str:
        """The field that holds this study's ``effect_type``, ``ci_level``, and so on."""
        return name + self.suffix if self.has(name) else name

    def measure(self) -> Measure | None:
        """The one that ``effect_type`` names."""
        field = self.setting("effect_type")
        name = self.given.choice(field) if self.given.has(field) else NO_TYPE
        return MEASURES.get(name)

    @cached_property
    def text(self) -> Typed | None:
        """The printed result, if there is one that can be read."""
        name = f"statistic{self.suffix}"
        return None if self.given.peek(name) is None else Typed(self.given.value(name))

    def prints(self, name: str) -> bool:
        return self.text is not None and self.text.has(name)

    def printed(self, name: str) -> Figure:
        return Typed(self.given.value(f"statistic{self.suffix}")).figure(name)

    def figure(self, name: str) -> Figure:
        """The field, or else the printed number of that name."""
        if self.prints(name) and not self.has(name):
            return self.printed(name)
        return Figure(name, self.number(name))

    @property
    def has_size_field(self) -> bool:
        return self.has("n") or self.has("n1") or self.has("n2")

    @property
    def has_groups(self) -> bool:
        return self.has("n1") or self.has("n2") or self.prints("n1")

    @property
    def has_size(self) -> bool:
        return self.has_size_field or self.prints("n") or self.prints("n1")

    def groups(self) -> tuple[FloatArray, FloatArray]:
        if self.prints("n1") and not (self.has("n1") or self.has("n2")):
            return self.printed_size("n1", least=2), self.printed_size("n2", least=2)
        for name, other in (("n1", "n2"), ("n2", "n1")):
            if not self.has(name):
                self.refuse(name, f"is required with {other}{self.suffix}: send both group sizes")
        n1, n2 = self.number("n1"), self.number("n2")
        if self.has("n"):
            message = "must be the total of the two groups, {total:.0f}"
            self.given.require(
                self.number("n") == n1 + n2, f"n{self.suffix}", message, total=n1 + n2
            )
        return n1, n2

    def size(self, least: int = 1) -> FloatArray:
        """The total sample size, from ``n`` or the two groups."""
        if not self.has_size_field:
            if self.prints("n"):
                return self.printed_size("n", least)
            if self.text and self.text.says(SIZE_UNCLEAR):
                self.refuse("statistic", "has no single total N: write it as in N = 100")
        by_groups = self.has("n1") or self.has("n2") or (self.has_groups and not self.has("n"))
        n = np.add(*self.groups()) if by_groups else self.number("n")
        self.require(n >= least, "n", f"must be at least {least} for this kind of result")
        return n

    def printed_size(self, name: str, least: int) -> FloatArray:
        n = self.printed(name).values
        message = f"must have an N of at least {least}, and at most 1e12"
        self.require((n >= least) & (n <= SIZE_MAX), "statistic", message)
        return n

    def pairs(self) -> FloatArray:
        if self.has("n1") or self.has("n2") or (self.has_groups and not self.has("n")):
            name = next(filter(self.has, ("n1", "n2")), "statistic")
            cure = f"send the number of pairs as n{self.suffix}"
            self.refuse(name, f"gives a group's size, which does not go with dz: {cure}")
        return self.size(least=2)

    def groups_or_halves(self, n: FloatArray) -> tuple[FloatArray, FloatArray]:
        if self.has_groups:
            return self.groups()
        self.warn(EQUAL_GROUPS)
        return n / 2, n / 2

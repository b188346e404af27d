"""What a success criterion is: a p-value, and the boundary on which it equals its level."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import Any, ClassVar, Self

import numpy as np

from .._numerics.arrays import BoolArray, FloatArray, floats, sign
from .._numerics.normal import log_tail, tail, upper_quantile

HELD_2022 = (
    "Held, Micheloud and Pawel (2022). The assessment of replication success based on "
    "relative effect size. The Annals of Applied Statistics 16(2)."
)
MICHELOUD_2023 = (
    "Micheloud, Balabdaoui and Held (2023). Assessing replicability with the sceptical "
    "p-value: type-I error control and sample size planning. Statistica Neerlandica 77(4)."
)
HELD_2024 = (
    "Held, Pawel and Micheloud (2024). The assessment of replicability using the sum of "
    "p-values. Royal Society Open Science 11(8)."
)

LevelSolver = Callable[[FloatArray, FloatArray], FloatArray]
"""From c and a null tail probability to the squared z of the level; see ``null_quantile``."""

NONE = floats(np.nan)
ROUNDING = 1e-13
"""The relative error of a p-value that has been turned into a z-value and back."""


def meets(log_p: FloatArray, level: FloatArray) -> BoolArray:
    """Whether p <= level. A p reported as the level itself still is, after its trip through z."""
    return log_p <= np.log(level) + ROUNDING


def tested_sign(original: FloatArray, direction: str) -> FloatArray:
    """+1 or -1: the direction of the one-sided tests, given the original's estimate or z."""
    if direction == "original":
        return sign(original)
    if direction not in ("positive", "negative"):
        raise ValueError(f"direction must be original, positive or negative, not {direction!r}")
    return np.full(original.shape, 1.0 if direction == "positive" else -1.0)


@dataclass(frozen=True)
class Criterion(ABC):
    """A rule that calls a replication a success.

    All z-values here are directed: positive in the tested direction. ``c`` is the variance
    ratio ``se_o**2 / se_r**2``; where it is unknown it is NaN, and so is what depends on it.
    """

    alpha: FloatArray
    sides: int = 1

    name: ClassVar[str]
    title: ClassVar[str]
    assumptions: ClassVar[str]
    citation: ClassVar[str]
    options: ClassVar[tuple[str, ...]] = ()
    """The fields of its own that a caller may set."""
    level_exponent: ClassVar[int] = 2
    """The p-value is judged at alpha to this power."""
    uses_c: ClassVar[bool] = False
    level_uses_c: ClassVar[bool] = False
    has_two_sided: ClassVar[bool] = False
    controls_overall_error: ClassVar[bool] = True
    """Whether two null studies succeed with probability alpha squared, whatever c is."""

    @abstractmethod
    def log_p(self, z_o: FloatArray, z_r: FloatArray, c: FloatArray) -> FloatArray:
        """The natural logarithm of the p-value."""

    @abstractmethod
    def z_r_min(self, z_o: FloatArray, c: FloatArray) -> FloatArray:
        """The least z_r that succeeds: +inf if none does, -inf if all do."""

    def z_o_min(self, c: FloatArray) -> FloatArray:
        """The z_o below which no replication succeeds."""
        return floats(-np.inf if self.sides == 1 else 0.0)

    def z_o_certain(self) -> FloatArray:
        """The z_o from which every replication succeeds."""
        return floats(np.inf)

    def z_gamma(self, c: FloatArray) -> FloatArray:
        """The z-value of the success level, for the criteria that have one."""
        return NONE

    def alpha_equivalent(self) -> FloatArray:
        """The alpha that gives the same level at the default limiting effect."""
        return NONE

    def relative_effect_limit(self, z_o: FloatArray) -> FloatArray:
        """The relative effect below which no sample size leads to success."""
        return NONE

    def p_limit(self, z_o: FloatArray, z_r: FloatArray) -> FloatArray:
        """The p-value as c grows without bound, where that is a useful measure."""
        return NONE

    def solving_with(self, level_solver: LevelSolver) -> "Criterion":
        """This criterion with another solver for its level, if it has one to solve for."""
        return self

    def at(self, c: FloatArray) -> "Criterion":
        """A criterion with the same boundary at this c, and cheap to evaluate there often."""
        return self

    @property
    def level(self) -> FloatArray:
        """Success is a p-value at or below this."""
        return self.alpha**self.level_exponent

    @property
    def z_alpha(self) -> FloatArray:
        """The z-value from which one study is significant."""
        return upper_quantile(self.alpha / self.sides)

    def p_of(self, z: FloatArray) -> FloatArray:
        """One study's p-value, with this criterion's sides."""
        return self.sides * tail(z)

    def log_p_of(self, z: FloatArray) -> FloatArray:
        """The logarithm of :meth:`p_of`."""
        return log_tail(z) if self.sides == 1 else log_tail(z) + np.log(2)

    def directed(self, direction: str, *z: FloatArray) -> list[FloatArray]:
        """Signed z-values, the original's first, as this criterion takes them."""
        if self.sides == 1:
            s = tested_sign(z[0], direction)
            return [s * value for value in z]
        if direction != "original":
            raise ValueError("a two-sided test has no direction")
        return [np.abs(value) for value in z]

    def arrays(self) -> dict[str, Any]:
        """The options that may differ from item to item, by name."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return {name: value for name, value in values.items() if isinstance(value, np.ndarray)}

    def map(self, change: Callable[[FloatArray], FloatArray]) -> Self:
        """This criterion with its arrays reshaped or subset by ``change``."""
        changed: dict[str, Any] = {name: change(value) for name, value in self.arrays().items()}
        return replace(self, **changed)

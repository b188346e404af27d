"""What a success criterion is: a p-value, and the boundary on which it equals its level.

Squares are ``np.square``: ``**`` rounds a lone number differently from an item of an array, and
no answer may depend on the other items that it is computed with.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import ClassVar, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from .._numerics.arrays import floats, quiet, sign
from .._numerics.normal import log_tail, tail, upper_quantile
from ..typing import BoolArray, FloatArray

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

Direction = Literal["original", "positive", "negative"]
Alternative = Literal["one_sided", "two_sided"]

NONE = floats(np.nan)
ROUNDING = 1e-13
"""The relative error of a p-value that has been turned into a z-value and back."""


def meets(log_p: FloatArray, level: FloatArray) -> BoolArray:
    """Whether p <= level. A p reported as the level itself still is, after its trip through z."""
    return log_p <= np.log(level) + ROUNDING


@quiet
def is_significant(p: ArrayLike, level: ArrayLike) -> BoolArray:
    """Whether a p-value is at or below a level, by the rule that all verdicts here follow.

    Parameters
    ----------
    p, level : array_like
        A p-value that was reported as the level itself may come back from its z-value a rounding
        error above it. So a relative excess of 1e-13 is forgiven. NaN is not significant.

    References
    ----------
    Held, Pawel and Micheloud (2024), section 2.

    Examples
    --------
    >>> is_significant([0.025, 0.025 * (1 + 1e-15), 0.0251], 0.025)
    array([ True,  True, False])
    """
    return meets(np.log(floats(p)), floats(level))


def tested_sign(original: ArrayLike, direction: str) -> FloatArray:
    """The direction of the one-sided tests, as +1 or -1.

    Parameters
    ----------
    original : array_like
        The original's estimate or z-value. One of 0 counts as positive.
    direction : {"original", "positive", "negative"}
        Whether the tests follow the original, or a direction that was fixed beforehand.

    References
    ----------
    Held, Pawel and Micheloud (2024), section 2.

    Examples
    --------
    >>> tested_sign([-0.4, 0, 0.4], "original")
    array([-1.,  1.,  1.])
    """
    if direction == "original":
        return sign(original)
    if direction not in ("positive", "negative"):
        raise ValueError(f"direction must be original, positive or negative, not {direction!r}")
    return np.full(np.shape(original), 1.0 if direction == "positive" else -1.0)


@dataclass
class Option:
    """A number that a caller may set for one criterion. Declare it in the criterion's class.

    It becomes a keyword of the library's functions and a field of the service's routes, and
    the criterion's methods read it as an attribute.
    """

    default: float
    description: str
    bounds: tuple[float, float]
    """The least and the largest value that the service accepts."""
    valid: Callable[[FloatArray], BoolArray] = np.isfinite
    """For which finite values the criterion is defined. For others, results are NaN."""

    def __set_name__(self, owner: "type[Criterion]", name: str) -> None:
        self._name = name
        owner.options = {**owner.options, name: self}

    def __get__(self, criterion: "Criterion | None", owner: type) -> FloatArray:
        settings = criterion.settings if criterion else {}
        return settings.get(self._name, floats(self.default))


@dataclass(frozen=True)
class Criterion(ABC):
    """A rule that calls a replication a success. :func:`choose` builds one.

    All z-values here are directed: positive in the tested direction. ``c`` is the variance
    ratio ``se_o**2 / se_r**2``; where it is unknown it is NaN, and so is what depends on it.
    """

    alpha: FloatArray
    sides: int = 1
    settings: Mapping[str, FloatArray] = field(default_factory=dict)
    """The values of those ``options`` that were set."""

    name: ClassVar[str]
    title: ClassVar[str]
    assumptions: ClassVar[str]
    citation: ClassVar[str]
    options: ClassVar[Mapping[str, Option]] = {}
    """Each :class:`Option` of the class, by name."""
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

    def _arrays(self) -> list[FloatArray]:
        """The numbers that may differ from item to item."""
        return [self.alpha, *self.settings.values()]

    def _map(self, change: Callable[[FloatArray], FloatArray]) -> Self:
        """This criterion with its arrays reshaped or subset by ``change``."""
        settings = {name: change(values) for name, values in self.settings.items()}
        return replace(self, alpha=change(self.alpha), settings=settings)


class OfPValues(Criterion):
    """A criterion that needs only the two one-sided p-values, which several can then share."""

    @abstractmethod
    def _combined(self, log_p_o: FloatArray, log_p_r: FloatArray) -> FloatArray:
        """The logarithm of the combined p-value."""

    def log_p(self, z_o: FloatArray, z_r: FloatArray, c: FloatArray) -> FloatArray:
        return self._combined(log_tail(z_o), log_tail(z_r))

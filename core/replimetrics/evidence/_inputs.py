"""The significance level of a measure of evidence."""

from numpy.typing import ArrayLike

from .._arguments import pick
from .._numerics.arrays import within
from ..criteria._choice import DEFAULT_ALPHA, SIDES
from ..typing import FloatArray


def one_sided_level(alpha: ArrayLike | None, alternative: str) -> tuple[FloatArray, int]:
    """The share of ``alpha`` in one tail, by default 0.025; and the number of tails."""
    sides = pick("alternative", alternative, SIDES)
    return within(sides * DEFAULT_ALPHA if alpha is None else alpha, 0, sides / 2) / sides, sides

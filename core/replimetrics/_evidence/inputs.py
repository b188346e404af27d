"""Reading the arguments of a measure."""

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import finite, pick, positive
from .._criteria import DEFAULT_ALPHA, SIDES
from .._numerics.arrays import FloatArray, within


def jointly(*arrays: FloatArray) -> list[FloatArray]:
    """The arrays in one shape, and all NaN wherever one is: then no result looks like an answer."""
    stacked = np.array(np.broadcast_arrays(*arrays))
    return list(np.where(np.isnan(stacked).any(axis=0), np.nan, stacked))


def checked_pair(
    estimate_o: ArrayLike, se_o: ArrayLike, estimate_r: ArrayLike, se_r: ArrayLike
) -> tuple[FloatArray, FloatArray, FloatArray, FloatArray]:
    """The same four, NaN where they are out of range."""
    return finite(estimate_o), positive(se_o), finite(estimate_r), positive(se_r)


def one_sided_level(alpha: ArrayLike | None, alternative: str) -> tuple[FloatArray, int]:
    """The share of ``alpha`` in one tail, by default 0.025; and the number of tails."""
    sides = pick("alternative", alternative, SIDES)
    return within(sides * DEFAULT_ALPHA if alpha is None else alpha, 0, sides / 2) / sides, sides

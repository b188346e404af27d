"""Confidence limits of a proportion."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from ._numerics.arrays import FloatArray, floats


def wilson_limits(rate: ArrayLike, n: ArrayLike) -> tuple[FloatArray, FloatArray]:
    """The 95% score interval (Wilson 1927) of a ``rate`` observed in ``n`` trials."""
    with np.errstate(divide="ignore", invalid="ignore"):
        k = ndtri(0.975) ** 2 / floats(n)

        def lower(p: FloatArray) -> FloatArray:
            # The smaller root of the quadratic, in the form that is exactly 0 at p = 0.
            return floats(p**2 / (p + k / 2 + np.sqrt(k * p * (1 - p) + k**2 / 4)))

        return lower(floats(rate)), 1 - lower(1 - floats(rate))

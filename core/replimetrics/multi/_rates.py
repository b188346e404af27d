"""Confidence limits of a replication rate."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from .._numerics.arrays import floats
from ..typing import FloatArray


def wilson_limits(rate: ArrayLike, n: ArrayLike) -> tuple[FloatArray, FloatArray]:
    """The 95% score interval of a rate, such as the share of studies that replicated.

    Parameters
    ----------
    rate, n : array_like
        The observed share, and the number of independent trials behind it.

    References
    ----------
    Wilson (1927).

    Examples
    --------
    >>> np.round(wilson_limits(0.36, 97), 3)
    array([0.271, 0.459])
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        k = ndtri(0.975) ** 2 / floats(n)

        def lower(p: FloatArray) -> FloatArray:
            # The smaller root of the quadratic, in the form that is exactly 0 at p = 0.
            return floats(p**2 / (p + k / 2 + np.sqrt(k * p * (1 - p) + k**2 / 4)))

        return lower(floats(rate)), 1 - lower(1 - floats(rate))

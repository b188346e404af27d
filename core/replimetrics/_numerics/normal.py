"""The upper tail of the standard normal distribution, Q(z) = 1 - Phi(z), without cancellation."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtr, ndtri, ndtri_exp

from ..typing import FloatArray
from .arrays import floats


def tail(z: ArrayLike) -> FloatArray:
    """Q(z), the one-sided p-value of z."""
    return floats(ndtr(-floats(z)))


def log_tail(z: ArrayLike) -> FloatArray:
    """ln Q(z), finite where Q(z) underflows."""
    return floats(log_ndtr(-floats(z)))


def upper_quantile(p: ArrayLike) -> FloatArray:
    """The z with Q(z) = p."""
    return floats(-ndtri(floats(p)))


def upper_quantile_log(log_p: ArrayLike) -> FloatArray:
    """The z with ln Q(z) = ``log_p``."""
    return floats(-ndtri_exp(floats(log_p)))


def between(low: ArrayLike, high: ArrayLike) -> FloatArray:
    """P(low < Z < high), from whichever tail keeps its digits."""
    a, b = floats(low), floats(high)
    return np.where(a > 0, tail(a) - tail(b), tail(-b) - tail(-a))


def normal_noncentrality(a: ArrayLike, power: ArrayLike) -> FloatArray:
    """The noncentrality at which a z-test, with ``a`` in its upper tail, has this power."""
    return upper_quantile(a) - upper_quantile(power)

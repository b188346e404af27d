"""Estimates, and xi**2 (n times their variance), with no assumption about the distribution.

Observations run along the last axis. The formulas are those of Kelley, Darku and
Chattopadhyay (2018, 2019).
"""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from .._arguments import pick
from .._numerics.arrays import floats
from ..typing import FloatArray

VarianceMethod = Literal["published", "sandwich"]

# Residuals this small, relative to the data, are the rounding errors of a perfect fit.
_ROUNDING = 8 * np.finfo(float).eps


class Estimate(NamedTuple):
    value: FloatArray
    xi2: FloatArray
    xi2_sandwich: FloatArray = floats(np.nan)


def mean(*, x: FloatArray) -> Estimate:
    return Estimate(x.mean(axis=-1), _variance(_centred(x)))


def mean_difference(*, x: FloatArray, y: FloatArray) -> Estimate:
    first, second = mean(x=x), mean(x=y)
    return Estimate(first.value - second.value, first.xi2 + second.xi2)


def smd(*, x: FloatArray, y: FloatArray) -> Estimate:
    difference = mean_difference(x=x, y=y)
    sd = np.sqrt(np.where(difference.xi2 > 0, difference.xi2 / 2, np.nan))
    # In units of the pooled sd, fourth powers neither overflow nor underflow.
    d, x, y = difference.value / sd, _centred(x) / sd[..., None], _centred(y) / sd[..., None]
    skew, kurtosis = _third_moment(x) - _third_moment(y), _fourth_moment(x) + _fourth_moment(y)
    return Estimate(d, 2 - d * skew / 2 + d**2 * (kurtosis - 2) / 16)


def slope(
    *, x: FloatArray, y: FloatArray, variance_method: VarianceMethod = "sandwich"
) -> Estimate:
    """Of y on x."""
    n, sd_x = x.shape[-1], np.sqrt(_variance(_centred(x)))[..., None]
    u, v = _centred(x) / sd_x, _centred(y) / sd_x
    b = _sum(u * v) / (n - 1)
    residuals = v - b[..., None] * u
    perfect = _sum(np.abs(residuals)) <= _ROUNDING * _sum(
        (np.abs(y) + np.abs(b[..., None] * x)) / sd_x
    )
    sandwich = np.where(perfect, 0, n**2 / (n - 2) * _sum((u * residuals) ** 2) / (n - 1) ** 2)

    def mixed_moment(products: FloatArray, pairs: FloatArray) -> FloatArray:
        cumulant = (n * (n + 1) * _sum(products) - (n - 1) * pairs) / _falling(n)
        return floats(cumulant + pairs / (n - 1) ** 2)

    s_20, s_11, s_02 = _sum(u**2), _sum(u * v), _sum(v**2)
    m_22 = mixed_moment(u**2 * v**2, s_20 * s_02 + 2 * s_11**2)
    m_31 = mixed_moment(u**3 * v, 3 * s_20 * s_11)
    published = m_22 - 2 * b * m_31 + b**2 * _fourth_moment(u)
    xi2 = pick("variance_method", variance_method, {"published": published, "sandwich": sandwich})
    return Estimate(b, xi2, sandwich)


ESTIMATORS: dict[str, Callable[..., Estimate]] = {
    "mean": mean,
    "mean_difference": mean_difference,
    "smd": smd,
    "slope": slope,
}


def _sum(x: FloatArray) -> FloatArray:
    return floats(x.sum(axis=-1))


def _centred(x: FloatArray) -> FloatArray:
    # The mean of equal values can be off by a rounding error, which would pass for spread.
    shifted = x - x[..., :1]
    return floats(shifted - shifted.mean(axis=-1, keepdims=True))


def _variance(centred: FloatArray) -> FloatArray:
    return floats(_sum(centred**2) / (centred.shape[-1] - 1))


def _third_moment(centred: FloatArray) -> FloatArray:
    """Unbiased, as is the fourth."""
    n = centred.shape[-1]
    return floats(n * _sum(centred**3) / ((n - 1) * (n - 2)))


def _fourth_moment(centred: FloatArray) -> FloatArray:
    n, s_2, s_4 = centred.shape[-1], _sum(centred**2), _sum(centred**4)
    return floats(((n**2 - 2 * n + 3) * s_4 - 3 * (2 * n - 3) * s_2**2 / n) / _falling(n))


def _falling(n: int) -> float:
    return float((n - 1) * (n - 2) * (n - 3))

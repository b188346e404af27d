"""The distribution F_n of the sum of n independent uniform variables (Irwin 1927; Hall 1927)."""

import numpy as np
import scipy  # it loads scipy.interpolate, which is slow to import, on first use
from scipy.special import gammaln, ndtri

from .._numerics.arrays import floats
from .._numerics.roots import find_root
from ..typing import FloatArray


def irwin_hall_cdf(x: FloatArray, n: int) -> FloatArray:
    """F_n(x), for x in [0, n].

    The textbook's alternating sum cancels catastrophically. But F_n is also the sum of the
    B-splines of degree n that start at 0, 1, 2, ..., whose recurrence has positive terms only.

    Examples
    --------
    >>> irwin_hall_cdf(floats([1, 1.5]), 3).round(4)
    array([0.1667, 0.5   ])
    """
    knots, from_zero = np.arange(-n, 2.0 * n + 1), np.repeat([0.0, 1.0], n)
    spline = scipy.interpolate.BSpline.construct_fast(knots, from_zero, n)
    return floats(np.minimum(spline(x), 1))


def irwin_hall_quantile(p: FloatArray, n: int) -> FloatArray:
    """The x with F_n(x) = p, for p in (0, 1/2)."""

    def excess(x: FloatArray, z: FloatArray) -> FloatArray:
        return floats(ndtri(irwin_hall_cdf(x, n)) - z)  # nearly straight

    # One value of F_n costs n**2 steps, and most tables have one level.
    distinct, position = np.unique(p, return_inverse=True)
    # F_n(x) is x**n / n! up to 1, and less beyond.
    x = np.exp((gammaln(n + 1) + np.log(distinct)) / n)
    if (beyond := x > 1).any():
        x[beyond] = find_root(excess, 0.99 * x[beyond], n / 2, ndtri(distinct[beyond]))
    return floats(x[position])

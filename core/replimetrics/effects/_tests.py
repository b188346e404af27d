"""A test's exact z: the normal quantile of its own p-value. A t is not a z."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainc, erfinv, ndtr, stdtrit

from .._arguments import at_least, finite, positive
from .._numerics.arrays import floats, quiet
from .._numerics.normal import upper_quantile_log
from .._numerics.tails import log_chi2_tail, log_f_tail
from ..typing import FloatArray

_NEAR_ZERO = 0.01
"""Below this t the p-value is too near 1 to hold all the digits of z."""


def _two_sided_z(log_p: FloatArray) -> FloatArray:
    return np.abs(upper_quantile_log(log_p - np.log(2)))


@quiet
def z_from_t(t: ArrayLike, df: ArrayLike) -> FloatArray:
    """The z-value that has the p-value and the sign of a t-test.

    Parameters
    ----------
    t, df : array_like
        The statistic and its degrees of freedom, which need not be whole.

    References
    ----------
    Rosenthal (1991), *Meta-analytic procedures for social research*, chapter 4.

    Examples
    --------
    >>> z_from_t([2.1, -60], [8, 5000]).round(3)
    array([  1.819, -52.071])
    """
    t, df = np.broadcast_arrays(finite(t), positive(df))
    z = np.array(_two_sided_z(log_f_tail(t**2, floats(1), df)))
    if (near := np.abs(t) < _NEAR_ZERO).any():
        square = t[near] ** 2
        z[near] = np.sqrt(2) * erfinv(betainc(0.5, df[near] / 2, square / (df[near] + square)))
    return floats(np.sign(t) * z)


@quiet
def t_from_z(z: ArrayLike, df: ArrayLike) -> FloatArray:
    """The inverse of :func:`z_from_t`, for a z-value whose p-value does not underflow.

    Parameters
    ----------
    z, df : array_like

    References
    ----------
    Rosenthal (1991), *Meta-analytic procedures for social research*, chapter 4.

    Examples
    --------
    >>> t_from_z(1.96, 8).round(3).item()
    2.306
    """
    z = finite(z)
    return floats(np.copysign(stdtrit(positive(df), ndtr(-np.abs(z))), z))


@quiet
def z_from_f(f: ArrayLike, df1: ArrayLike, df2: ArrayLike) -> FloatArray:
    """The z-value whose two-sided p-value is that of an F-test. It has no sign.

    Parameters
    ----------
    f : array_like
    df1, df2 : array_like
        The degrees of freedom of the effect and of the error.

    References
    ----------
    Rosenthal (1991), *Meta-analytic procedures for social research*, chapter 4.

    Examples
    --------
    >>> z_from_f(5.53, 2, 82).round(3).item()
    2.771
    """
    return _two_sided_z(log_f_tail(at_least(f, 0), positive(df1), positive(df2)))


@quiet
def z_from_chi2(chi2: ArrayLike, df: ArrayLike) -> FloatArray:
    """The z-value whose two-sided p-value is that of a chi-squared test. It has no sign.

    Parameters
    ----------
    chi2, df : array_like
        The statistic and its degrees of freedom. With one, the result is its root.

    References
    ----------
    Rosenthal (1991), *Meta-analytic procedures for social research*, chapter 4.

    Examples
    --------
    >>> z_from_chi2([6.25, 12.71], [1, 4]).round(2)
    array([2.5 , 2.49])
    """
    chi2, df = at_least(chi2, 0), positive(df)
    return np.where(df == 1, np.sqrt(chi2), _two_sided_z(log_chi2_tail(chi2, df)))

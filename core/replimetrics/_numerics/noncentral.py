"""Tails and quantiles of t and F, and noncentralities, safe where scipy's own are not.

T(df, ncp) is (Z + ncp)/S, where Z is standard normal and S**2 is chi-squared over its df.
The tails are numbers in [0, 1] for all valid arguments. Their error is absolute: do not take
the logarithm of one below 1e-12.
"""

import numpy as np
import scipy  # it loads scipy.stats, which is slow to import, on first use
from numpy.polynomial.hermite_e import hermegauss
from numpy.typing import ArrayLike
from scipy import special

from ..typing import BoolArray, FloatArray
from .arrays import blockwise, floats, quiet
from .normal import tail, upper_quantile
from .roots import find_root

# scipy sums series whose length grows with ncp, until it gives up and returns a wrong number.
_LARGE_T_NCP, _LARGE_F_NCP = 100.0, 4e6
# Nor does the series converge where its terms underflow.
_NEGLIGIBLE = 1e-200
_NODES, _WEIGHTS = hermegauss(32)
_STEPS = np.linspace(-5.5, 8, 64)


def t_quantile(p: ArrayLike, df: ArrayLike) -> FloatArray:
    """The t with P(T(df, 0) > t) = p."""
    return floats(-special.stdtrit(floats(df), floats(p)))


@quiet
def f_quantile(p: ArrayLike, df1: ArrayLike, df2: ArrayLike) -> FloatArray:
    """The f with P(F(df1, df2, 0) > f) = p."""
    p, df1, df2 = np.broadcast_arrays(floats(p), floats(df1), floats(df2))

    def excess(log_f: FloatArray, p: FloatArray, df1: FloatArray, df2: FloatArray) -> FloatArray:
        return floats(special.fdtrc(df1, df2, np.exp(log_f)) / p - 1)

    # By way of 1/F, because 1 - p would lose the digits of a small p.
    f = np.array(1 / special.fdtri(df2, df1, p), dtype=np.float64)
    # scipy's inverse is far off at a few df, such as df1 = 2000 with a large df2.
    wrong = np.abs(excess(np.log(f), p, df1, df2)) > 1e-6
    if wrong.any():
        f[wrong] = np.exp(find_root(excess, -200, 200, p[wrong], df1[wrong], df2[wrong]))
    return f


def sd_ratio_limits(p: ArrayLike, df: ArrayLike) -> tuple[FloatArray, FloatArray]:
    """The values that S stays above, and below, each with probability 1 - p."""
    half, p = floats(df) / 2, floats(p)
    low, high = special.gammaincinv(half, p), special.gammainccinv(half, p)
    return np.sqrt(low / half), np.sqrt(high / half)


@quiet
def t_tail(t: ArrayLike, df: ArrayLike, ncp: ArrayLike) -> FloatArray:
    """P(T(df, ncp) > t). The lower tail is ``t_tail(-t, df, -ncp)``.

    Examples
    --------
    >>> t_tail([1.96, -5.62, 1e6], 254, [0, 6.4, 1e6]).round(4)
    array([0.0255, 1.    , 0.5118])
    """
    t, df, ncp = np.broadcast_arrays(floats(t), floats(df), floats(ncp))
    size = np.abs(t)
    far = np.isinf(t)
    if (suspect := (size > 30) & (np.abs(ncp) < 1)).any():
        far = far | (suspect & (special.stdtr(df, -size) < _NEGLIGIBLE))
    # scipy's error grows with df, as the expansion's shrinks.
    expand = ~far & ((df > 2e5) | ((df > 1e4) & (size < 10)))
    # The integral over Z needs t S to vary more than Z does.
    integrate = ~far & ~expand & (np.abs(ncp) > np.maximum(2 * np.sqrt(df), _LARGE_T_NCP))
    series = ~(far | expand | integrate)

    p = np.where(t > 0, 0.0, 1.0)
    for rows, method in (series, _summed), (expand, _expanded), (integrate, _integrated):
        if rows.any():
            p[rows] = method(t[rows], df[rows], ncp[rows])
    return np.where((df > 0) & ~np.isnan(t) & ~np.isnan(ncp), np.clip(p, 0, 1), np.nan)


def _summed(t: FloatArray, df: FloatArray, ncp: FloatArray) -> FloatArray:
    # Not nct.cdf or nctdtr, which give scattered NaN in far tails.
    p = floats(scipy.stats.nct.sf(t, df, ncp))
    if (cancelled := (p < 1e-4) & (t > 0) & (ncp < 0)).any():
        p[cancelled] = blockwise(_against_the_effect, t[cancelled], df[cancelled], ncp[cancelled])
    return p


def _against_the_effect(t: FloatArray, df: FloatArray, ncp: FloatArray) -> FloatArray:
    """P(Z > t S - ncp) averaged over S, for ncp < 0 < t, where the series loses its digits."""
    t, df, ncp = t[:, None], df[:, None], ncp[:, None]
    # The trapezoid rule in ln S, around the integrand's mode and in units of its width.
    mode = 2 * df / (np.hypot(t * ncp, 2 * np.sqrt(df) * np.hypot(np.sqrt(df), t)) - t * ncp)
    width = 1 / np.sqrt(df + df * mode**2 + (t * mode) ** 2)
    stretch = np.exp(-2 - _STEPS)
    log_s, half = np.log(mode) + width * (_STEPS - stretch), df / 2
    log_density = half * (np.log(half) + 2 * log_s - np.exp(2 * log_s)) - special.gammaln(half)
    terms = 2 * np.exp(log_density) * tail(t * np.exp(log_s) - ncp) * width * (1 + stretch)
    return floats(terms.sum(axis=1) * (_STEPS[1] - _STEPS[0]))


def _expanded(t: FloatArray, df: FloatArray, ncp: FloatArray) -> FloatArray:
    """P(t S - Z < ncp) by Cornish and Fisher: at large df, S is normal but for its skew."""
    shortfall = (1 - 1 / (8 * df)) / (4 * df)  # 1 - E(S)
    sd = np.hypot(1, t * np.sqrt(shortfall * (2 - shortfall)))
    skewness = (t / sd) ** 3 / (4 * df**2)
    # The normal tail is 0 by 40.
    z = np.clip((ncp - t + t * shortfall) / sd, -40, 40)
    return tail(skewness * (z**2 - 1) / 6 - skewness**2 * (4 * z**3 - 7 * z) / 36 - z)


def _integrated(t: FloatArray, df: FloatArray, ncp: FloatArray) -> FloatArray:
    """P(S < (Z + ncp)/t) averaged over Z, which at a large ncp varies less than t S does."""
    s = (_NODES + ncp[:, None]) / t[:, None]
    given_z = np.empty(s.shape)
    # Dividing by a negative t turns the inequality round.
    for rows, side in (t > 0, special.chdtr), (~(t > 0), special.chdtrc):
        given_z[rows] = side(df[rows, None], df[rows, None] * s[rows] ** 2)
    return np.where(t * ncp > 0, (given_z * _WEIGHTS).sum(axis=1) / _WEIGHTS.sum(), ncp > 0)


@quiet
def f_tail(f: ArrayLike, df1: ArrayLike, df2: ArrayLike, ncp: ArrayLike) -> FloatArray:
    """P(F(df1, df2, ncp) > f).

    Examples
    --------
    >>> f_tail(4, 1, 30, [0, 3, 1e12]).round(4)
    array([0.0546, 0.4041, 1.    ])
    """
    f, df1, df2, ncp = np.broadcast_arrays(*map(floats, (np.maximum(f, 0), df1, df2, ncp)))
    p = np.array(special.fdtrc(df1, df2, f), dtype=np.float64)
    # scipy's noncentral tail is negative at ncp = 0.
    central = (ncp >= 0) & (ncp < 1e-20)
    if (far := (p < _NEGLIGIBLE) & (ncp >= 0)).any():
        central = central | (far & ((ncp < 1) | _out_of_reach(f, df1, df2, ncp)))
    # By this df2 the denominator is as good as constant, and scipy's series starts to lose digits.
    df2 = np.minimum(df2, 1e9 * np.sqrt(df1 + ncp))
    large = ~central & (ncp > _LARGE_F_NCP)
    for rows, method in (~central & ~large, scipy.stats.ncf.sf), (large, _f_tail_by_way_of_t):
        if rows.any():
            p[rows] = method(f[rows], df1[rows], df2[rows], ncp[rows])
    return floats(np.clip(p, 0, 1))


def _out_of_reach(f: FloatArray, df1: FloatArray, df2: FloatArray, ncp: FloatArray) -> BoolArray:
    """Whether F > f takes a numerator, or else a denominator, with odds of under exp(-100)."""
    # Chernoff's bound for a noncentral chi-square.
    highest = (df1 + ncp + 20 * np.sqrt(df1 + 2 * ncp) + 200) / df1
    return np.asarray(special.chdtr(df2, df2 * highest / f) < np.exp(-100))


def _f_tail_by_way_of_t(
    f: FloatArray, df1: FloatArray, df2: FloatArray, ncp: FloatArray
) -> FloatArray:
    """Take the numerator for a squared normal with the same mean and variance.

    That is exact for df1 = 1; else the error is below df1 / ncp**1.5.
    """
    mean = df1 + ncp
    spread = (1 + ncp / mean) / mean
    variance = mean * spread / (1 + np.sqrt(1 - spread))
    return t_tail(np.sqrt(df1 * f / variance), df2, np.sqrt(mean / variance - 1))


@quiet
def t_noncentrality(t: ArrayLike, df: ArrayLike, p: ArrayLike) -> FloatArray:
    """The ncp with P(T(df, ncp) > t) = p: a confidence limit for the noncentrality.

    Examples
    --------
    >>> t_noncentrality(2.86, 28, [0.025, 0.975]).round(3)
    array([0.741, 4.935])
    """
    # Solve in the smaller tail, which has the more digits.
    side = np.where(floats(p) > 0.5, -1.0, 1.0)
    t, p = side * floats(t), np.minimum(floats(p), 1 - floats(p))

    def excess(ncp: FloatArray, t: FloatArray, df: FloatArray, z: FloatArray) -> FloatArray:
        # On the normal scale the tail is nearly linear in ncp.
        return z - upper_quantile(t_tail(t, df, ncp))

    low, high = noncentrality_bounds(t, df, p)
    return floats(side * find_root(excess, low, high, t, df, upper_quantile(p), atol=1e-14))


def noncentrality_bounds(
    t: ArrayLike, df: ArrayLike, p: ArrayLike
) -> tuple[FloatArray, FloatArray]:
    """An ncp at which P(T > t) is below p, and one at which it is above 1 - p.

    Bonferroni's inequality: Z and S are each allowed half of p.
    """
    half = floats(p) / 2
    ends = [floats(t) * s for s in sd_ratio_limits(half, df)]
    z = upper_quantile(half)
    return np.minimum(*ends) - z, np.maximum(*ends) + z

"""The lower tail of T = (Z + ncp)/S with ncp >= 0, as a p-value: small ones keep their digits."""

import numpy as np

from .._numerics.arrays import FloatArray, blockwise, floats
from .._numerics.noncentral import sd_ratio_limits, t_quantile, t_tail
from .._numerics.normal import log_tail, upper_quantile
from .._numerics.roots import find_root

# Where t is negative, the usual series is a difference of terms near one half.
_FEW_DIGITS_LEFT = 1e-5
# In units of 1/sqrt(df). At df = 1 the density of ln S falls only as exp(u) to the left.
_NODES = np.arange(-32, 9, 0.2)


def t_lower_tail(t: FloatArray, df: FloatArray, ncp: FloatArray) -> FloatArray:
    """P(T <= t)."""
    t, df, ncp = np.broadcast_arrays(t, df, ncp)
    p = t_tail(-t, df, -ncp)
    if (far := (t < 0) & (p < _FEW_DIGITS_LEFT)).any():
        p[far] = blockwise(_integrated, t[far], df[far], ncp[far])
    return p


def t_lower_quantile(p: FloatArray, df: FloatArray, ncp: FloatArray) -> FloatArray:
    """The t with P(T <= t) = p, for p below one half."""

    def excess(x: FloatArray, df: FloatArray, ncp: FloatArray, z: FloatArray) -> FloatArray:
        # With few df the quantiles span many decades, which sinh tames.
        return z - upper_quantile(t_lower_tail(np.sinh(x), df, ncp))

    # Below the central quantile the tail is under p. Above ncp over S's median it is over 1/2.
    low, high = -2 * t_quantile(p, df) - 1, 2 * ncp / sd_ratio_limits(0.5, df)[0] + 1
    ends = np.arcsinh(low), np.arcsinh(high)
    return floats(np.sinh(find_root(excess, *ends, df, ncp, upper_quantile(p), atol=1e-13)))


def _integrated(t: FloatArray, df: FloatArray, ncp: FloatArray) -> FloatArray:
    """The mean of Q(ncp - t S) for t < 0, by the trapezoidal rule in u = ln S."""
    t, df, ncp = t[:, None], df[:, None], ncp[:, None]

    def log_density(u: FloatArray) -> FloatArray:
        return floats(df * (u - np.expm1(2 * u) / 2))

    # The integrand peaks about where it would if ln Q(x) were -x**2/2.
    peak = 2 * df / (np.hypot(t * ncp, 2 * np.sqrt(df * (df + t**2))) - t * ncp)
    offsets = _NODES / np.sqrt(df)
    u = np.log(peak) + offsets
    mass = np.exp(log_density(u) + log_tail(ncp - t * np.exp(u))).sum(axis=1)
    return floats(mass / np.exp(log_density(offsets)).sum(axis=1))

"""The noncentral-t interval of a standardised mean difference, with n in each of two groups."""

import numpy as np

from .._numerics.noncentral import sd_ratio_limits, t_noncentrality, t_tail
from .._numerics.normal import upper_quantile
from .._numerics.roots import find_root
from ..typing import FloatArray


def smd_width(n: FloatArray, a: FloatArray, d: FloatArray) -> FloatArray:
    """The width of the interval, with ``a`` on each side, if ``d`` is observed."""
    scale = np.sqrt(n / 2)
    return _ncp_width(d * scale, 2 * n - 2, a) / scale


def smd_assurance(n: FloatArray, width: FloatArray, a: FloatArray, d: FloatArray) -> FloatArray:
    """The probability that the interval is at most ``width`` wide, if ``d`` is the true effect.

    The interval widens with the size of the observed effect, so that must stay under a bound.
    """
    scale, df = np.sqrt(n / 2), 2 * n - 2
    allowed = width * scale

    def excess(
        square: FloatArray, df: FloatArray, a: FloatArray, allowed: FloatArray
    ) -> FloatArray:
        # The squared width is nearly linear in the squared t.
        return (_ncp_width(np.sqrt(square), df, a) / allowed) ** 2 - 1

    # The limits are quantiles of t S - Z, which lie further apart than those of t S alone.
    low, high = sd_ratio_limits(a, df)
    square = find_root(excess, 0, (2 * allowed / (high - low)) ** 2, df, a, allowed, rtol=1e-10)
    narrowest = 2 * upper_quantile(a)
    return np.where(allowed <= narrowest, 0, 1 - _beyond(np.sqrt(square), df, d * scale))


def smd_bound(n: FloatArray, assurance: FloatArray, d: FloatArray) -> FloatArray:
    """The size that the observed effect stays under with probability ``assurance``."""
    scale, df, risk = np.sqrt(n / 2), 2 * n - 2, 1 - assurance

    def excess(t: FloatArray, df: FloatArray, ncp: FloatArray, z: FloatArray) -> FloatArray:
        return upper_quantile(_beyond(t, df, ncp) / 2) - z

    # Each tail of Z, and the lower one of S, is allowed a third of the risk.
    high = (d * scale + upper_quantile(risk / 3)) / sd_ratio_limits(risk / 3, df)[0]
    return np.asarray(find_root(excess, 0, high, df, d * scale, upper_quantile(risk / 2)) / scale)


def _ncp_width(t: FloatArray, df: FloatArray, a: FloatArray) -> FloatArray:
    t, df, a = np.broadcast_arrays(t, df, a)
    # The upper limit for t is minus the lower limit for -t.
    return np.asarray(-t_noncentrality(np.stack([t, -t]), df, a).sum(axis=0))


def _beyond(t: FloatArray, df: FloatArray, ncp: FloatArray) -> FloatArray:
    """P(|T| > t)."""
    return np.minimum(t_tail(t, df, ncp) + t_tail(t, df, -ncp), 1)

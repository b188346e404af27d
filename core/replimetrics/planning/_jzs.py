"""The default Bayes factor of a t-test, with a Cauchy prior on the effect (Rouder et al. 2009).

That prior is a normal one whose variance g is inverse-gamma. Given g the Bayes factor has a
closed form, so one integral remains.
"""

from functools import partial

import numpy as np
from scipy.special import betaln, stdtr

from .._numerics.arrays import blockwise, floats
from .._numerics.roots import find_root
from ..typing import FloatArray

_NODES = np.linspace(0, 1, 96)
_USUAL_T = 7.0
# A t beyond this counts as infinite.
_LARGEST_T = 1e15


def critical_t(
    log_bf: FloatArray, df: FloatArray, spread: FloatArray, *, one_sided: bool
) -> FloatArray:
    """The t (two-sided: its size) from which ln BF10 is at least ``log_bf``.

    ``spread`` is the prior's scale in standard errors of the estimate.
    """
    log_factor = partial(log_bayes_factor, one_sided=one_sided)

    def excess(x: FloatArray, log_bf: FloatArray, *test: FloatArray) -> FloatArray:
        # Both sides span many orders of magnitude; so squeezed, they are nearly linear.
        return floats(np.arcsinh((log_factor(np.sinh(x), *test) - log_bf) / 8))

    # The factor rises with t. Look where the critical value is likely to be, and then beyond.
    low, high = np.arcsinh(_likely_range(log_bf, df, spread, one_sided))
    x = find_root(excess, low, high, log_bf, df, spread, atol=1e-10)
    if (rest := np.isnan(x)).any():
        low, high, *args = (a[rest] for a in np.broadcast_arrays(low, high, log_bf, df, spread))
        side = -np.sign(excess(floats(0), *args))
        start = np.where(side > 0, high, low if one_sided else np.nan)
        far = find_root(excess, start, side * np.arcsinh(_LARGEST_T), *args, atol=1e-10)
        x[rest] = np.where(np.isnan(far), side * np.inf, far)
    return floats(np.sinh(x if one_sided else np.maximum(x, 0)))


def _likely_range(
    log_bf: FloatArray, df: FloatArray, spread: FloatArray, one_sided: bool
) -> FloatArray:
    """Two values of t that most often enclose the critical one."""

    def t_for(log_ratio: FloatArray, exponent: FloatArray) -> FloatArray:
        """Where (1 + t**2 / df) ** (exponent / 2) is that large."""
        square = df * np.expm1(2 * np.maximum(log_ratio, 0) / exponent)
        return floats(np.minimum(np.sqrt(square), _LARGEST_T))

    # No factor exceeds twice the greatest likelihood ratio, and the prior seldom costs more.
    cost = np.abs(np.log(spread)) + np.log1p(np.abs(log_bf)) + 2
    low = np.where(log_bf > 0, t_for(log_bf - np.log(2), df + 1), -_USUAL_T * one_sided)
    high = np.where(log_bf > 0, t_for(log_bf + cost, df), _USUAL_T)
    return floats(np.broadcast_arrays(low, high))


def log_bayes_factor(
    t: FloatArray, df: FloatArray, spread: FloatArray, *, one_sided: bool
) -> FloatArray:
    """ln BF10. If ``one_sided``, only the prior's positive half is kept."""
    return blockwise(partial(_integrate, one_sided=one_sided), t, df, spread, size=256)


def _integrate(t: FloatArray, df: FloatArray, spread: FloatArray, *, one_sided: bool) -> FloatArray:
    """By the trapezoid rule in u = ln(g / scale**2), where the integrand dies off at both ends."""
    t, df, spread = t[:, None], df[:, None], spread[:, None]
    # The prior ends abruptly below u = 0; the tail above both it and the data falls as exp(-u).
    low, high = -4.5, 21 + np.maximum(0, np.log1p(t**2) - 2 * np.log(spread))
    u = low + (high - low) * _NODES
    g = spread**2 * np.exp(u)
    shrunk = t**2 / (1 + g)
    log_terms = (df + 1) / 2 * np.log1p(shrunk * g / (df + shrunk)) - np.log1p(g) / 2
    log_terms -= (u + np.exp(-u) + np.log(2 * np.pi)) / 2
    if one_sided:
        # Twice the posterior probability of a positive effect, given g.
        posterior_t = t * np.sqrt(g / (1 + g) * (df + 1) / (df + shrunk))
        log_terms += np.log(2) + _log_t_cdf(posterior_t, df + 1)
    peak, step = log_terms.max(axis=1, keepdims=True), (high - low) * _NODES[1]
    return floats(peak[:, 0] + np.log((step * np.exp(log_terms - peak)).sum(axis=1)))


def _log_t_cdf(t: FloatArray, df: FloatArray) -> FloatArray:
    """Finite where the cdf underflows: there a huge likelihood ratio makes up for it."""
    log_p = floats(np.log(stdtr(df, t)))
    if (far := log_p < -600).any():
        x, m = -t[far], np.broadcast_to(df, t.shape)[far]
        series = 1 - m / (m + 2) / x**2 * (
            1 - m / (m + 4) * 3 / x**2 * (1 - m / (m + 6) * 5 / x**2)
        )
        log_power = (1 - m) / 2 * np.log1p(x**2 / m)
        log_p[far] = log_power - betaln(m / 2, 0.5) + np.log(series / (x * np.sqrt(m)))
    return log_p

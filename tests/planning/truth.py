"""The plans' mathematics done again, slowly: scalar integrals and sums of central distributions.

Nothing here calls replimetrics, or any noncentral distribution of scipy.
"""

import numpy as np
from scipy import special, stats
from scipy.optimize import brentq
from scipy.special import ndtr

NODES, WEIGHTS = np.polynomial.legendre.leggauss(24)
AROUND = np.arange(-12.0, 13, 2)


def root(function, low, high):
    return brentq(function, low, high, xtol=1e-14, rtol=1e-13, maxiter=500)


def t_critical(p, df):
    return -special.stdtrit(df, p)


def panels(edges):
    """Gauss-Legendre nodes and weights between each two neighbouring edges."""
    edges = np.unique(edges)[:, None]
    half = np.diff(edges, axis=0) / 2
    return (edges[:-1] + half * (1 + NODES)).ravel(), (half * WEIGHTS).ravel()


def mean_over_sd(function, df, kinks):
    """E function(S), where df S² is chi-squared. `kinks` are where the function turns."""
    top, bottom = np.sqrt(special.chdtri(df, [1e-40, 1 - 1e-15]) / df)
    bottom = max(0, 1 - 2 * (1 - bottom))
    s, weights = panels(np.clip([*np.linspace(bottom, top, 20), *kinks], bottom, top))
    weights = weights * np.exp(special.xlogy(df - 1, s) - df * (s - 1) * (s + 1) / 2)
    return weights @ function(s) / weights.sum()


def t_tail(t, df, ncp):
    return mean_over_sd(lambda s: ndtr(ncp - t * s), df, (ncp + AROUND) / (t or 1))


def t_power(d, n, groups, alpha, sides):
    df, ncp = groups * (n - 1), abs(d) * np.sqrt(n / groups)
    t = t_critical(alpha / sides, df)
    return t_tail(t, df, ncp) + (sides == 2) * t_tail(t, df, -ncp)


def ncp_limit(t, df, p):
    """The noncentrality with a probability of p above t."""
    reach = 20 + 20 * abs(t)
    return root(lambda ncp: t_tail(t, df, ncp) - p, -reach, reach)


def f_tail(f, df1, df2, ncp):
    """A Poisson mixture of central F."""
    mean = ncp / 2
    reach, step = 12 * np.sqrt(mean) + 40, 1 + np.sqrt(mean) // 10
    j = np.arange(max(0, np.floor(mean - reach)), mean + reach, step)
    weights = stats.poisson.pmf(j, mean) if step == 1 else _poisson_shape(j, mean)
    return weights @ special.fdtrc(df1 + 2 * j, df2, f * df1 / (df1 + 2 * j)) / weights.sum()


def _poisson_shape(j, mean):
    """By Stirling's series, as the usual formula cancels at a large mean."""
    j = np.maximum(j, 1)
    return np.exp(j - mean - j * np.log1p((j - mean) / mean) - 1 / (12 * j)) / np.sqrt(j)


def f_critical(p, df1, df2):
    return p < 1 and np.exp(root(lambda x: special.fdtrc(df1, df2, np.exp(x)) - p, -80, 80))


def tost_power(lower, upper, effect, n, groups, alpha):
    df = groups * (n - 1)
    low, high = (np.array([lower, upper]) - effect) * np.sqrt(n / groups)
    t = t_critical(alpha, df)
    kinks = np.array([*(high + AROUND), *(AROUND - low), (high - low) / 2]) / t
    return mean_over_sd(lambda s: np.maximum(0, ndtr(high - t * s) - ndtr(low + t * s)), df, kinks)


def smd_width(d, n, conf_level):
    t, df, a = d * np.sqrt(n / 2), 2 * n - 2, (1 - conf_level) / 2
    return -(ncp_limit(-t, df, a) + ncp_limit(t, df, a)) / np.sqrt(n / 2)


def smd_within(bound, d, n):
    """The probability that the observed d is at most `bound` in size."""
    t, df, ncp = bound * np.sqrt(n / 2), 2 * n - 2, d * np.sqrt(n / 2)
    return 1 - t_tail(t, df, ncp) - t_tail(t, df, -ncp)


def log_jzs(t, df, spread, sides):
    """ln BF10 from its definition: t's likelihood ratio, averaged over a Cauchy noncentrality.

    With t's density an integral over S, that is a Cauchy density smoothed by a normal one.
    """

    def log_mean(log_function):
        # Over ln S, on two grids: where S lies under the null, and where it lies regardless.
        spans = np.concatenate([-np.geomspace(60, 1, 12), np.linspace(-1, 1, 9)])
        spans = spans * min(9 / np.sqrt(df), 3)
        edges = np.array([*spans, *(spans - np.log1p(t**2 / df) / 2)])
        x, weights = panels(edges)
        log_density = x + df * (x - np.expm1(2 * x) / 2)
        return special.logsumexp(log_density + log_function(t * np.exp(x)), b=weights)

    def log_smoothed(z):
        if sides == 2:
            return np.log(special.voigt_profile(z, 1, spread) * np.sqrt(2 * np.pi))
        reach = max(z.max(), 0) + 12
        edges = np.geomspace(min(spread, 1 / (1 + abs(t))) / 10, reach, 16)
        ncp, weights = panels([0, *edges, *np.arange(0, reach, 3)])
        weights = weights * 2 * spread / (np.pi * (spread**2 + ncp**2))
        return special.logsumexp(-((z[:, None] - ncp) ** 2) / 2, b=weights, axis=1)

    return log_mean(log_smoothed) - log_mean(lambda z: -(z**2) / 2)

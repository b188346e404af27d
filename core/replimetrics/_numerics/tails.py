"""Logarithms of the upper tails of F and chi-squared, finite where the tails underflow."""

import numpy as np
from scipy.special import betaln, chdtrc, fdtrc, gammaln

from ..typing import FloatArray
from .arrays import floats

_TINY = 1e-280
_TERMS = 40
"""Of a continued fraction. So far out in a tail, a dozen give every digit."""


def log_f_tail(f: FloatArray, df1: FloatArray, df2: FloatArray) -> FloatArray:
    """ln P(F > f). The far tail is the continued fraction of DLMF 8.17.22."""
    f, df1, df2 = np.broadcast_arrays(f, df1, df2)
    p = fdtrc(df1, df2, f)
    log_p, far = np.array(np.log(p)), p < _TINY
    if far.any():
        a, b, odds = df2[far] / 2, df1[far] / 2, f[far] * df1[far] / df2[far]
        x, fraction = 1 / (1 + odds), np.ones_like(odds)
        for m in range(_TERMS, -1, -1):
            fraction = 1 - (a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1)) / fraction
            if m:
                fraction = 1 + m * (b - m) * x / ((a + 2 * m - 1) * (a + 2 * m)) / fraction
        front = -a * np.log1p(odds) - b * np.log1p(1 / odds) - betaln(a, b)
        log_p[far] = front - np.log(a * fraction)
    return floats(log_p)


def log_chi2_tail(chi2: FloatArray, df: FloatArray) -> FloatArray:
    """ln P(χ² > chi2). The far tail is Legendre's continued fraction, DLMF 8.9.2."""
    chi2, df = np.broadcast_arrays(chi2, df)
    p = chdtrc(df, chi2)
    log_p, far = np.array(np.log(p)), p < _TINY
    if far.any():
        a, x = df[far] / 2, chi2[far] / 2
        fraction = x + 2 * _TERMS + 1 - a
        for m in range(_TERMS, 0, -1):
            fraction = x + 2 * m - 1 - a - m * (m - a) / fraction
        log_p[far] = a * np.log(x) - x - gammaln(a) - np.log(fraction)
    return floats(log_p)

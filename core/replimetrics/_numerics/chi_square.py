"""Both tails of the noncentral chi-square distribution, each with a relative error.

scipy's are 0 from about 1e-250, raise an error for a tiny x, and lose digits at a large
noncentrality.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammainc, gammaincc, gammaln, xlog1py

from ..typing import FloatArray
from .arrays import blockwise, floats, quiet
from .normal import tail

_LONGEST_SUM = 3e5  # beyond this shape, scipy's incomplete gamma function loses its lower tail
_TERMS = np.arange(-48, 64)


@quiet
def chi_square_tails(x: ArrayLike, df: ArrayLike, ncp: ArrayLike) -> tuple[FloatArray, FloatArray]:
    """The probabilities below and above ``x``.

    Examples
    --------
    >>> np.round(chi_square_tails(3.8415, 1, 0), 4)
    array([0.95, 0.05])
    """
    x, df, ncp = floats(x), floats(df), np.maximum(floats(ncp), 1e-300)
    outer, is_above = blockwise(_outer_tail, x, df, ncp), x > df + ncp
    return np.where(is_above, 1 - outer, outer), np.where(is_above, outer, 1 - outer)


def _outer_tail(x: FloatArray, df: FloatArray, ncp: FloatArray) -> FloatArray:
    """The tail that does not hold the mean."""
    is_above, product = x > df + ncp, np.sqrt(x) * np.sqrt(ncp) / 2
    peak = np.hypot(product, df / 4) - df / 4
    z, short = _modified_root(x, df, ncp), peak < _LONGEST_SUM
    p = tail(np.where(is_above, z, -z))
    for rows, gamma_tail in ((short & is_above, gammaincc), (short & ~is_above, gammainc)):
        j, weight = _poisson_terms(peak[rows, None], ncp[rows, None] / 2)
        p[rows] = (weight * gamma_tail(df[rows, None] / 2 + j, x[rows, None] / 2)).sum(axis=1)
    return p


def _poisson_terms(peak: FloatArray, mean: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The terms of the Poisson mixture about its largest. Where they are many, a few will do."""
    stride = np.maximum(np.floor(np.sqrt(peak) / 3), 1)
    j = np.floor(peak) + stride * _TERMS
    plain = j * np.log(mean) - mean - gammaln(j + 1)
    # Stirling's series, in which the large terms have cancelled (Loader 2000).
    deviance = xlog1py(j, (j - mean) / mean) - (j - mean)
    large = -deviance - np.log(2 * np.pi * j) / 2 - 1 / (12 * j) + 1 / (360 * j**3)
    weight = stride * np.exp(np.where(j < 200, plain, large))
    return np.maximum(j, 0), np.where(j >= 0, weight, 0)


def _modified_root(x: FloatArray, df: FloatArray, ncp: FloatArray) -> FloatArray:
    """A normal deviate with the same tails, to third order (Fraser, Wu and Wong 1998)."""
    centre = np.sqrt(ncp)
    distance = (x - ncp) / (np.sqrt(x) + centre)
    slope = np.where(distance == 0, 1 / centre, np.log1p(distance / centre) / distance)
    return floats(distance - (df - 1) / 2 * slope)

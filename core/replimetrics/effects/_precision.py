"""Standard errors from sample sizes and intervals, and z-values from p-values."""

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import at_least, finite, positive
from .._numerics.arrays import floats, quiet, within
from .._numerics.normal import tail, upper_quantile
from ..typing import FloatArray

FISHER_Z_LOST = 3
"""Fisher's z has the precision of n minus this many observations."""


@quiet
def se_fisher_z(n: ArrayLike) -> FloatArray:
    """The standard error of Fisher's z, ``1 / sqrt(n - 3)``.

    Parameters
    ----------
    n : array_like
        The number of pairs of observations.

    References
    ----------
    Borenstein, Hedges, Higgins and Rothstein (2009), chapter 6.

    Examples
    --------
    >>> se_fisher_z(103).item()
    0.1
    """
    return floats(1 / np.sqrt(positive(floats(n) - FISHER_Z_LOST)))


@quiet
def se_spearman(n: ArrayLike) -> FloatArray:
    """The standard error of Fisher's z of a rank correlation, ``sqrt(1.06 / (n - 3))``.

    Parameters
    ----------
    n : array_like
        The number of pairs of observations.

    References
    ----------
    Fieller, Hartley and Pearson (1957).

    Examples
    --------
    >>> se_spearman(109).round(3).item()
    0.1
    """
    return floats(np.sqrt(1.06) * se_fisher_z(n))


@quiet
def se_smd(d: ArrayLike, n1: ArrayLike, n2: ArrayLike | None = None) -> FloatArray:
    """The large-sample standard error of a standardised mean difference.

    Parameters
    ----------
    d : array_like
        Cohen's d or Hedges' g; d_z for pairs.
    n1, n2 : array_like
        The sizes of the two groups. Without ``n2``, ``n1`` is the number of pairs.

    References
    ----------
    Borenstein, Hedges, Higgins and Rothstein (2009), chapter 4.

    Examples
    --------
    >>> se_smd(0.5, 50, 50).round(3).item()
    0.203
    """
    d, n1 = finite(d), positive(n1)
    if n2 is None:
        return np.sqrt(1 / n1 + d**2 / (2 * n1))
    n2 = positive(n2)
    return np.sqrt(1 / n1 + 1 / n2 + d**2 / (2 * (n1 + n2)))


@quiet
def se_from_interval(lower: ArrayLike, upper: ArrayLike, level: ArrayLike = 0.95) -> FloatArray:
    """The standard error behind a normal confidence interval.

    Parameters
    ----------
    lower, upper : array_like
        The limits, on the analysis scale: see :func:`to_scale`.
    level : array_like
        The interval's two-sided level.

    References
    ----------
    Borenstein, Hedges, Higgins and Rothstein (2009), chapter 4.

    Examples
    --------
    >>> se_from_interval(0.108, 0.892).round(3).item()
    0.2
    """
    width = at_least(floats(upper) - floats(lower), 0)
    return width / (2 * upper_quantile((1 - within(level, 0, 1)) / 2))


@quiet
def z_from_p(p: ArrayLike, sides: int = 1) -> FloatArray:
    """The z-value of a p-value, with all its digits however small that is.

    Parameters
    ----------
    p : array_like
        A one-sided one above one half gives a negative z.
    sides : {1, 2}

    References
    ----------
    Held, Pawel and Micheloud (2024), section 2.

    Examples
    --------
    >>> z_from_p([0.05, 1e-57], sides=2).round(2)
    array([ 1.96, 16.02])
    """
    p = floats(p)
    return upper_quantile(np.where(p <= 1, p, np.nan) / sides) + 0.0  # never the -0 of one half


@quiet
def p_from_z(z: ArrayLike, sides: int = 1) -> FloatArray:
    """The p-value of a z-value.

    Parameters
    ----------
    z : array_like
        If the test is one-sided, positive in the tested direction.
    sides : {1, 2}

    References
    ----------
    Held, Pawel and Micheloud (2024), section 2.

    Examples
    --------
    >>> p_from_z(-1.96, sides=2).round(3).item()
    0.05
    """
    return tail(z) if sides == 1 else 2 * tail(np.abs(floats(z)))

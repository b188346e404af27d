"""Effect sizes from test statistics, and from each other."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import poch

from .._arguments import finite, positive
from .._numerics.arrays import floats, quiet, within
from ..typing import FloatArray


@quiet
def fisher_z_from_t(t: ArrayLike, df: ArrayLike) -> FloatArray:
    """Fisher's z of ``r = t / sqrt(t**2 + df)``, without rounding r to 1 on the way.

    Parameters
    ----------
    t, df : array_like
        The statistic and its degrees of freedom. For an F(1, df), pass its root.

    References
    ----------
    Borenstein, Hedges, Higgins and Rothstein (2009), chapters 6 and 7.

    Examples
    --------
    >>> np.tanh(fisher_z_from_t(2.5, 38)).round(3).item()
    0.376
    """
    return np.arcsinh(finite(t) / np.sqrt(positive(df)))


@quiet
def fisher_z_from_chi(chi: ArrayLike, n: ArrayLike) -> FloatArray:
    """Fisher's z of the phi coefficient, ``chi / sqrt(n)``.

    Parameters
    ----------
    chi : array_like
        The root of a chi-squared with one degree of freedom, with the effect's sign.
    n : array_like
        The total sample size.

    References
    ----------
    Borenstein, Hedges, Higgins and Rothstein (2009), chapters 6 and 7.

    Examples
    --------
    >>> np.tanh(fisher_z_from_chi(np.sqrt(4), 100)).round(3).item()
    0.2
    """
    return np.arctanh(finite(chi) / np.sqrt(positive(n)))


@quiet
def smd_from_t(t: ArrayLike, n1: ArrayLike, n2: ArrayLike | None = None) -> FloatArray:
    """Cohen's d from a t-test; d_z from a paired one.

    Parameters
    ----------
    t : array_like
    n1, n2 : array_like
        The sizes of the two groups. Without ``n2``, ``n1`` is the number of pairs.

    References
    ----------
    Borenstein, Hedges, Higgins and Rothstein (2009), chapter 4.

    Examples
    --------
    >>> smd_from_t(2.5, 50, 50).round(3).item()
    0.5
    """
    if n2 is None:
        return finite(t) / np.sqrt(positive(n1))
    return finite(t) * np.sqrt(1 / positive(n1) + 1 / positive(n2))


@quiet
def hedges_correction(df: ArrayLike) -> FloatArray:
    """The factor from d to g, ``Gamma(df/2) / (sqrt(df/2) Gamma((df - 1)/2))``, safe at any df.

    Parameters
    ----------
    df : array_like
        The degrees of freedom of the standard deviation: n - 2 for two groups.

    References
    ----------
    Hedges (1981).

    Examples
    --------
    >>> hedges_correction(398).round(5).item()
    0.99811
    """
    m = within(df, 1, np.inf)
    return floats(poch((m - 1) / 2, 0.5) / np.sqrt(m / 2))


@quiet
def smd_from_log_odds_ratio(estimate: ArrayLike, se: ArrayLike) -> tuple[FloatArray, FloatArray]:
    """The standardised mean difference of a log odds ratio, and its standard error.

    Parameters
    ----------
    estimate, se : array_like
        The log odds ratio and its standard error. The latent outcome is taken as logistic.

    References
    ----------
    Borenstein, Hedges, Higgins and Rothstein (2009), chapter 7.

    Examples
    --------
    >>> np.round(smd_from_log_odds_ratio(0.9069, 0.26), 3)
    array([0.5  , 0.143])
    """
    factor = np.sqrt(3) / np.pi
    return factor * finite(estimate), factor * positive(se)


@quiet
def fisher_z_from_smd(
    d: ArrayLike, se: ArrayLike, share: ArrayLike = 0.5
) -> tuple[FloatArray, FloatArray]:
    """Fisher's z of a standardised mean difference, and its standard error by the delta method.

    Parameters
    ----------
    d, se : array_like
        The difference and its standard error.
    share : array_like
        The share of the sample that is in the first group.

    References
    ----------
    Borenstein, Hedges, Higgins and Rothstein (2009), chapter 7.

    Examples
    --------
    >>> np.round(fisher_z_from_smd(1.1547, 0.2), 3)
    array([0.549, 0.087])
    """
    d, share = finite(d), within(share, 0, 1)
    a = 1 / (share * (1 - share))
    return np.arcsinh(d / np.sqrt(a)), positive(se) / np.sqrt(d**2 + a)


@quiet
def smd_from_fisher_z(
    estimate: ArrayLike, se: ArrayLike, share: ArrayLike = 0.5
) -> tuple[FloatArray, FloatArray]:
    """The inverse of :func:`fisher_z_from_smd`.

    Parameters
    ----------
    estimate, se : array_like
        Fisher's z and its standard error.
    share : array_like
        The share of the sample that is in the first group.

    References
    ----------
    Borenstein, Hedges, Higgins and Rothstein (2009), chapter 7.

    Examples
    --------
    >>> np.round(smd_from_fisher_z(np.arctanh(0.5), 0.1), 3)
    array([1.155, 0.231])
    """
    y, share = finite(estimate), within(share, 0, 1)
    root = 1 / np.sqrt(share * (1 - share))
    return root * np.sinh(y), root * np.cosh(y) * positive(se)


@quiet
def log_odds_ratio_from_smd(d: ArrayLike, se: ArrayLike) -> tuple[FloatArray, FloatArray]:
    """The inverse of :func:`smd_from_log_odds_ratio`.

    Parameters
    ----------
    d, se : array_like
        The standardised mean difference and its standard error.

    References
    ----------
    Borenstein, Hedges, Higgins and Rothstein (2009), chapter 7.

    Examples
    --------
    >>> np.round(log_odds_ratio_from_smd(0.5, 0.1), 3)
    array([0.907, 0.181])
    """
    factor = np.pi / np.sqrt(3)
    return factor * finite(d), factor * positive(se)

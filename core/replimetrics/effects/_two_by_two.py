"""Tests of a two-by-two table that keep their level where the Wald test does not."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betaln

from .._arguments import at_least, finite, pick, positive
from .._numerics.arrays import floats, quiet
from .._numerics.normal import upper_quantile_log
from ..typing import FloatArray


@quiet
def z_from_empty_cell(
    events1: ArrayLike, n1: ArrayLike, events2: ArrayLike, n2: ArrayLike
) -> FloatArray:
    """The z-value of Fisher's exact mid-p, for a table that has an empty cell; else NaN.

    No table with its margins is more extreme, so the one-sided mid-p is half its probability.

    Parameters
    ----------
    events1, n1, events2, n2 : array_like
        Each group's number of events and size. The sign is that of group 1 minus group 2.

    References
    ----------
    Lancaster (1961), Significance tests in discrete distributions.

    Examples
    --------
    >>> z_from_empty_cell(0, 80, 7, 80).round(3).item()
    -2.706
    """
    a, c, n1, n2 = at_least(events1, 0), at_least(events2, 0), positive(n1), positive(n2)
    log_p = _log_choose(n1, a) + _log_choose(n2, c) - _log_choose(n1 + n2, a + c)
    z = np.sign(a / n1 - c / n2) * np.abs(upper_quantile_log(log_p - np.log(2)))
    return floats(np.where(a * (n1 - a) * c * (n2 - c) == 0, z, np.nan))


def _log_choose(n: FloatArray, k: FloatArray) -> FloatArray:
    return floats(-np.log1p(n) - betaln(k + 1, at_least(n - k, 0) + 1))


@quiet
def score_test(
    events1: ArrayLike,
    n1: ArrayLike,
    events2: ArrayLike,
    n2: ArrayLike,
    null_value: ArrayLike,
    *,
    scale: str = "raw",
) -> tuple[FloatArray, FloatArray]:
    """The score test's z-value, and the standard error that the effect has if it is the null value.

    Parameters
    ----------
    events1, n1, events2, n2 : array_like
        Each group's number of events and size.
    null_value : array_like
        The effect to test against, on ``scale``.
    scale : {"raw", "log_risk_ratio"}
        ``"raw"`` is the risk difference.

    References
    ----------
    Miettinen and Nurminen (1985), Comparative analysis of two rates.

    Examples
    --------
    >>> score_test(79, 80, 79, 80, -0.05)[0].round(3).item()
    1.813
    """
    n1, n2, null = positive(n1), positive(n2), finite(null_value)
    risk1, risk2 = at_least(events1, 0) / n1, at_least(events2, 0) / n2
    null1, null2 = risks_under_null(risk1, risk2, n1 / n2, null, scale=scale)
    ratio, difference = (1, null) if scale == "raw" else (np.exp(null), 0)
    variance = null1 * (1 - null1) / n1 + ratio**2 * null2 * (1 - null2) / n2
    se = np.sqrt(variance * (n1 + n2) / (n1 + n2 - 1))
    z = (risk1 - ratio * risk2 - difference) / se
    return floats(z), floats(se if scale == "raw" else se / null1)


@quiet
def risks_under_null(
    risk1: ArrayLike,
    risk2: ArrayLike,
    allocation: ArrayLike,
    null_value: ArrayLike,
    *,
    scale: str = "raw",
) -> tuple[FloatArray, FloatArray]:
    """The likeliest two risks whose effect is the null value.

    Parameters
    ----------
    risk1, risk2 : array_like
        The risks that were observed, or that a plan expects.
    allocation : array_like
        The size of group 1 over that of group 2.
    null_value, scale
        As in :func:`score_test`.

    References
    ----------
    Farrington and Manning (1990), Test statistics and sample size formulae for comparative
    binomial trials with null hypothesis of non-zero risk difference or non-unity relative risk.

    Examples
    --------
    >>> np.round(risks_under_null(0.5, 0.5, 1, -0.1), 3)
    array([0.45, 0.55])
    """
    solve = pick("scale", scale, {"raw": _with_difference, "log_risk_ratio": _with_ratio})
    risks = solve(floats(risk1), floats(risk2), 1 / positive(allocation), finite(null_value))
    return floats(np.clip(risks[0], 0, 1)), floats(np.clip(risks[1], 0, 1))


def _with_difference(
    risk1: FloatArray, risk2: FloatArray, k: FloatArray, null: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """The middle root of the likelihood equation, a cubic in the first risk; ``k`` is n2/n1."""
    b = -(1 + k + risk1 + k * risk2 + null * (k + 2)) / (3 * (1 + k))
    c = (null**2 + null * (2 * risk1 + k + 1) + risk1 + k * risk2) / (1 + k)
    d = -risk1 * null * (1 + null) / (1 + k)
    u = np.sqrt(b**2 - c / 3)
    angle = np.arccos(np.clip((b**3 - b * c / 2 + d / 2) / u**3, -1, 1))
    first = np.where(np.abs(null) < 1, 2 * u * np.cos((np.pi + angle) / 3) - b, np.nan)
    return first, first - null


def _with_ratio(
    risk1: FloatArray, risk2: FloatArray, k: FloatArray, null: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """The smaller root of a quadratic, in the form that keeps its digits for rare events."""
    ratio = np.exp(null)
    b, c = ratio * (1 + k * risk2) + k + risk1, ratio * (risk1 + k * risk2)
    first = 2 * c / (b + np.sqrt(np.maximum(b**2 - 4 * (1 + k) * c, 0)))
    return first, first / ratio

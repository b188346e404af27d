"""Effects from the summaries of two groups. The effect is group 1 minus, or over, group 2."""

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import at_least, finite, pick, positive
from .._numerics.arrays import floats, quiet
from ..typing import FloatArray


@quiet
def smd_from_means(
    mean1: ArrayLike, sd1: ArrayLike, n1: ArrayLike, mean2: ArrayLike, sd2: ArrayLike, n2: ArrayLike
) -> tuple[FloatArray, FloatArray]:
    """Cohen's d of two groups, and the pooled standard deviation that is its unit.

    Parameters
    ----------
    mean1, sd1, n1, mean2, sd2, n2 : array_like
        Each group's mean, standard deviation and size.

    References
    ----------
    Borenstein, Hedges, Higgins and Rothstein (2009), Eqs. 4.18 and 4.19.

    Examples
    --------
    >>> np.round(smd_from_means(103, 5.5, 50, 100, 4.5, 50), 4)
    array([0.597 , 5.0249])
    """
    df1, df2 = at_least(n1, 1) - 1, at_least(n2, 1) - 1
    pooled = np.hypot(np.sqrt(df1) * at_least(sd1, 0), np.sqrt(df2) * at_least(sd2, 0))
    pooled = positive(pooled / np.sqrt(df1 + df2))
    return (finite(mean1) - finite(mean2)) / pooled, pooled


@quiet
def log_ratio_of_means(
    mean1: ArrayLike, sd1: ArrayLike, n1: ArrayLike, mean2: ArrayLike, sd2: ArrayLike, n2: ArrayLike
) -> tuple[FloatArray, FloatArray]:
    """The logarithm of the ratio of two positive means, and its standard error.

    Parameters
    ----------
    mean1, sd1, n1, mean2, sd2, n2 : array_like
        Each group's mean, standard deviation and size.

    References
    ----------
    Hedges, Gurevitch and Curtis (1999), Eq. 1.

    Examples
    --------
    >>> np.round(log_ratio_of_means(20, 6, 9, 10, 4, 4), 4)
    array([0.6931, 0.2236])
    """
    first, second = (
        at_least(sd, 0) / np.sqrt(at_least(n, 1)) / positive(mean)
        for mean, sd, n in ((mean1, sd1, n1), (mean2, sd2, n2))
    )
    return np.log(positive(mean1)) - np.log(positive(mean2)), np.hypot(first, second)


@quiet
def effect_from_counts(
    events1: ArrayLike,
    n1: ArrayLike,
    events2: ArrayLike,
    n2: ArrayLike,
    *,
    scale: str = "log_odds_ratio",
) -> tuple[FloatArray, FloatArray]:
    """The effect in a two-by-two table, and its Wald standard error.

    If a cell is empty, each group's cells gain its share of the sample: one half if the groups are
    equal. The effect so keeps the sign of the data. With no events, or only events, it is NaN.

    Parameters
    ----------
    events1, n1, events2, n2 : array_like
        Each group's number of events and size.
    scale : {"log_odds_ratio", "log_risk_ratio", "raw"}
        ``"raw"`` is the risk difference.

    References
    ----------
    Borenstein, Hedges, Higgins and Rothstein (2009), chapter 5; Sweeting, Sutton and Lambert
    (2004), the treatment arm correction.

    Examples
    --------
    >>> np.round(effect_from_counts(5, 100, 10, 100), 4)
    array([-0.7472,  0.5671])
    """
    a, c = at_least(events1, 0), at_least(events2, 0)
    b, d = at_least(floats(n1) - a, 0), at_least(floats(n2) - c, 0)
    extra = np.where((a + c > 0) & (b + d > 0), a * b * c * d == 0, np.nan) / (a + b + c + d)
    first, second = extra * (a + b), extra * (c + d)
    a, b, c, d = a + first, b + first, c + second, d + second
    risk1, risk2 = a / (a + b), c / (c + d)
    effects = {
        "log_odds_ratio": (np.log(a * d / (b * c)), 1 / a + 1 / b + 1 / c + 1 / d),
        "log_risk_ratio": (np.log(risk1 / risk2), (1 - risk1) / a + (1 - risk2) / c),
        "raw": (risk1 - risk2, a * b / (a + b) ** 3 + c * d / (c + d) ** 3),
    }
    estimate, variance = pick("scale", scale, effects)
    return floats(estimate), floats(np.sqrt(variance))

"""How likely are two studies to correspond?"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import positive
from .._numerics.arrays import floats, quiet, within
from .._numerics.normal import between, tail, upper_quantile
from ..typing import FloatArray


class CorrespondenceProbability(NamedTuple):
    """The probability of each measure's success, and of the correspondence test's outcomes."""

    significance_pattern: FloatArray
    magnitude: FloatArray
    no_difference: FloatArray
    equivalence_test: FloatArray
    equivalence: FloatArray
    difference: FloatArray
    trivial_difference: FloatArray
    indeterminacy: FloatArray


@quiet
def correspondence_probability(
    effect_size_o: ArrayLike,
    effect_size_r: ArrayLike,
    se_o: ArrayLike,
    se_r: ArrayLike,
    *,
    margin: ArrayLike = np.nan,
    magnitude: ArrayLike = 0,
    alpha: ArrayLike = 0.05,
    alpha_correspondence: ArrayLike = 0.05,
) -> CorrespondenceProbability:
    """The chances that two studies with these true effects and standard errors correspond.

    Parameters
    ----------
    effect_size_o, effect_size_r, se_o, se_r : array_like
        The studies' true effects and standard errors.
    margin : array_like, optional
        That of the equivalence test. Without it the last five results are NaN.
    magnitude : array_like
        The threshold that both estimates should reach, or both miss.
    alpha, alpha_correspondence : array_like
        Each study's two-sided level, and that of the difference and the equivalence test.

    References
    ----------
    Steiner, Sheehan and Wong (2023), Eq. 2, A2, 4 and 7, and Table 2.

    Examples
    --------
    >>> correspondence_probability(0.28, 0.28, 0.1, 0.1).significance_pattern.round(2).item()
    0.68
    """
    effect_o, effect_r = floats(effect_size_o), floats(effect_size_r)
    s_o, s_r = positive(se_o), positive(se_r)
    level, threshold = within(alpha_correspondence, 0, 0.5), floats(magnitude)
    above_o, above_r = (effect_o - threshold) / s_o, (effect_r - threshold) / s_r

    # The standardised difference is N(shift, 1); each test asks whether its size is below a bound.
    s = np.hypot(s_o, s_r)
    shift = (effect_o - effect_r) / s
    no_difference = upper_quantile(level / 2)
    equivalent = equivalence_bound(positive(margin) / s, level)

    def size_between(low: ArrayLike, high: ArrayLike) -> FloatArray:
        low, high = floats(low), np.maximum(low, high)
        return between(low - shift, high - shift) + between(-high - shift, -low - shift)

    probabilities = np.broadcast_arrays(
        pattern_probability(effect_o / s_o, effect_r / s_r, z_two_sided(alpha)),
        tail(above_o) * tail(above_r) + tail(-above_o) * tail(-above_r),
        size_between(0, no_difference),
        size_between(0, equivalent),
        size_between(0, np.minimum(no_difference, equivalent)),
        size_between(np.maximum(no_difference, equivalent), np.inf),
        size_between(no_difference, equivalent),
        size_between(equivalent, no_difference),
    )
    return CorrespondenceProbability(*(np.minimum(p, 1) for p in probabilities))


def z_two_sided(alpha: ArrayLike) -> FloatArray:
    return upper_quantile(within(alpha, 0, 1) / 2)


def equivalence_bound(margin: FloatArray, level: FloatArray) -> FloatArray:
    """The largest difference that shows equivalence, it and the margin being in standard errors."""
    return np.maximum(margin - upper_quantile(level), 0)


def pattern_probability(mean_o: FloatArray, mean_r: FloatArray, z: FloatArray) -> FloatArray:
    """Eq. 2, for z-values with these means and the critical value ``z``."""
    positive = tail(z - mean_o) * tail(z - mean_r)
    negative = tail(z + mean_o) * tail(z + mean_r)
    neither = between(-z - mean_o, z - mean_o) * between(-z - mean_r, z - mean_r)
    return positive + negative + neither

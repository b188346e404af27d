"""How precise must two studies be to correspond with a given probability?"""

from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import pick, positive
from .._numerics.arrays import floats, quiet, within
from .._numerics.normal import between, tail, upper_quantile
from .._numerics.roots import find_root
from ..typing import BoolArray, FloatArray
from ._probability import equivalence_bound, pattern_probability, z_two_sided

Measure = Literal["significance_pattern", "magnitude", "equivalence"]

MEASURE_OPTIONS: dict[str, tuple[str, ...]] = {
    "significance_pattern": ("effect_size",),
    "magnitude": ("effect_size", "magnitude"),
    "equivalence": ("margin", "difference", "se_o", "alpha_correspondence"),
}
"""The keywords that each measure takes. It needs the first."""


class CorrespondenceSize(NamedTuple):
    """What each study needs. ``se`` is NaN if nothing is enough, and infinite if anything is."""

    se: FloatArray
    mdes: FloatArray
    n_per_group: FloatArray
    n_total: FloatArray


@quiet
def correspondence_sample_size(
    measure: Measure,
    *,
    probability: ArrayLike = 0.8,
    r_squared: ArrayLike = 0,
    alpha: ArrayLike = 0.05,
    mdes_power: ArrayLike = 0.8,
    **options: ArrayLike,
) -> CorrespondenceSize:
    """The size of two randomised studies that correspond with ``probability``.

    Effects are in standard deviations.

    Parameters
    ----------
    measure : {"significance_pattern", "magnitude", "equivalence"}
    probability : array_like
        The probability that the studies correspond by that measure.
    r_squared : array_like
        The share of the outcome's variance that covariates explain.
    alpha, mdes_power : array_like
        Each study's two-sided level, and the power that defines the minimum detectable effect.
    effect_size, magnitude : array_like
        For the first two measures: the common true effect, and the threshold (0) of the second.
    margin, difference, se_o, alpha_correspondence : array_like
        For equivalence: its margin; the true difference (0); the standard error of an original
        that is done already, if only the replication is planned; and the test's level (0.05).

    References
    ----------
    Steiner, Sheehan and Wong (2023), Eq. 9 and 15.

    Examples
    --------
    >>> correspondence_sample_size("equivalence", margin=0.2, r_squared=0.5).n_total.item()
    858.0
    """
    known = pick("measure", measure, MEASURE_OPTIONS)
    if known[0] not in options or options.keys() - set(known):
        raise ValueError(f"{measure} needs {known[0]}, and takes only {', '.join(known)}")
    target, z = within(probability, 0, 1), z_two_sided(alpha)
    arrays = {name: floats(values) for name, values in options.items()}
    if measure == "equivalence":
        se = _se_for_equivalence(target, **arrays)
    elif measure == "magnitude":
        distance = arrays["effect_size"] - arrays.get("magnitude", 0)
        se = _se_for_mean(distance, _mean_for_magnitude(target), met_at_zero=target <= 0.5)
    else:
        met_at_zero = target <= pattern_probability(floats(0), floats(0), z)
        se = _se_for_mean(arrays["effect_size"], _mean_for_pattern(target, z), met_at_zero)

    n = np.ceil(2 * (1 - within(r_squared, 0, 1, closed=True)) / np.square(se))
    n = np.where(np.isfinite(se), np.maximum(n, 1), np.nan)
    mdes = se * positive(z - upper_quantile(within(mdes_power, 0, 1)))
    return CorrespondenceSize(*(x.copy() for x in np.broadcast_arrays(se, mdes, n, 2 * n)))


def _se_for_mean(effect: FloatArray, mean: FloatArray, met_at_zero: BoolArray) -> FloatArray:
    """The se that makes ``effect`` that many standard errors. A null effect stays 0 of them."""
    return np.where(effect == 0, np.where(met_at_zero, np.inf, np.nan), np.abs(effect) / mean)


def _mean_for_magnitude(target: FloatArray) -> FloatArray:
    """The distance from the threshold, in standard errors, at which Eq. A2 is the target."""
    return np.abs(upper_quantile((1 - np.sqrt(np.maximum(2 * target - 1, 0))) / 2))


def _mean_for_pattern(target: FloatArray, z: FloatArray) -> FloatArray:
    """The effect, in standard errors, at which the U-shaped Eq. 2 rises through the target."""

    def slope(mean: FloatArray, z: FloatArray) -> FloatArray:
        neither = between(-z - mean, z - mean)
        inflow, outflow = np.exp(-((z - mean) ** 2) / 2), np.exp(-((z + mean) ** 2) / 2)
        return inflow * (tail(z - mean) - neither) - outflow * (tail(z + mean) - neither)

    def surplus(mean: FloatArray, z: FloatArray, target: FloatArray) -> FloatArray:
        return pattern_probability(mean, mean, z) - target

    lowest = np.fmax(find_root(slope, 1e-4, z + 1, z), 0)
    rising = find_root(surplus, lowest, z + 10, z, target)
    return np.where(surplus(lowest, z, target) >= 0, 0, rising)


def _se_for_equivalence(
    target: FloatArray,
    margin: FloatArray,
    difference: ArrayLike = 0,
    se_o: FloatArray | None = None,
    alpha_correspondence: ArrayLike = 0.05,
) -> FloatArray:
    """Eq. 7 solved for the margin in standard errors of the difference."""
    level = within(alpha_correspondence, 0, 0.5)
    share = within(np.abs(difference) / positive(margin), 0, 1, closed=True)

    def surplus(m: FloatArray, share: FloatArray, level: FloatArray, p: FloatArray) -> FloatArray:
        bound = equivalence_bound(m, level)
        return between(-bound - share * m, bound - share * m) - p

    ample = (upper_quantile(level) + 10) / (1 - share)
    s = margin / find_root(surplus, 0, ample, share, level, target)
    if se_o is None:
        return floats(s / np.sqrt(2))
    return floats(np.sqrt(positive(np.square(s) - np.square(positive(se_o)))))

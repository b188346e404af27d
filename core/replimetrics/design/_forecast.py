"""What will really happen: power, with a track record in place of a design prior."""

from typing import NamedTuple, Unpack

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import positive
from .._numerics.arrays import floats, quiet, within
from .._numerics.normal import normal_noncentrality, upper_quantile
from .._numerics.roots import find_root
from ..criteria._base import Criterion, Direction, tested_sign
from ..criteria._choice import DEFAULT_ALPHA, CriterionOptions, choose, spread, variance_ratio
from ..typing import FloatArray
from ._items import for_blocks, select
from ._prior import DesignPrior, Mixture, as_columns, chance_above, from_columns
from ._records import RecordName, record_mixture
from ._sample_size import search_block

# Simonsohn (2015) tests, at 5%, against the effect for which the original had a power of 1/3.
ALPHA_TELESCOPE = 0.05
DETECTABLE = normal_noncentrality(DEFAULT_ALPHA, 1 / 3)
_Z_TELESCOPE = upper_quantile(ALPHA_TELESCOPE)


class Forecast(NamedTuple):
    """The result of :func:`forecast`: three probabilities."""

    success: FloatArray
    too_small: FloatArray
    """No success, and an effect that the small-telescopes test finds too small."""
    conclusive: FloatArray
    """Their sum: a clear answer either way."""


class ForecastInterval(NamedTuple):
    """The result of :func:`forecast_interval`."""

    relative_effect_median: FloatArray
    """The median of the replication's estimate over the original's."""
    z_r_lower: FloatArray
    """Equal-tailed limits of the replication's z-value, signed as ``z_o`` is."""
    z_r_upper: FloatArray


@quiet
def forecast(
    z_o: ArrayLike,
    c: ArrayLike,
    *,
    track_record: RecordName | ArrayLike = "social_science",
    direction: Direction = "original",
    **criterion: Unpack[CriterionOptions],
) -> Forecast:
    """How often past replications of this size, of originals this strong, have succeeded.

    Parameters
    ----------
    z_o, c : array_like
        The original's z-value against no effect, and the variance ratio ``se_o**2 / se_r**2``.
        There is no forecast if ``z_o`` is below 1.645 in the tested direction.
    track_record : {"social_science", "clinical_trials"} or array_like
        A built-in record, or the five :class:`RecordParameters` of another on the last axis.
        ``clinical_trials`` takes the two true effects to be equal, and so is an upper bound.
    direction, **criterion
        As in :func:`p_value`.

    References
    ----------
    van Zwet, Schwab and Senn (2021); Simonsohn (2015).

    Examples
    --------
    >>> forecast(2.8, c=1, method="two_trials").success.round(2).item()
    0.34
    """
    rule = choose(**criterion)
    ratio = variance_ratio(c, needed=True)
    (z,) = rule.directed(direction, floats(z_o))
    chances = _chances(rule.z_r_min(z, ratio), ratio, record_mixture(track_record, z))
    return Forecast(*(spread(chance, rule) for chance in chances))


@quiet
def forecast_interval(
    z_o: ArrayLike,
    c: ArrayLike,
    *,
    track_record: RecordName | ArrayLike = "social_science",
    conf_level: ArrayLike = 0.95,
    direction: Direction = "original",
) -> ForecastInterval:
    """Where the results of such replications have fallen.

    Parameters
    ----------
    z_o, c, track_record, direction
        As in :func:`forecast`.
    conf_level : array_like
        The probability between the limits.

    References
    ----------
    van Zwet, Schwab and Senn (2021).

    Examples
    --------
    >>> [figure.round(2).item() for figure in forecast_interval(-2.69, c=0.54)]
    [0.37, -4.16, 1.86]
    """
    sign = tested_sign(z_o, direction)
    z, ratio, beyond = sign * floats(z_o), positive(c), (1 - within(conf_level, 0, 1)) / 2
    mixture = record_mixture(track_record, z)
    mirrored = [DesignPrior(-part.mean, part.variance, part.weight) for part in mixture]
    ends = sign * _exceeded(mixture, beyond, ratio), -sign * _exceeded(mirrored, beyond, ratio)
    median = _exceeded(mixture, 0.5 + 0 * beyond, ratio) / (z * np.sqrt(ratio))
    return ForecastInterval(median, np.minimum(*ends), np.maximum(*ends))


@quiet
def conclusive_size(
    z_o: ArrayLike,
    power: ArrayLike = 0.8,
    *,
    track_record: RecordName | ArrayLike = "social_science",
    direction: Direction = "original",
    **criterion: Unpack[CriterionOptions],
) -> FloatArray:
    """The relative sample size c from which on a clear answer either way is forecast.

    Parameters
    ----------
    z_o, track_record, direction, **criterion
        As in :func:`forecast`.
    power : array_like
        The probability of a clear answer to plan for.

    Returns
    -------
    ndarray
        NaN if the forecast does not stay at ``power`` from some c up to 1e6, and 0 if it always is.

    References
    ----------
    Simonsohn (2015).

    Examples
    --------
    >>> conclusive_size(2.8, method="two_trials").round(1).item()
    2.1
    """
    rule = choose(**criterion)
    (z,) = rule.directed(direction, floats(z_o))
    columns = as_columns(record_mixture(track_record, z))
    return spread(for_blocks(_search, rule, z, within(power, 0, 1), *columns, size=2048), rule)


def _chances(z_r_min: FloatArray, c: FloatArray, mixture: Mixture) -> Forecast:
    too_small_below = np.minimum(z_r_min, DETECTABLE * np.sqrt(c) - _Z_TELESCOPE)
    success = chance_above(mixture, z_r_min, c)
    too_small = 1 - chance_above(mixture, too_small_below, c)
    return Forecast(success, too_small, np.minimum(success + too_small, 1))


def conclusive_score(z_r_min: FloatArray, c: FloatArray, mixture: Mixture) -> FloatArray:
    """The chance of a clear answer as an upper quantile, as ``DesignPrior.z_score`` gives power."""
    # Certainty would be infinite, and near it there is only rounding error.
    return upper_quantile(np.minimum(_chances(z_r_min, c, mixture).conclusive, 1 - 1e-13))


def _search(
    criterion: Criterion, z_o: FloatArray, power: FloatArray, *columns: FloatArray
) -> FloatArray:
    goal = upper_quantile(power)

    def surplus(log_c: FloatArray, item: FloatArray) -> FloatArray:
        at, c = item.astype(int), np.exp(log_c)
        mixture = from_columns(*(column[at] for column in columns))
        z_r_min = select(criterion, at).z_r_min(z_o[at], c)
        return floats(goal[at] - conclusive_score(z_r_min, c, mixture))

    c, _, final = search_block(surplus, goal)
    return np.where(final >= power, c, np.nan)


def _exceeded(mixture: Mixture, p: FloatArray, c: FloatArray) -> FloatArray:
    """The z_r that is exceeded with probability ``p``. It lies among those of the components."""
    z_p, root_c = upper_quantile(p), np.sqrt(c)
    each = [part.mean * root_c + z_p * np.sqrt(1 + c * part.variance) for part in mixture]
    among = np.array(np.broadcast_arrays(*each))
    low, high = among.min(axis=0), among.max(axis=0)
    room = 1e-6 * (1 + np.abs(low) + np.abs(high))

    def excess(z_r: FloatArray, z_p: FloatArray, c: FloatArray, *columns: FloatArray) -> FloatArray:
        return upper_quantile(chance_above(from_columns(*columns), z_r, c)) - z_p

    return find_root(excess, low - room, high + room, z_p, c, *as_columns(mixture), atol=1e-13)

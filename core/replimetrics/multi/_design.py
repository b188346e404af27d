"""How many sites a replication needs, and how large they must be.

The random-effects mean of k sites, each of relative size c, is one replication of relative size
k / (1/c + h), where h = tau**2 / se_o**2. It estimates the mean of the sites' effects. Both the
plan and the analysis take tau as known.
"""

from typing import NamedTuple, Unpack

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import at_least, count, positive
from .._numerics.arrays import floats, quiet, within
from ..criteria._base import Criterion, Direction
from ..criteria._choice import CriterionOptions, choose, spread
from ..design import _boundary as boundary
from ..design._prior import DesignPrior, PriorName, mean_effect_prior
from ..design._questions import in_tested_direction
from ..design._sample_size import Sizing, size_for_power
from ..typing import FloatArray

MAX_SITES = 1000
"""The most sites that a plan may have."""
_ROUNDING = 1e-10  # more than the error of the search, which must not cost a whole site


class MultisitePower(NamedTuple):
    """The result of :func:`multisite_power`."""

    power: FloatArray
    c_pooled: FloatArray
    """The relative size of the sites' random-effects mean."""
    power_limit: FloatArray
    """The power of so many sites of unlimited size; NaN without heterogeneity."""


class MultisiteSize(NamedTuple):
    """The result of :func:`multisite_sample_size`. The first three are NaN if no design will do."""

    n_replications: FloatArray
    c: FloatArray
    """One site's relative size; 0 if the least will do."""
    achieved_power: FloatArray
    """NaN if ``c`` is 0."""
    n_replications_min: FloatArray
    """With fewer sites than this, no size will do."""
    n_replications_needed: FloatArray
    """The sites of the given ``c`` that first reach the power, even if they are too many."""
    pooled: Sizing
    """The search for the relative size of the sites' mean."""


@quiet
def multisite_power(
    z_o: ArrayLike,
    c: ArrayLike,
    n_replications: ArrayLike,
    *,
    heterogeneity: ArrayLike = 0,
    design_prior: PriorName = "conditional",
    shrinkage: ArrayLike = 0,
    z_relevant: ArrayLike | None = None,
    direction: Direction = "original",
    **criterion: Unpack[CriterionOptions],
) -> MultisitePower:
    """The probability that the random-effects mean of several sites is a successful replication.

    Parameters
    ----------
    z_o, c : array_like
        The original's z-value, and one site's relative size ``se_o**2 / se_r**2``.
    n_replications : array_like
        The number of sites.
    heterogeneity : array_like
        The variance of the sites' true effects over the original's, ``tau**2 / se_o**2``.
    design_prior, shrinkage, z_relevant, direction, **criterion
        As in :func:`power`, but the prior is that of the sites' mean effect, and the test is
        one-sided.

    References
    ----------
    Pawel, Consonni and Held (2023), on multisite replications.

    Examples
    --------
    >>> np.round(multisite_power(2.8, 0.5, 4, heterogeneity=1, method="two_trials"), 3)
    array([0.899, 1.333, 1.   ])
    """
    rule, h, k = _one_sided(criterion), at_least(heterogeneity, 0), count(n_replications, 1)
    z, relevant = in_tested_direction(rule, direction, z_o, z_relevant)
    prior, c_pooled = _prior(design_prior, z, shrinkage, h), k / (1 / positive(c) + h)
    power, limit = (
        spread(boundary.power(rule, z, size, prior, relevant), rule, z, relevant, c_pooled, size)
        for size in (c_pooled, np.where(h > 0, k / np.maximum(h, 1e-100), np.nan))
    )
    return MultisitePower(*map(np.array, np.broadcast_arrays(power, c_pooled, limit)))


@quiet
def multisite_sample_size(
    z_o: ArrayLike,
    power: ArrayLike = 0.8,
    *,
    n_replications: ArrayLike | None = None,
    c: ArrayLike | None = None,
    heterogeneity: ArrayLike = 0,
    design_prior: PriorName = "conditional",
    shrinkage: ArrayLike = 0,
    z_relevant: ArrayLike | None = None,
    direction: Direction = "original",
    **criterion: Unpack[CriterionOptions],
) -> MultisiteSize:
    """The size of each of so many sites, or the number of sites of a size, that gives ``power``.

    Parameters
    ----------
    z_o, power : array_like
        The original's z-value, and the probability of success to plan for.
    n_replications, c : array_like
        One of the two: the number of sites, or one site's relative size.
    heterogeneity, design_prior, shrinkage, z_relevant, direction, **criterion
        As in :func:`multisite_power`.

    References
    ----------
    Pawel, Consonni and Held (2023), on multisite replications.

    Examples
    --------
    >>> options = {"heterogeneity": 2, "method": "two_trials"}
    >>> plan = multisite_sample_size(2.5, n_replications=[2, 3], **options)
    >>> plan.c.round(2), plan.n_replications_min
    (array([ nan, 2.57]), array([3., 3.]))
    """
    rule, h, target = _one_sided(criterion), at_least(heterogeneity, 0), within(power, 0, 1)
    z, relevant = in_tested_direction(rule, direction, z_o, z_relevant)
    prior = _prior(design_prior, z, shrinkage, h)
    search = size_for_power(rule, z, prior, target, relevant)
    pooled = Sizing(*(spread(result, rule, z, relevant, h) for result in search))
    if c is None and n_replications is not None:
        k, needed = count(n_replications, 1), floats(np.nan)
        size = np.where(k > h * pooled.c, pooled.c / (k - h * pooled.c), np.nan)
    elif c is not None and n_replications is None:
        size = positive(c)
        needed = np.maximum(np.ceil(pooled.c * (1 / size + h) * (1 - _ROUNDING)), 1)
        k = np.where(needed <= MAX_SITES, needed, np.nan)
    else:
        raise ValueError("give either n_replications or c")
    achieved = boundary.power(rule, z, k / (1 / positive(size) + h), prior, relevant)
    # A whole number of sites can overshoot a power that peaks and falls back.
    will_do = ~np.isnan(k + size) & (np.isnan(needed) | (achieved >= target - 10 * _ROUNDING))
    design = (np.where(will_do, result, np.nan) for result in (k, size, achieved))
    results = np.broadcast_arrays(*design, np.floor(h * pooled.c) + 1, needed)
    k, size, achieved, least, needed = map(np.array, results)
    return MultisiteSize(k, size, achieved, least, needed, pooled)


def _one_sided(criterion: CriterionOptions) -> Criterion:
    rule = choose(**criterion)
    if rule.sides != 1:
        raise ValueError("the power of several sites is one-sided")
    return rule


def _prior(name: str, z_o: FloatArray, shrinkage: ArrayLike, h: FloatArray) -> DesignPrior:
    if name == "empirical_bayes" and np.any(shrinkage):
        raise ValueError(f"the {name} design prior does not use shrinkage")
    return mean_effect_prior(name, z_o, within(shrinkage, 0, 1, closed=True), h)

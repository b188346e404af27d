"""How many sites a replication needs, and how large they must be.

The mean of k sites, each of relative size c, is as precise as one replication of relative size
k / (1/c + h), where h = tau**2 / se_o**2. It has that replication's power only if tau is known.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple, Unpack

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import at_least, count, positive
from .._numerics.arrays import floats, quiet, within
from .._numerics.normal import upper_quantile
from .._numerics.search import smallest_whole
from ..criteria._base import Criterion, Direction
from ..criteria._choice import CriterionOptions, choose, spread
from ..design._items import for_blocks
from ..design._prior import DesignPrior, PriorName, mean_effect_prior
from ..design._questions import in_tested_direction
from ..design._sample_size import C_LARGEST, C_LEAST, Sizing, search_block, size_for_power
from ..typing import BoolArray, FloatArray
from ._assess import RandomTest
from ._power import Pooling, Sites

MAX_SITES = 1000
"""The most sites that a plan may have."""
_UNLIMITED = 1e12  # so many times the size at which a site's own variance equals tau**2
_ROUNDING = 1e-10  # more than the error of the search, which must not cost a whole site
_COARSE_LOG_C = np.log([C_LEAST, 1e-7, 1e-5, *np.geomspace(1e-4, 1e2, 13), 1e3, 1e4, C_LARGEST])
"""Where the t-test's power is scanned: it is costly, and smooth from its average over s."""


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
    """With fewer sites than this no size will do, unless it is one, whose test ignores tau."""
    n_replications_needed: FloatArray
    """The sites of the given ``c`` that first reach the power, even if they are too many."""
    pooled: Sizing
    """The search for the relative size of the sites' mean, were tau known."""


@quiet
def multisite_power(
    z_o: ArrayLike,
    c: ArrayLike,
    n_replications: ArrayLike,
    *,
    heterogeneity: ArrayLike = 0,
    pooling: Pooling | None = None,
    random_test: RandomTest = "t",
    design_prior: PriorName = "conditional",
    shrinkage: ArrayLike = 0,
    z_relevant: ArrayLike | None = None,
    direction: Direction = "original",
    **criterion: Unpack[CriterionOptions],
) -> MultisitePower:
    """The probability that the mean of several equal sites is a successful replication.

    Parameters
    ----------
    z_o, c : array_like
        The original's z-value, and one site's relative size ``se_o**2 / se_r**2``.
    n_replications : array_like
        The number of sites.
    heterogeneity : array_like
        The variance of the sites' true effects over the original's, ``tau**2 / se_o**2``.
    pooling : {"random", "fixed"}, optional
        The mean that is judged, as in :func:`assess_replications`. Without it both must succeed.
    random_test : {"t", "z"}
        ``"t"`` is that function's test, with tau estimated from the sites. ``"z"`` takes tau as
        known, as Pawel, Consonni and Held (2023) do.
    design_prior, shrinkage, z_relevant, direction, **criterion
        As in :func:`power`, but the prior is that of the sites' mean effect, and the test is
        one-sided.

    References
    ----------
    Pawel, Consonni and Held (2023), on multisite replications; Knapp and Hartung (2003).

    Examples
    --------
    >>> options = {"heterogeneity": 1, "method": "two_trials"}
    >>> multisite_power(2.8, 0.5, [4, 8], **options).power.round(3)
    array([0.522, 0.972])
    >>> np.round(multisite_power(2.8, 0.5, 4, random_test="z", **options), 3)
    array([0.899, 1.333, 1.   ])
    """
    rule, h, k = _one_sided(criterion), at_least(heterogeneity, 0), count(n_replications, 1)
    z, relevant = in_tested_direction(rule, direction, z_o, z_relevant)
    prior, size = _prior(design_prior, z, shrinkage, h), positive(c)
    solve = partial(_for_sites, rule, z, relevant, prior, h, pooling, random_test)
    power, limit = solve(_power, k, size), solve(_power, k, _unlimited(h) + 0 * size)
    results = power, k / (1 / size + h), np.where(h > 0, limit, np.nan)
    return MultisitePower(*map(np.array, np.broadcast_arrays(*results)))


@quiet
def multisite_sample_size(
    z_o: ArrayLike,
    power: ArrayLike = 0.8,
    *,
    n_replications: ArrayLike | None = None,
    c: ArrayLike | None = None,
    heterogeneity: ArrayLike = 0,
    pooling: Pooling | None = None,
    random_test: RandomTest = "t",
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
    heterogeneity, pooling, random_test, design_prior, shrinkage, z_relevant, direction, **criterion
        As in :func:`multisite_power`.

    References
    ----------
    Pawel, Consonni and Held (2023), on multisite replications; Knapp and Hartung (2003).

    Examples
    --------
    >>> options = {"heterogeneity": 2, "method": "two_trials"}
    >>> plan = multisite_sample_size(2.5, n_replications=[4, 6], **options)
    >>> plan.c.round(2), plan.n_replications_min
    (array([ nan, 0.97]), array([5., 5.]))
    """
    rule, h, target = _one_sided(criterion), at_least(heterogeneity, 0), within(power, 0, 1)
    z, relevant = in_tested_direction(rule, direction, z_o, z_relevant)
    prior = _prior(design_prior, z, shrinkage, h)
    search = size_for_power(rule, z, prior, target, relevant)
    pooled = Sizing(*(spread(result, rule, z, relevant, h) for result in search))
    solve = partial(_for_sites, rule, z, relevant, prior, h, pooling, random_test)
    # A fixed effect apart, no test of the sites needs fewer than that which knows tau.
    least = solve(_fewest, np.floor(h * pooled.c) + 1, _unlimited(h), target)
    least = np.where((h * pooled.c == 0) | np.isnan(least), np.floor(h * pooled.c) + 1, least)
    if c is None and n_replications is not None:
        k, needed = count(n_replications, 1), floats(np.nan)
        size = solve(_size, k, target) + 0 * pooled.c
    elif c is not None and n_replications is None:
        size = positive(c)
        if_known = np.maximum(np.ceil(pooled.c * (1 / size + h) * (1 - _ROUNDING)), 1)
        needed = solve(_fewest, if_known, size, target)
        needed = np.where(np.isnan(needed) & (if_known > MAX_SITES), if_known, needed)
        k = np.where(needed <= MAX_SITES, needed, np.nan)
    else:
        raise ValueError("give either n_replications or c")
    achieved = solve(_power, k, positive(size))
    design = (np.where(np.isnan(k + size), np.nan, result) for result in (k, size, achieved))
    k, size, achieved, least, needed = map(np.array, np.broadcast_arrays(*design, least, needed))
    return MultisiteSize(k, size, achieved, least, needed, pooled)


def _for_sites(
    rule: Criterion,
    z_o: FloatArray,
    z_relevant: FloatArray,
    prior: DesignPrior,
    h: FloatArray,
    pooling: Pooling | None,
    random_test: RandomTest,
    question: Callable[..., FloatArray],
    *given: FloatArray,
) -> FloatArray:
    """``question(sites, *given)``, for the broadcast items."""

    def of_block(rule: Criterion, *arrays: FloatArray) -> FloatArray:
        z_o, z_relevant, mean, variance, h, *given = arrays
        sites = Sites(rule, z_o, z_relevant, mean, variance, h, pooling, random_test)
        return question(sites, *given)

    arrays = map(floats, (z_o, z_relevant, prior.mean, prior.variance, h, *given))
    found = for_blocks(of_block, rule, *arrays, size=64 if question is _size else 4096)
    return spread(found, rule, z_o, z_relevant, h, *given)


def _power(sites: Sites, k: FloatArray, c: FloatArray) -> FloatArray:
    return sites.power(k, c, floats(np.arange(k.size)))


def _size(sites: Sites, k: FloatArray, target: FloatArray) -> FloatArray:
    """The relative size of each of k sites, by the rule of :func:`sample_size`."""
    goal = upper_quantile(target)

    def surplus(log_c: FloatArray, item: FloatArray) -> FloatArray:
        at = item.astype(int)
        power = sites.power(k[at], np.exp(log_c), item)
        return floats(goal[at] - upper_quantile(np.clip(power, _ROUNDING**2, 1 - 1e-15)))

    grid = (_COARSE_LOG_C,) if sites.estimates_tau else ()
    return floats(search_block(surplus, goal, *grid)[0])


def _fewest(sites: Sites, if_known: FloatArray, c: FloatArray, target: FloatArray) -> FloatArray:
    """The number of sites of size c that reaches the target, from the number if tau were known.

    NaN if it is far too many, or if the power falls back between two whole numbers.
    """

    def meets(k: FloatArray, c: FloatArray, target: FloatArray, item: FloatArray) -> BoolArray:
        return sites.power(k, c, item) >= target - 10 * _ROUNDING

    given = c, target, floats(np.arange(c.size))
    low = np.minimum(if_known, 1) if sites.pooling == "fixed" else if_known
    if not sites.estimates_tau:
        return smallest_whole(meets, low, 2 * MAX_SITES, *given)
    # One site has no t-test, and so more power than two. It stands for others only if none differ.
    one_will_do = (low == 1) & (sites.h == 0) & meets(floats(1), *given)
    several = smallest_whole(meets, np.maximum(low, 2), 2 * MAX_SITES, *given)
    return np.where(one_will_do, 1, several)


def _unlimited(h: FloatArray) -> FloatArray:
    return _UNLIMITED / np.clip(h, 1e-80, 1)


def _one_sided(criterion: CriterionOptions) -> Criterion:
    rule = choose(**criterion)
    if rule.sides != 1:
        raise ValueError("the power of several sites is one-sided")
    return rule


def _prior(name: str, z_o: FloatArray, shrinkage: ArrayLike, h: FloatArray) -> DesignPrior:
    if name == "empirical_bayes" and np.any(shrinkage):
        raise ValueError(f"the {name} design prior does not use shrinkage")
    return mean_effect_prior(name, z_o, within(shrinkage, 0, 1, closed=True), h)

"""Power analysis for two one-sided t-tests of equivalence."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.polynomial.legendre import leggauss
from numpy.typing import ArrayLike

from .._arguments import count, finite, pick
from .._numerics.arrays import blockwise, floats, quiet
from .._numerics.noncentral import sd_ratio_limits, t_quantile
from .._numerics.normal import normal_noncentrality, tail, upper_quantile
from .._numerics.search import smallest_whole
from ..typing import FloatArray
from ._groups import Groups, checked_allocation, large_sample_size
from ._options import GROUPS, Design, at_most_one, tail_level, target_power
from ._plan import MAX_N, MIN_N, GroupsPlan

PowerMethod = Literal["approximate", "exact"]

_NODES, _WEIGHTS = leggauss(64)
# The integral leaves out tails of this probability.
_NEGLIGIBLE = 1e-17


@dataclass(frozen=True, kw_only=True, eq=False)
class EquivalencePlan(GroupsPlan):
    """The result of :func:`plan_equivalence`."""

    achieved_power: FloatArray
    """By the chosen ``power_method``."""
    exact_power: FloatArray


@quiet
def plan_equivalence(
    margin_lower: ArrayLike,
    margin_upper: ArrayLike,
    *,
    effect_size: ArrayLike = 0.0,
    power: ArrayLike | None = None,
    n_per_group: ArrayLike | None = None,
    power_method: PowerMethod = "exact",
    design: Design = "independent",
    alpha: ArrayLike = 0.05,
    allocation: ArrayLike = 1,
) -> EquivalencePlan:
    """The sample size that shows an effect to lie between two margins, or the power of a size.

    Parameters
    ----------
    margin_lower, margin_upper : array_like
        The standardised effects between which one is negligible.
    effect_size : array_like
        The true effect. There is no plan unless it is between the margins.
    power, n_per_group, design, allocation
        As in :func:`plan_t_test`.
    power_method : {"exact", "approximate"}
        The probability that both t-tests reject; or the normal approximation (Anderson and Kelley
        2022, Eq. 2), with the distance to the nearer margin for their delta.
    alpha : array_like
        The level of each one-sided test.

    Returns
    -------
    EquivalencePlan

    References
    ----------
    Anderson and Kelley (2022), Goal 2 and Eq. 2.

    Examples
    --------
    >>> plan_equivalence(-0.15, 0.15).n_per_group.item()
    762.0
    """
    at_most_one(power=power, n_per_group=n_per_group)
    k, a = pick("design", design, GROUPS), tail_level(alpha, "one_sided")
    method = pick("power_method", power_method, {"approximate": _approximate, "exact": _exact})
    ratio = checked_allocation(allocation, k)

    def power_at(n: FloatArray, ratio: FloatArray, *test: FloatArray) -> FloatArray:
        return method(Groups(n, ratio, k), *test)

    lower, effect, upper = finite(margin_lower), finite(effect_size), finite(margin_upper)
    near = np.where(lower < upper, np.minimum(effect - lower, upper - effect), np.nan)
    test = near, np.maximum(effect - lower, upper - effect), a
    if n_per_group is None:
        target = np.where(near > 0, target_power(power, alpha), np.nan)
        n = smallest_whole(
            lambda n, target, *test: power_at(n, *test) >= target,
            *(MIN_N, MAX_N, target, ratio, *test),
            guess=large_sample_size(normal_noncentrality(a, (1 + target) / 2) / near, ratio, k),
        )
        # Just above alpha, the exact power can fall from the least size before it rises.
        n = np.where(power_at(floats(MIN_N), ratio, *test) >= target, MIN_N, n)
    else:
        n = count(n_per_group, MIN_N)
    groups = Groups(n, ratio, k)
    return EquivalencePlan(
        **groups.sizes(), achieved_power=method(groups, *test), exact_power=_exact(groups, *test)
    )


def _approximate(groups: Groups, near: FloatArray, far: FloatArray, a: FloatArray) -> FloatArray:
    """As if both margins were as near as the nearer, and the variance were known."""
    return np.maximum(0, 1 - 2 * tail(near * groups.t_per_d - upper_quantile(a)))


def _exact(groups: Groups, near: FloatArray, far: FloatArray, a: FloatArray) -> FloatArray:
    df, scale = groups.df, groups.t_per_d
    return blockwise(_both_reject, near * scale, far * scale, t_quantile(a, df), df, size=256)


def _both_reject(near: FloatArray, far: FloatArray, t: FloatArray, df: FloatArray) -> FloatArray:
    """E max(0, Phi(near - t S) - Phi(t S - far)), over the ratio S of sample to true sd.

    As S grows the probability falls from 1 to 0, in a step that can be far narrower than S's
    own spread. So the ranges before, of and after the step have their own nodes.
    """
    low, high = sd_ratio_limits(_NEGLIGIBLE, df)
    reach = upper_quantile(_NEGLIGIBLE)
    step = np.stack([near - reach, np.minimum(near + reach, (near + far) / 2)]) / t
    edges = np.stack([low, *np.clip(step, low, high), high], axis=1)[..., None]
    half = np.diff(edges, axis=1) / 2
    s = edges[:, :-1] + half * (1 + _NODES)

    near, far, t, df = (array[:, None, None] for array in (near, far, t, df))
    # The density is scaled by its own sum: at large df its constant would cancel badly.
    mass = half * _WEIGHTS * np.exp((df - 1) * np.log(s) - df * (s - 1) * (s + 1) / 2)
    reject = np.maximum(0, tail(t * s - near) - tail(far - t * s))
    return np.asarray((mass * reject).sum(axis=(1, 2)) / mass.sum(axis=(1, 2)))

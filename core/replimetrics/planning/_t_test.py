"""Classical power analysis for a t-test."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import at_least, count, finite, pick
from .._numerics.arrays import quiet
from .._numerics.noncentral import t_quantile, t_tail
from .._numerics.normal import normal_noncentrality, tail
from .._numerics.search import smallest_whole
from ..typing import BoolArray, FloatArray
from ._groups import Groups, checked_allocation, large_sample_size
from ._options import GROUPS, Alternative, Design, at_most_one, tail_level, target_power
from ._plan import MAX_N, MIN_N, GroupsPlan


@dataclass(frozen=True, kw_only=True, eq=False)
class TTestPlan(GroupsPlan):
    """The result of :func:`plan_t_test`."""

    achieved_power: FloatArray
    """The probability of a significant result, in either direction if the test is two-sided."""
    power_same_sign: FloatArray
    """The probability of a significant result in the effect's direction."""
    power_limit: FloatArray
    """What ``power_same_sign`` tends to in an endless study; NaN if there is no effect at all."""


@quiet
def plan_t_test(
    effect_size: ArrayLike,
    *,
    power: ArrayLike | None = None,
    n_per_group: ArrayLike | None = None,
    design: Design = "independent",
    alpha: ArrayLike = 0.05,
    alternative: Alternative = "two_sided",
    allocation: ArrayLike = 1,
    tau: ArrayLike = 0,
) -> TTestPlan:
    """The sample size at which a t-test has a given power, or its power at a given size.

    Parameters
    ----------
    effect_size : array_like
        The true standardised effect d; d_z for pairs.
    power : array_like, default 0.8
        The power to reach, above ``alpha``.
    n_per_group : array_like, optional
        In place of ``power``: the (smaller) group's size, whose power is wanted.
    design : {"independent", "paired", "one_sample"}
        Two groups (k = 2), or one (k = 1).
    alpha : array_like
        The test's level, shared between the tails if it is two-sided.
    alternative : {"two_sided", "one_sided"}
        A one-sided test is in the effect's direction.
    allocation : array_like
        The first group's size over the second's. The smaller group is the one that is searched,
        and the other is rounded up.
    tau : array_like
        The standard deviation of the true effect between studies. Above 0, the size is planned
        for ``power_same_sign``, because a large study then often finds the opposite sign.

    Returns
    -------
    TTestPlan
        From the noncentral t with ``n_total - k`` degrees of freedom. With
        ``w = sqrt(se**2 + tau**2)``, the statistic is ``w / se`` times one with noncentrality
        ``d / w``.

    References
    ----------
    Anderson and Kelley (2022), Goal 1 and footnote 7; McShane and Böckenholt (2014).

    Examples
    --------
    >>> plan_t_test([0.61, 0.2, 0]).n_per_group
    array([ 44., 394.,  nan])
    >>> plan = plan_t_test(0.5, allocation=2)
    >>> plan.n1.item(), plan.n2.item()
    (96.0, 48.0)
    """
    at_most_one(power=power, n_per_group=n_per_group)
    k = pick("design", design, GROUPS)
    d, a = np.abs(finite(effect_size)), tail_level(alpha, alternative)
    ratio, tau = checked_allocation(allocation, k), at_least(tau, 0)
    powers = partial(_powers, k=k, two_sided=alternative == "two_sided")
    limit = tail(-d / tau)

    def is_enough(n: FloatArray, target: FloatArray, *test: FloatArray) -> BoolArray:
        either, same_sign = powers(n, *test)
        return np.where(test[-1] > 0, same_sign, either) >= target

    if n_per_group is None:
        target = target_power(power, alpha)
        guess = large_sample_size(normal_noncentrality(a, target) / d, ratio, k)
        guess = np.where(target < limit, guess, np.nan)
        n = smallest_whole(is_enough, MIN_N, MAX_N, target, d, a, ratio, tau, guess=guess)
    else:
        n = count(n_per_group, MIN_N)
    either, same_sign = powers(n, d, a, ratio, tau)
    return TTestPlan(
        **Groups(n, ratio, k).sizes(),
        achieved_power=either,
        power_same_sign=same_sign,
        power_limit=limit,
    )


def _powers(
    n: FloatArray,
    d: FloatArray,
    a: FloatArray,
    allocation: FloatArray,
    tau: FloatArray,
    *,
    k: int,
    two_sided: bool,
) -> tuple[FloatArray, FloatArray]:
    """The chance of a significant result: in any tested direction, and in the effect's own."""
    groups = Groups(n, allocation, k)
    df, t_per_d = groups.df, groups.t_per_d
    spread = np.hypot(1, tau * t_per_d)
    critical, ncp = t_quantile(a, df) / spread, d * t_per_d / spread
    same_sign = t_tail(critical, df, ncp)
    if not two_sided:
        return same_sign, same_sign
    return np.minimum(same_sign + t_tail(critical, df, -ncp), 1), same_sign

"""Safeguard power: plan for a lower confidence limit of the original's effect."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import finite, pick
from .._numerics.arrays import quiet, sign
from .._numerics.noncentral import t_noncentrality, t_tail
from ..typing import FloatArray
from ._options import GROUPS, Alternative, Design, interval_tail, original_size
from ._plan import MIN_N, GroupsPlan
from ._t_test import plan_t_test


@dataclass(frozen=True, kw_only=True, eq=False)
class SafeguardPlan(GroupsPlan):
    """The result of :func:`plan_safeguard`."""

    estimate_o: FloatArray
    """The original's d."""
    safeguard_effect: FloatArray
    """The limit of its interval on the side of zero. There is no plan if that is past zero."""
    max_conf_level: FloatArray
    """The level at which that limit is zero."""
    achieved_power: FloatArray
    safeguard_ratio: FloatArray
    """The replication's total size over the original's."""
    n_per_group_naive: FloatArray
    """The size for the original's d at face value."""


@quiet
def plan_safeguard(
    *,
    estimate_o: ArrayLike | None = None,
    t_o: ArrayLike | None = None,
    n_o: ArrayLike | None = None,
    n1_o: ArrayLike | None = None,
    n2_o: ArrayLike | None = None,
    conf_level: ArrayLike = 0.6,
    power: ArrayLike = 0.8,
    design: Design = "independent",
    alpha: ArrayLike = 0.05,
    alternative: Alternative = "two_sided",
    allocation: ArrayLike = 1,
) -> SafeguardPlan:
    """The sample size of a t-test that allows for the uncertainty of the original's effect.

    Parameters
    ----------
    estimate_o, t_o : array_like
        One of the two: the original's d (d_z for pairs), or its t statistic.
    n_o, n1_o, n2_o : array_like
        The original's total size, split as evenly as it can be; or its two groups' sizes.
    conf_level : array_like
        The level of the two-sided interval. With 0.6, the limit is too high one time in five.
    power, design, alpha, alternative, allocation
        As in :func:`plan_t_test`.

    Returns
    -------
    SafeguardPlan
        The t-test's plan for the noncentral-t confidence limit of d (Perugini, Gallucci and
        Costantini 2014; Anderson and Kelley 2022, Goal 1).

    References
    ----------
    Perugini, Gallucci and Costantini (2014); Anderson and Kelley (2022), Goal 1.

    Examples
    --------
    >>> plan = plan_safeguard(t_o=2.86, n_o=30)
    >>> plan.safeguard_effect.round(3).item(), plan.n_per_group.item()
    (0.706, 33.0)
    """
    k = pick("design", design, GROUPS)
    total, first = original_size(design, n_o, n1_o, n2_o)
    total = np.where(total >= k * MIN_N, total, np.nan)
    first = np.floor(total / 2) if first is None else first
    t_per_d = np.sqrt(first * (total - first) / total if k == 2 else total)
    if estimate_o is not None and t_o is None:
        d = finite(estimate_o)
    elif t_o is not None and estimate_o is None:
        d = finite(t_o) / t_per_d
    else:
        raise ValueError("give one of estimate_o and t_o")

    t, df = np.abs(d) * t_per_d, total - k
    limit = t_noncentrality(t, df, interval_tail(conf_level)) / t_per_d
    plan_for = partial(
        plan_t_test,
        power=power,
        design=design,
        alpha=alpha,
        alternative=alternative,
        allocation=allocation,
    )
    plan = plan_for(np.where(limit > 0, limit, np.nan))
    return SafeguardPlan(
        n_per_group=plan.n_per_group,
        n_total=plan.n_total,
        n1=plan.n1,
        n2=plan.n2,
        estimate_o=d,
        safeguard_effect=sign(d) * limit,
        max_conf_level=1 - 2 * t_tail(t, df, 0),
        achieved_power=plan.achieved_power,
        safeguard_ratio=plan.n_total / total,
        n_per_group_naive=plan_for(d).n_per_group,
    )

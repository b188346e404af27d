"""Classical power analysis for a t-test."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import count, finite, pick
from .._numerics.arrays import quiet
from .._numerics.noncentral import t_quantile, t_tail
from .._numerics.normal import normal_noncentrality
from .._numerics.search import smallest_whole
from ..typing import FloatArray
from ._options import GROUPS, Alternative, Design, at_most_one, tail_level, target_power
from ._plan import MAX_N, MIN_N, Plan


@dataclass(frozen=True, kw_only=True, eq=False)
class TTestPlan(Plan):
    """The result of :func:`plan_t_test`."""

    achieved_power: FloatArray
    """The probability of a significant result, in either direction if the test is two-sided."""
    power_same_sign: FloatArray
    """The probability of a significant result in the effect's direction."""


@quiet
def plan_t_test(
    effect_size: ArrayLike,
    *,
    power: ArrayLike | None = None,
    n_per_group: ArrayLike | None = None,
    design: Design = "independent",
    alpha: ArrayLike = 0.05,
    alternative: Alternative = "two_sided",
) -> TTestPlan:
    """The sample size at which a t-test has a given power, or its power at a given size.

    Parameters
    ----------
    effect_size : array_like
        The true standardised effect d; d_z for pairs.
    power : array_like, default 0.8
        The power to reach, above ``alpha``.
    n_per_group : array_like, optional
        In place of ``power``: the size whose power is wanted.
    design : {"independent", "paired", "one_sample"}
        Two groups (k = 2), or one (k = 1).
    alpha : array_like
        The test's level, shared between the tails if it is two-sided.
    alternative : {"two_sided", "one_sided"}
        A one-sided test is in the effect's direction.

    Returns
    -------
    TTestPlan
        From the noncentral t with ``k (n - 1)`` degrees of freedom and noncentrality
        ``d sqrt(n / k)`` (Anderson and Kelley 2022, Goal 1 and footnote 7).

    References
    ----------
    Anderson and Kelley (2022), Goal 1 and footnote 7.

    Examples
    --------
    >>> plan_t_test([0.61, 0.2, 0]).n_per_group
    array([ 44., 394.,  nan])
    """
    at_most_one(power=power, n_per_group=n_per_group)
    k = pick("design", design, GROUPS)
    d, a = np.abs(finite(effect_size)), tail_level(alpha, alternative)
    power_at = partial(_power, k=k, two_sided=alternative == "two_sided")
    if n_per_group is None:
        target = target_power(power, alpha)
        n = smallest_whole(
            lambda n, d, a, target: power_at(n, d, a) >= target,
            *(MIN_N, MAX_N, d, a, target),
            guess=k * (normal_noncentrality(a, target) / d) ** 2,
        )
    else:
        n = count(n_per_group, MIN_N)
    return TTestPlan(
        n_per_group=n,
        n_total=k * n,
        achieved_power=power_at(n, d, a),
        power_same_sign=power_at(n, d, a, two_sided=False),
    )


def _power(n: FloatArray, d: FloatArray, a: FloatArray, *, k: int, two_sided: bool) -> FloatArray:
    df, ncp = k * (n - 1), d * np.sqrt(n / k)
    critical = t_quantile(a, df)
    same_sign = t_tail(critical, df, ncp)
    return np.minimum(same_sign + t_tail(critical, df, -ncp), 1) if two_sided else same_sign

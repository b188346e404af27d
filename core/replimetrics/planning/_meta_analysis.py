"""How much new data brings a meta-analysis to a precision, or to a power."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import at_least, count, finite, pick, positive
from .._numerics.arrays import floats, quiet
from .._numerics.normal import tail, upper_quantile
from .._numerics.pooling import pool
from .._numerics.roots import find_root
from .._numerics.search import smallest_whole
from ..typing import BoolArray, FloatArray
from ._options import Alternative, at_most_one, build, interval_z, tail_level, target_power
from ._plan import MAX_N, MIN_N, Plan
from ._studies import dersimonian_laird, from_sizes, from_standard_errors, no_studies

Pooling = Literal["fixed", "random"]

MAX_STUDIES = 100_000
"""The most new studies that :func:`plan_meta_analysis` plans."""


@dataclass(frozen=True, kw_only=True, eq=False)
class MetaAnalysisPlan(Plan):
    """The result of :func:`plan_meta_analysis`. ``n_total`` counts all the new studies."""

    new_studies: FloatArray
    already_met: BoolArray
    """Whether the studies so far meet the goal. The sizes are then 0."""
    min_new_studies: FloatArray
    """The fewest new studies that meet the goal if each has ten million a group."""
    pooled_estimate: FloatArray
    """Of the studies so far."""
    pooled_se: FloatArray
    tau: FloatArray
    variances: FloatArray = field(metadata={"listed": True})
    """Those of the studies so far, along the last axis."""
    achieved_width: FloatArray
    achieved_power: FloatArray


@quiet
def plan_meta_analysis(
    estimates: ArrayLike | None = None,
    *,
    n1: ArrayLike | None = None,
    n2: ArrayLike | None = None,
    standard_errors: ArrayLike | None = None,
    small_sample_correction: bool = False,
    width: ArrayLike | None = None,
    power: ArrayLike | None = None,
    new_studies: ArrayLike | None = None,
    n_per_group: ArrayLike | None = None,
    effect_size: ArrayLike | None = None,
    pooling: Pooling = "fixed",
    tau: ArrayLike | None = None,
    conf_level: ArrayLike = 0.95,
    alpha: ArrayLike = 0.05,
    alternative: Alternative = "two_sided",
) -> MetaAnalysisPlan:
    """The size, or the number, of new two-group studies that a meta-analysis needs.

    Parameters
    ----------
    estimates : array_like, optional
        The standardised mean differences so far, along the last axis.
    n1, n2, standard_errors : array_like, optional
        Their groups' sizes, or else their standard errors.
    small_sample_correction : bool
        Whether to turn each d into Hedges's g first. It needs the sizes.
    width, power : array_like
        The goal, one of the two: the full width of the pooled interval, or the power of the
        pooled test.
    new_studies : array_like, default 1
        The number K of new studies, whose size is wanted.
    n_per_group : array_like, optional
        In place of ``new_studies``: their size n, when their number (up to 100,000) is wanted.
    effect_size : array_like, optional
        The true effect delta; by default the pooled estimate.
    pooling : {"fixed", "random"}
    tau : array_like, optional
        For random pooling, the sd of the true effects; by default DerSimonian and Laird's
        estimate. The new studies are taken not to change it.
    conf_level, alpha, alternative
        Of the pooled interval and of the pooled z-test.

    Returns
    -------
    MetaAnalysisPlan
        The new studies add ``K / ((2 + delta**2 / 4) / n + tau**2)`` to the inverse variance
        of the pooled estimate (Anderson and Kelley 2022, Goal 4 and Eq. 8).

    References
    ----------
    Anderson and Kelley (2022), Goal 4 and Eq. 8.

    Examples
    --------
    >>> plan = plan_meta_analysis([0.03, 0.53], n1=[28, 71], n2=[40, 118], width=0.4)
    >>> plan.n_per_group.item()
    75.0
    """
    at_most_one(new_studies=new_studies, n_per_group=n_per_group)
    read: Callable[..., tuple[FloatArray, FloatArray]]
    if standard_errors is not None:
        label, read = "a list of standard_errors", from_standard_errors
    elif estimates is not None:
        label, read = "a list of estimates without standard_errors", from_sizes
    else:
        label, read = "a plan without estimates", no_studies
    lists = {"estimates": estimates, "n1": n1, "n2": n2, "standard_errors": standard_errors}
    d, v = build(label, read, **lists, small_sample_correction=small_sample_correction or None)

    if pick("pooling", pooling, {"fixed": False, "random": True}):
        tau = dersimonian_laird(d, v) if tau is None else at_least(tau, 0)
    elif tau is None:
        tau = floats(0)
    else:
        raise ValueError("tau is for random pooling")
    pooled = pool(d, np.sqrt(v + tau[..., None] ** 2))
    if effect_size is None and not d.shape[-1]:
        raise ValueError("a plan without estimates needs effect_size")
    delta = np.abs(pooled.estimate if effect_size is None else finite(effect_size))

    z, z_alpha = interval_z(conf_level), upper_quantile(tail_level(alpha, alternative))
    two_sided = alternative == "two_sided"
    if width is not None and power is None:
        needed = (2 * z / positive(width)) ** 2
    elif power is not None and width is None:
        needed = (_noncentrality(target_power(power, alpha), z_alpha, two_sided) / delta) ** 2
    else:
        raise ValueError("give one of width and power")

    def meets(k: FloatArray, n: FloatArray, needed: FloatArray, *model: FloatArray) -> BoolArray:
        return _information(k, n, *model) >= needed

    model = pooled.se**-2, delta, tau
    fewest_studies = partial(smallest_whole, meets, 1, MAX_STUDIES)
    if n_per_group is None:
        k = count(1 if new_studies is None else new_studies, 1)
        n = smallest_whole(lambda n, k, *args: meets(k, n, *args), MIN_N, MAX_N, k, needed, *model)
    else:
        n = count(n_per_group, MIN_N)
        k = fewest_studies(n, needed, *model)
    met = (model[0] >= needed) & (model[0] > 0)
    k, n = (np.select([met, np.isnan(k * n)], [0, np.nan], size) for size in (k, n))

    information = np.where(met, model[0], _information(k, n, *model))
    return MetaAnalysisPlan(
        n_per_group=n,
        n_total=2 * k * n,
        new_studies=k,
        already_met=met,
        min_new_studies=np.where(met, 0, fewest_studies(MAX_N, needed, *model)),
        pooled_estimate=pooled.estimate,
        pooled_se=positive(pooled.se),
        tau=tau,
        variances=v,
        achieved_width=2 * z / np.sqrt(information),
        achieved_power=_power(delta * np.sqrt(information), z_alpha, two_sided),
    )


def _information(
    k: FloatArray, n: FloatArray, so_far: FloatArray, delta: FloatArray, tau: FloatArray
) -> FloatArray:
    """The inverse variance of the pooled estimate, after k new studies of n a group."""
    return so_far + k / ((2 + delta**2 / 4) / n + tau**2)


def _power(ncp: FloatArray, z_alpha: FloatArray, two_sided: bool) -> FloatArray:
    return tail(z_alpha - ncp) + two_sided * tail(z_alpha + ncp)


def _noncentrality(power: FloatArray, z_alpha: FloatArray, two_sided: bool) -> FloatArray:
    """The mean of the pooled z at which its test has this power."""
    return find_root(
        lambda ncp, z_alpha, power: _power(ncp, z_alpha, two_sided) - power,
        *(0, z_alpha - upper_quantile(power) + 1, z_alpha, power),
    )

"""Power analysis corrected for the original's uncertainty and for publication bias."""

from dataclasses import dataclass
from functools import partial
from typing import Unpack

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import at_least, finite, pick
from .._numerics.arrays import floats, quiet, sign, within
from .._numerics.noncentral import f_quantile, f_tail, noncentrality_bounds, t_quantile, t_tail
from .._numerics.normal import normal_noncentrality, upper_quantile
from .._numerics.roots import find_root
from .._numerics.search import smallest_whole
from ..typing import FloatArray
from ._layouts import LAYOUTS, T_LAYOUTS, Layout, LayoutName, LayoutOptions
from ._options import Alternative, build, original_size, resolvable, tail_level, target_power
from ._plan import MAX_N, MIN_N, Plan


@dataclass(frozen=True, kw_only=True, eq=False)
class BiasCorrectedPlan(Plan):
    """The result of :func:`plan_bias_corrected`."""

    p_o: FloatArray
    """The original's two-sided p-value."""
    max_assurance: FloatArray
    """From this assurance up the corrected effect is zero, and there is no plan."""
    ncp: FloatArray
    """The corrected noncentrality of the original's F, or of its squared t."""
    ncp_t: FloatArray
    """That of its t, with its sign. NaN for an F."""
    effect_corrected: FloatArray
    """The corrected d, or d_z. NaN but for the independent and the paired design."""
    achieved_power: FloatArray


@quiet
def plan_bias_corrected(
    design: LayoutName,
    *,
    t_o: ArrayLike | None = None,
    f_o: ArrayLike | None = None,
    n_o: ArrayLike | None = None,
    n1_o: ArrayLike | None = None,
    n2_o: ArrayLike | None = None,
    alpha_o: ArrayLike = 0.05,
    assurance: ArrayLike = 0.8,
    power: ArrayLike = 0.8,
    alpha: ArrayLike = 0.05,
    alternative: Alternative = "two_sided",
    **options: Unpack[LayoutOptions],
) -> BiasCorrectedPlan:
    """The sample size that reaches its power with some assurance, given a published original.

    Parameters
    ----------
    design : str
        The design of both studies, with the keywords that describe it:

        - ``independent`` and ``paired``: none.
        - ``between_anova`` and ``within_anova``: ``levels_a``, and for two factors ``levels_b``
          and ``term`` (``factor_a``, the default; ``factor_b``; ``interaction``).
        - ``between_general``: ``groups`` and ``df_effect``. ``within_general``: ``df_effect``.
        - ``split_plot``: ``groups``, ``levels_within`` and ``term`` (``between``, ``within``,
          ``interaction``).
        - ``split_plot_general``: ``groups``, ``df_effect``, ``term``, and for an interaction
          ``df_within``, the degrees of freedom of its within-subjects part.
        - ``regression_coefficient`` and ``regression_all``: ``predictors``.
          ``regression_joint``: ``predictors`` and ``predictors_tested``.
    t_o, f_o : array_like
        The original's statistic: t for ``independent``, ``paired`` and
        ``regression_coefficient``, else F.
    n_o, n1_o, n2_o : array_like
        The original's total size or, if ``independent``, its two groups' sizes.
    alpha_o : array_like
        The two-sided level that the original had to pass to be published; 1 for no bias.
    assurance : array_like
        The share of published originals whose replications, so planned, reach ``power``.
    power, alpha, alternative
        As in :func:`plan_t_test`. Only a t can be one-sided.

    Returns
    -------
    BiasCorrectedPlan
        The plan for the noncentrality that makes the original's F the ``assurance`` quantile
        of the noncentral F, truncated at the critical value (Anderson, Kelley and Maxwell
        2017; Anderson and Kelley 2022, Goal 1). A group size that is not whole is rounded
        both ways, and the more cautious result is kept.

    References
    ----------
    Anderson, Kelley and Maxwell (2017); Anderson and Kelley (2022), Goal 1.

    Examples
    --------
    >>> plan = plan_bias_corrected(
    ...     "within_general", f_o=54.14, n_o=200, df_effect=1, assurance=0.95
    ... )
    >>> plan.n_total.item()
    53.0
    """
    layout = build(design, pick("design", design, LAYOUTS), **options)
    a, one_sided = tail_level(alpha, alternative), alternative == "one_sided"
    if design in T_LAYOUTS and t_o is not None and f_o is None:
        f, direction = finite(t_o) ** 2, sign(t_o)
    elif design not in T_LAYOUTS and f_o is not None and t_o is None and not one_sided:
        f, direction = at_least(f_o, 0), floats(np.nan)
    else:
        needs = "t_o, not f_o" if design in T_LAYOUTS else "f_o, not t_o, and is not one-sided"
        raise ValueError(f"{design} needs {needs}")

    total, first = original_size(design, n_o, n1_o, n2_o)
    size = total / floats(layout.groups) if first is None else 2 * first * (total - first) / total
    alpha_o = np.where((floats(alpha_o) > 0) & (floats(alpha_o) <= 1), alpha_o, np.nan)
    correct = partial(_correct, f, layout, alpha_o, resolvable(assurance))
    fewer, more = np.floor(size), np.ceil(size)
    p_fewer, ncp_fewer = correct(fewer)
    p_more, ncp_more = correct(more) if (more > fewer).any() else (p_fewer, ncp_fewer)
    p_o, ncp = np.maximum(p_fewer, p_more), np.minimum(ncp_fewer, ncp_more)
    unit_ncp = np.minimum(ncp_fewer / fewer, ncp_more / more)

    power_at, target = partial(_power, one_sided=one_sided), target_power(power, alpha)
    level, regression = within(alpha, 0, 0.5), floats(layout.predictors) > 0
    n = smallest_whole(
        lambda n, target, *rest: power_at(n, *rest) >= target,
        np.where(regression, floats(layout.predictors) + 3, MIN_N),
        *(MAX_N, target, unit_ncp, level, *layout),
        guess=normal_noncentrality(a, target) ** 2 / unit_ncp,
    )
    d = direction * np.sqrt(floats(layout.groups) * unit_ncp)
    return BiasCorrectedPlan(
        n_per_group=n,
        n_total=floats(layout.groups) * n,
        p_o=p_o,
        max_assurance=np.maximum(0, 1 - p_o / alpha_o),
        ncp=ncp,
        ncp_t=direction * np.sqrt(ncp),
        effect_corrected=np.where(regression, np.nan, d),
        achieved_power=power_at(n, unit_ncp, level, *layout),
    )


def _correct(
    f: FloatArray, layout: Layout, alpha_o: FloatArray, assurance: FloatArray, size: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """The original's p-value and its corrected noncentrality, had it ``size`` in each group."""
    df1, df2 = floats(layout.df_effect), at_least(layout.df_error(size), 1)
    p, critical = f_tail(f, df1, df2, 0), f_quantile(alpha_o, df1, df2)

    def excess(delta: FloatArray, z: FloatArray, *test: FloatArray) -> FloatArray:
        f, critical, df1, df2 = test
        as_large, published = f_tail(np.stack([f, critical]), df1, df2, delta**2)
        # On the normal scale that share is nearly linear in the root of the noncentrality.
        return z + upper_quantile(np.minimum(as_large / published, 1))

    # Truncation and a larger df1 both lower the root, so a t-test's bound holds.
    _, high = noncentrality_bounds(np.sqrt(df1 * f), df2, assurance)
    high = np.where(assurance < 1 - p / alpha_o, high, np.nan)
    z = upper_quantile(assurance)
    return p, find_root(excess, 0, high, z, f, critical, df1, df2, rtol=1e-12) ** 2


def _power(
    n: FloatArray, unit_ncp: FloatArray, alpha: FloatArray, *fields: ArrayLike, one_sided: bool
) -> FloatArray:
    layout = Layout(*fields)
    df1, df2 = layout.df_effect, layout.df_error(n)
    if one_sided:
        return t_tail(t_quantile(alpha, df2), df2, np.sqrt(unit_ncp * n))
    return f_tail(f_quantile(alpha, df1, df2), df1, df2, unit_ncp * n)

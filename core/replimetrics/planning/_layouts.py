"""The eleven designs of a bias-corrected plan, each reduced to its degrees of freedom."""

from collections.abc import Callable
from typing import Literal, NamedTuple, TypedDict, Unpack

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import count, pick
from .._numerics.arrays import floats
from ..typing import FloatArray
from ._options import build

LayoutName = Literal[
    "independent",
    "paired",
    "between_anova",
    "within_anova",
    "between_general",
    "within_general",
    "split_plot",
    "split_plot_general",
    "regression_coefficient",
    "regression_all",
    "regression_joint",
]
Term = Literal["factor_a", "factor_b", "interaction", "between", "within"]


class LayoutOptions(TypedDict, total=False):
    """The keywords that describe a design; see :func:`plan_bias_corrected`."""

    term: Term
    levels_a: ArrayLike
    levels_b: ArrayLike
    groups: ArrayLike
    levels_within: ArrayLike
    df_effect: ArrayLike
    df_within: ArrayLike
    predictors: ArrayLike
    predictors_tested: ArrayLike


class Layout(NamedTuple):
    """A balanced linear model, and the effect that is tested in it."""

    groups: ArrayLike = 1
    df_effect: ArrayLike = 1
    df_within: ArrayLike = 1
    """The error degrees of freedom that each further participant brings."""
    predictors: ArrayLike = 0

    def df_error(self, n: ArrayLike) -> FloatArray:
        """With n in each group."""
        g, _, w, p = map(floats, self)
        return g * (floats(n) - 1) * w - p


def _factorial(
    levels_a: ArrayLike, levels_b: ArrayLike | None, term: str
) -> tuple[FloatArray, FloatArray]:
    """The number of cells, and the term's degrees of freedom."""
    a = count(levels_a, 2)
    if levels_b is None:
        return a, pick("term, without levels_b,", term, {"factor_a": a - 1})
    b = count(levels_b, 2)
    terms = {"factor_a": a - 1, "factor_b": b - 1, "interaction": (a - 1) * (b - 1)}
    return a * b, pick("term", term, terms)


def between_anova(
    *, levels_a: ArrayLike, levels_b: ArrayLike | None = None, term: str = "factor_a"
) -> Layout:
    return Layout(*_factorial(levels_a, levels_b, term))


def within_anova(
    *, levels_a: ArrayLike, levels_b: ArrayLike | None = None, term: str = "factor_a"
) -> Layout:
    cells, df = _factorial(levels_a, levels_b, term)
    return within_general(df_effect=np.where(df < cells, df, np.nan))


def between_general(*, groups: ArrayLike, df_effect: ArrayLike) -> Layout:
    g, df = count(groups, 2), count(df_effect, 1)
    return Layout(g, np.where(df < g, df, np.nan))


def within_general(*, df_effect: ArrayLike) -> Layout:
    df = count(df_effect, 1)
    return Layout(df_effect=df, df_within=df)


def split_plot(*, groups: ArrayLike, levels_within: ArrayLike, term: str) -> Layout:
    g, w = count(groups, 2), count(levels_within, 2) - 1
    terms = {
        "between": (g - 1, np.minimum(w, 1)),
        "within": (w, w),
        "interaction": ((g - 1) * w, w),
    }
    return Layout(g, *pick("term", term, terms))


def split_plot_general(
    *, groups: ArrayLike, df_effect: ArrayLike, term: str, df_within: ArrayLike | None = None
) -> Layout:
    df = count(df_effect, 1)
    implied = pick("term", term, {"between": floats(1), "within": df, "interaction": None})
    if implied is not None and df_within is None:
        return Layout(count(groups, 2), df, implied)
    if implied is None and df_within is not None:
        return Layout(count(groups, 2), df, count(df_within, 1))
    raise ValueError("df_within is needed for the term interaction, and for no other")


def regression_joint(*, predictors: ArrayLike, predictors_tested: ArrayLike) -> Layout:
    p, tested = count(predictors, 1), count(predictors_tested, 1)
    return Layout(df_effect=np.where(tested <= p, tested, np.nan), predictors=p)


def regression_coefficient(*, predictors: ArrayLike) -> Layout:
    return regression_joint(predictors=predictors, predictors_tested=1)


def regression_all(*, predictors: ArrayLike) -> Layout:
    return regression_joint(predictors=predictors, predictors_tested=predictors)


LAYOUTS: dict[str, Callable[..., Layout]] = {
    "independent": lambda: Layout(groups=2),
    "paired": lambda: Layout(groups=1),
    "between_anova": between_anova,
    "within_anova": within_anova,
    "between_general": between_general,
    "within_general": within_general,
    "split_plot": split_plot,
    "split_plot_general": split_plot_general,
    "regression_coefficient": regression_coefficient,
    "regression_all": regression_all,
    "regression_joint": regression_joint,
}
T_LAYOUTS = ("independent", "paired", "regression_coefficient")
"""The designs of :func:`plan_bias_corrected` whose statistic is t, not F."""


def least_total(design: LayoutName, **options: Unpack[LayoutOptions]) -> FloatArray:
    """The smallest total size at which a design has error degrees of freedom.

    Parameters
    ----------
    design, **options
        As in :func:`plan_bias_corrected`.

    References
    ----------
    Anderson, Kelley and Maxwell (2017).

    Examples
    --------
    >>> least_total("between_anova", levels_a=2, levels_b=3).item()
    12.0
    """
    layout = build(design, pick("design", design, LAYOUTS), **options)
    return floats(layout.predictors) + 2 * floats(layout.groups)

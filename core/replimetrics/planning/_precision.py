"""Accuracy in parameter estimation: the sample size for a narrow confidence interval."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypedDict, Unpack

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtr, fdtr

from .._arguments import at_least, count, finite, pick, positive
from .._numerics.arrays import floats, quiet, within
from .._numerics.noncentral import t_quantile
from .._numerics.normal import upper_quantile
from .._numerics.search import smallest_whole
from ..typing import BoolArray, FloatArray
from ._options import GROUPS, Design, build, interval_tail, resolvable
from ._plan import MAX_N, MIN_N, Plan
from ._smd_interval import smd_assurance, smd_bound, smd_width

Parameter = Literal["smd", "mean_difference", "contrast", "slope"]

CONTRAST_TOLERANCE = 1e-4
"""How far from 0 the sum of a contrast's weights may be: thirds get typed as 0.33333."""


class ParameterOptions(TypedDict, total=False):
    """The keywords that describe a parameter; see :func:`plan_precision`."""

    effect_size: ArrayLike
    sd: ArrayLike
    design: Design
    weights: ArrayLike
    r_squared: ArrayLike
    predictors: ArrayLike
    r_squared_x: ArrayLike
    sd_x: ArrayLike
    sd_y: ArrayLike


@dataclass(frozen=True, kw_only=True, eq=False)
class PrecisionPlan(Plan):
    """The result of :func:`plan_precision`."""

    expected_width: FloatArray
    """The interval's width if the sample's statistics equal the assumed ones."""
    achieved_assurance: FloatArray
    """The probability that the interval is no wider than was asked."""
    min_width: FloatArray
    """Where there is no plan, the expected width with ten million a group."""


@quiet
def plan_precision(
    parameter: Parameter,
    width: ArrayLike,
    *,
    conf_level: ArrayLike = 0.95,
    assurance: ArrayLike | None = None,
    **options: Unpack[ParameterOptions],
) -> PrecisionPlan:
    """The sample size at which a confidence interval is narrow enough.

    Parameters
    ----------
    parameter : str
        What is estimated, with the keywords that describe it:

        - ``smd``, Cohen's d of two groups: ``effect_size``.
        - ``mean_difference``: ``sd`` (of the differences, for pairs), and ``design``.
        - ``contrast``: ``sd``, and ``weights``, which sum to 0 along their last axis.
        - ``slope``, with normal predictors: ``r_squared``; ``predictors`` (1); ``r_squared_x``
          (0), of this predictor on the others; ``sd_x`` and ``sd_y`` (1).
    width : array_like
        The interval's full width.
    conf_level : array_like
        Its two-sided level.
    assurance : array_like, optional
        The probability, from 0.5 up, that the interval is that narrow. Without it, the
        expected width is planned for.

    Returns
    -------
    PrecisionPlan
        See Anderson and Kelley (2022, Goal 3). For an ``smd`` with ``assurance`` the size is
        that of Kelley and Rausch (2006), which need not be the very smallest: at the size
        found without assurance, take the d that the observed one stays under with that
        probability, and plan again for it.

    References
    ----------
    Kelley and Rausch (2006); Anderson and Kelley (2022), Goal 3.

    Examples
    --------
    >>> plan_precision("smd", 0.4, effect_size=[0.82, 0.1, 1], assurance=0.8).n_per_group
    array([212., 193., 221.])
    """
    interval = build(parameter, pick("parameter", parameter, PARAMETERS), **options)
    width, a = positive(width), interval_tail(conf_level)
    if assurance is None:
        n = interval.size_for_width(width, a)
    elif parameter == "smd":
        d = smd_bound(interval.size_for_width(width, a), _assurance(assurance), *interval.args)
        n = smd(effect_size=d).size_for_width(width, a)
    else:
        n = interval.size_for_assurance(width, a, _assurance(assurance))

    found = ~np.isnan(n)
    expected = interval.width(np.where(found, n, MAX_N), a, *interval.args)
    return PrecisionPlan(
        n_per_group=n,
        n_total=interval.groups * n,
        expected_width=np.where(found, expected, np.nan),
        achieved_assurance=interval.assurance(n, width, a, *interval.args),
        min_width=np.where(found, np.nan, expected),
    )


def _assurance(values: ArrayLike) -> FloatArray:
    return at_least(resolvable(values), 0.5)


class Interval(NamedTuple):
    """How the confidence interval of a parameter depends on n, with ``a`` in each tail."""

    width: Callable[..., FloatArray]
    """Of ``n, a, *args``."""
    assurance: Callable[..., FloatArray]
    """Of ``n, width, a, *args``."""
    args: tuple[FloatArray, ...]
    unit_se: FloatArray
    """The standard error times sqrt(n), in large samples."""
    groups: int
    least_n: ArrayLike = MIN_N

    def size_for_width(self, width: FloatArray, a: FloatArray) -> FloatArray:
        return smallest_whole(
            lambda n, width, *rest: self.width(n, *rest) <= width,
            *(self.least_n, MAX_N, width, a, *self.args),
            guess=self._normal_size(width, a),
        )

    def size_for_assurance(self, width: FloatArray, a: FloatArray, goal: FloatArray) -> FloatArray:
        return smallest_whole(
            lambda n, goal, *rest: self.assurance(n, *rest) >= goal,
            *(self.least_n, MAX_N, goal, width, a, *self.args),
            guess=self._normal_size(width, a),
        )

    def _normal_size(self, width: FloatArray, a: FloatArray) -> FloatArray:
        return (2 * upper_quantile(a) * self.unit_se / width) ** 2


def smd(*, effect_size: ArrayLike) -> Interval:
    d = np.abs(finite(effect_size))
    return Interval(smd_width, smd_assurance, (d,), np.sqrt(2 + d**2 / 4), groups=2)


def mean_difference(*, sd: ArrayLike, design: Design = "independent") -> Interval:
    k = pick("design", design, GROUPS)
    return _of_means(positive(sd) * np.sqrt(k), k)


def contrast(*, sd: ArrayLike, weights: ArrayLike) -> Interval:
    weights = np.atleast_1d(finite(weights))
    norm = np.where(is_contrast(weights), np.hypot.reduce(weights, axis=-1), np.nan)
    return _of_means(positive(sd) * positive(norm), weights.shape[-1])


def is_contrast(weights: ArrayLike) -> BoolArray:
    """Whether weights sum to 0, as nearly as typed thirds do.

    Parameters
    ----------
    weights : array_like
        One for each group, along the last axis. Their sum may miss 0 by 1e-4.

    References
    ----------
    Anderson and Kelley (2022), Goal 3.

    Examples
    --------
    >>> is_contrast([[1, -0.3333, -0.3333, -0.3333], [1, 1, 0, 0]])
    array([ True, False])
    """
    # The slack admits 0.3333 three times against 1, whose sum rounding puts on either side.
    return np.asarray(np.abs(floats(weights).sum(axis=-1)) <= CONTRAST_TOLERANCE * (1 + 1e-9))


def _of_means(unit_se: FloatArray, k: int) -> Interval:
    """A weighted sum of k groups' means, with a pooled variance."""

    def width(n: FloatArray, a: FloatArray, unit_se: FloatArray) -> FloatArray:
        return floats(2 * t_quantile(a, k * (n - 1)) * unit_se / np.sqrt(n))

    def assurance(n: FloatArray, allowed: FloatArray, *rest: FloatArray) -> FloatArray:
        df = k * (n - 1)
        return floats(chdtr(df, df * (allowed / width(n, *rest)) ** 2))

    return Interval(width, assurance, (unit_se,), unit_se, groups=k)


def slope(
    *,
    r_squared: ArrayLike,
    predictors: ArrayLike = 1,
    r_squared_x: ArrayLike = 0.0,
    sd_x: ArrayLike = 1.0,
    sd_y: ArrayLike = 1.0,
) -> Interval:
    p = count(predictors, 1)
    r2_y, r2_x = (within(r2, 0, 1, closed=True) for r2 in (r_squared, r_squared_x))
    r2_x = np.where((p > 1) | (r2_x == 0), r2_x, np.nan)
    unit_se = positive(sd_y) / positive(sd_x) * np.sqrt((1 - r2_y) / (1 - r2_x))

    def width(n: FloatArray, a: FloatArray, unit_se: FloatArray, p: FloatArray) -> FloatArray:
        return floats(2 * t_quantile(a, n - p - 1) * unit_se / np.sqrt(n - p - 2))

    def assurance(
        n: FloatArray, allowed: FloatArray, a: FloatArray, unit_se: FloatArray, p: FloatArray
    ) -> FloatArray:
        # The squared standard error is a ratio of two chi-squares: the residuals' and x's.
        bound = (allowed / width(n, a, unit_se, p)) ** 2 * (n - p) / (n - p - 2)
        return floats(fdtr(n - p - 1, n - p, bound))

    return Interval(width, assurance, (unit_se, p), unit_se, groups=1, least_n=p + 3)


PARAMETERS: dict[str, Callable[..., Interval]] = {
    "smd": smd,
    "mean_difference": mean_difference,
    "contrast": contrast,
    "slope": slope,
}

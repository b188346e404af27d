"""Sequential accuracy in parameter estimation: sample until the interval is narrow enough."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import count, finite, pick, positive
from .._numerics.arrays import floats, quiet
from ..typing import BoolArray, FloatArray
from ._estimators import ESTIMATORS, Estimate, VarianceMethod
from ._options import build, interval_z
from ._plan import Result

SequentialParameter = Literal["mean", "mean_difference", "smd", "slope"]

LEAST_N = 4
"""The fewest observations for :func:`plan_sequential_precision`, whose fourth moment needs them."""
_SUSPECT_SHARE_OF_SANDWICH = 0.8


@dataclass(frozen=True, kw_only=True, eq=False)
class SequentialPrecisionPlan(Result):
    """The result of :func:`plan_sequential_precision`. Sizes are per group."""

    stop: BoolArray
    pilot_n: FloatArray
    """The size at which to look first."""
    n: FloatArray
    n_required: FloatArray
    """The size that the data so far call for. It changes as they grow."""
    n_more: FloatArray
    estimate: FloatArray
    xi2: FloatArray
    """n times the estimate's variance; NaN where the data give no positive value."""
    se: FloatArray
    ci_lower: FloatArray
    ci_upper: FloatArray
    variance_warning: BoolArray
    """Whether ``xi2`` is missing or, if it is the published one, under 0.8 of the sandwich."""


@quiet
def plan_sequential_precision(
    width: ArrayLike,
    *,
    parameter: SequentialParameter | None = None,
    x: ArrayLike | None = None,
    y: ArrayLike | None = None,
    variance_method: VarianceMethod | None = None,
    estimate: ArrayLike | None = None,
    se: ArrayLike | None = None,
    n: ArrayLike | None = None,
    conf_level: ArrayLike = 0.95,
    min_n: ArrayLike = LEAST_N,
) -> SequentialPrecisionPlan:
    """Whether the data so far give a narrow enough interval; without data, the pilot's size.

    Parameters
    ----------
    width : array_like
        The interval's full width.
    parameter : {"mean", "mean_difference", "smd", "slope"}, optional
        What ``x`` and ``y`` estimate: the mean of x, that of x less that of y (two
        independent groups), that over the pooled sd, or the slope of y on x.
    x, y : array_like, optional
        All the observations so far, along the last axis: at least four, and as many of each.
    variance_method : {"sandwich", "published"}, default "sandwich"
        For a slope: HC1, or the published variance, which can be far too small when the fit is
        good.
    estimate, se, n : array_like, optional
        In place of ``parameter``: any estimate, with its standard error and sample size.
    conf_level : array_like
        The interval's two-sided level, whose normal quantile is z.
    min_n : array_like
        The size below which never to stop.

    Returns
    -------
    SequentialPrecisionPlan
        Stop once ``n >= (2 z / width)**2 * (xi2 + 1 / n)`` (Kelley, Darku and Chattopadhyay
        2018, 2019; Anderson and Kelley 2022, Goal 3).

    References
    ----------
    Kelley, Darku and Chattopadhyay (2018, 2019); Anderson and Kelley (2022), Goal 3.

    Examples
    --------
    >>> plan = plan_sequential_precision(0.4, estimate=0.3, se=0.12, n=100)
    >>> plan.stop.item(), plan.n_more.item()
    (False, 40.0)
    """
    has_summary = not (estimate is None and se is None and n is None)
    has_data = not (x is None and y is None)
    if variance_method is not None and parameter != "slope":
        raise ValueError("variance_method is for the parameter slope")
    if has_summary and (has_data or parameter is not None):
        raise ValueError("give either estimate, se and n, or parameter with its data")
    if parameter is not None or has_data:
        pick("parameter", str(parameter), ESTIMATORS)

    if has_summary:
        size, found = build("a summary", _from_summary, estimate=estimate, se=se, n=n)
    elif has_data:
        size, found = _from_data(str(parameter), x, y, variance_method)
    else:
        size, found = floats(np.nan), Estimate(floats(np.nan), floats(np.nan))

    z, xi2 = interval_z(conf_level), positive(found.xi2)
    ratio, error = 2 * z / positive(width), np.sqrt(xi2 / size)
    pilot = np.maximum(count(min_n, LEAST_N), np.ceil(ratio))
    required = np.maximum(pilot, np.ceil(ratio**2 * (xi2 + 1 / size)))
    suspect = np.isnan(xi2) | (xi2 < _SUSPECT_SHARE_OF_SANDWICH * found.xi2_sandwich)
    return SequentialPrecisionPlan(
        stop=size >= required,
        pilot_n=pilot,
        n=size,
        n_required=required,
        n_more=np.maximum(required - size, 0),
        estimate=found.value,
        xi2=xi2,
        se=error,
        ci_lower=found.value - z * error,
        ci_upper=found.value + z * error,
        variance_warning=suspect & ~np.isnan(size),
    )


def _from_summary(
    *, estimate: ArrayLike, se: ArrayLike, n: ArrayLike
) -> tuple[FloatArray, Estimate]:
    size = count(n, LEAST_N)
    return size, Estimate(finite(estimate), size * positive(se) ** 2)


def _from_data(
    parameter: str, x: ArrayLike | None, y: ArrayLike | None, variance_method: str | None
) -> tuple[FloatArray, Estimate]:
    data = {name: np.atleast_1d(finite(v)) for name, v in (("x", x), ("y", y)) if v is not None}
    lengths = {values.shape[-1] for values in data.values()}
    if len(lengths) > 1 or min(lengths) < LEAST_N:
        raise ValueError(f"x and y must be equally long, with at least {LEAST_N} values each")
    found = build(parameter, ESTIMATORS[parameter], variance_method=variance_method, **data)
    return floats(min(lengths)), found

"""How a project's replication effects compare with the original ones."""

from typing import NamedTuple

import numpy as np

from .._numerics.arrays import floats, sign
from ..typing import FloatArray
from ._clusters import Codes, Sample, sums


class Shrinkage(NamedTuple):
    """The result of :meth:`Project.shrinkage`. Each pair is turned so that its original is +."""

    n: FloatArray
    """The pairs that have both estimates."""
    mean_o: FloatArray
    mean_r: FloatArray
    ratio: FloatArray
    """``mean_r / mean_o``."""
    lower: FloatArray
    """Fieller's 95% limits of ``ratio``; NaN unless ``mean_o`` is clearly above 0."""
    upper: FloatArray
    rank_correlation: FloatArray
    """Spearman's, with the rows' weights; NaN for under three pairs."""


def shrinkage(sample: Sample, estimate_o: FloatArray, estimate_r: FloatArray) -> Shrinkage:
    """Of the estimates of the sample's rows."""
    x, y = np.abs(estimate_o), sign(estimate_o) * estimate_r
    mean_x, mean_y, group = sample.mean(x), sample.mean(y), sample.row_groups
    ratio = np.where(mean_x > 0, mean_y / mean_x, np.nan)
    below, above = _fieller(sample, x / mean_x[group], (y - ratio[group] * x) / mean_x[group])
    correlation = np.where(sample.n >= 3, _rank_correlation(sample, x, y), np.nan)
    return Shrinkage(sample.n, mean_x, mean_y, ratio, ratio + below, ratio + above, correlation)


def _fieller(sample: Sample, x: FloatArray, d: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The roots r of ``r**2 = t**2 Var(mean(d - r x))``, where x has mean 1 and d has mean 0.

    That is Fieller's (1954) equation about the observed ratio, where its terms do not cancel.
    """
    (_, of_x), (_, of_d) = sample.mean_and_residuals(x), sample.mean_and_residuals(d)
    xx, xd, dd = (
        sample.t_quantile**2 * sample.covariance(*pair)
        for pair in ((of_x, of_x), (of_x, of_d), (of_d, of_d))
    )
    curvature = np.where(xx < 1, 1 - xx, np.nan)
    reach = np.sqrt(xd**2 + curvature * dd)
    return (-xd - reach) / curvature, (-xd + reach) / curvature


def _rank_correlation(sample: Sample, x: FloatArray, y: FloatArray) -> FloatArray:
    group, weights = sample.row_groups, sample.row_weights
    a, b = (_centred_ranks(values, weights, group, sample.n.size) for values in (x, y))
    return floats(
        np.clip(sample.mean(a * b) / np.sqrt(sample.mean(a**2) * sample.mean(b**2)), -1, 1)
    )


def _centred_ranks(values: FloatArray, weights: FloatArray, group: Codes, size: int) -> FloatArray:
    """The weight below a value plus half the weight at it, less half its group's weight.

    NaN in a group whose values are all the same.
    """
    order = np.argsort(values)
    order = order[np.argsort(group[order], kind="stable")]
    in_order, groups = values[order], group[order]
    is_new = np.ones(values.size, dtype=bool)
    is_new[1:] = (in_order[1:] != in_order[:-1]) | (groups[1:] != groups[:-1])
    tie, tie_group = np.empty_like(order), groups[is_new]
    tie[order] = np.cumsum(is_new) - 1
    at_value = sums(tie, weights, tie_group.size)
    in_group = sums(tie_group, at_value, size)
    middle = np.where(np.bincount(tie_group, minlength=size) > 1, np.cumsum(in_group), np.nan)
    return floats(np.cumsum(at_value) - at_value / 2 - (middle - in_group / 2)[tie_group])[tie]

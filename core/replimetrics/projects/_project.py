"""Rates and means of a project whose pairs cluster in papers."""

from typing import Any, NamedTuple, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import ndtri, stdtrit

from .._arguments import pick
from .._numerics.arrays import floats, quiet
from ..typing import BoolArray, FloatArray
from ._clusters import UPPER_LIMIT, Codes, Sample, Weighting
from ._shrinkage import Shrinkage, shrinkage


class Rate(NamedTuple):
    """The result of :meth:`Project.rate`."""

    n: FloatArray
    """The pairs that have a verdict."""
    rate: FloatArray
    lower: FloatArray
    """The 95% limits."""
    upper: FloatArray


class Gap(NamedTuple):
    """The result of :meth:`Project.gap`."""

    n: FloatArray
    """The pairs that have both a verdict and a chance of success."""
    expected: FloatArray
    """Their mean chance of success."""
    gap: FloatArray
    """Their rate of success minus ``expected``."""
    lower: FloatArray
    """The 95% limits of ``gap``."""
    upper: FloatArray


class Project:
    """Pairs of studies that cluster, as effects do in papers.

    ``Project(cluster, group=None, weighting="row")`` takes a label for each pair. Pairs whose
    ``cluster`` is None or NaN are independent of all others. With ``weighting="cluster"`` each
    cluster counts once, and not each pair. With ``group``, every result has one item for each
    of the sorted ``groups``.

    Each method takes one value for each pair, and leaves out those that are NaN or masked.

    >>> papers = Project(["A", "A", "A", "B", "B", "C", "D", "E"], weighting="cluster")
    >>> np.round(papers.rate([1, 1, 1, 0, 1, 0, 0, 1]), 2).tolist()
    [8.0, 0.5, 0.17, 0.83]
    """

    def __init__(
        self, cluster: ArrayLike, group: ArrayLike | None = None, weighting: Weighting = "row"
    ) -> None:
        self._weighting = pick("weighting", weighting, {name: name for name in get_args(Weighting)})
        clusters = _numbered(np.asarray(cluster))
        labels = np.zeros(clusters.size) if group is None else np.asarray(group)
        if labels.shape != clusters.shape:
            raise ValueError("cluster and group must have one label for each pair")
        groups, of_row = np.unique(labels, return_inverse=True)
        self.groups: NDArray[Any] | None = None if group is None else groups
        """The groups, in the order of the results."""
        self._shape = () if group is None else groups.shape
        self._n_groups = 1 if group is None else groups.size
        # A cluster that reaches into several groups is one cluster in each.
        parts, self._cluster = np.unique(of_row * clusters.size + clusters, return_inverse=True)
        self._group = parts // max(clusters.size, 1)
        self._latest: Sample | None = None

    def n_clusters(self, counted: ArrayLike = True) -> FloatArray:
        """The number of clusters among the pairs that are ``counted``."""
        known = np.broadcast_to(np.asarray(counted, dtype=bool), self._cluster.shape)
        return self._sample(known).n_clusters.reshape(self._shape)

    @quiet
    def mean(self, values: ArrayLike) -> FloatArray:
        """The weighted mean."""
        sample, (known,) = self._known(values)
        return sample.mean(known).reshape(self._shape)

    @quiet
    def rate(self, success: ArrayLike) -> Rate:
        """The share of successes, with Wilson's (1927) limits at an effective number of pairs.

        That number follows from the cluster-robust variance (after Korn and Graubard 1998), and
        is kept between what it would be if a cluster's pairs always agreed and if they were
        independent. For independent pairs it is their count.
        """
        sample, (verdicts,) = self._known(success)
        return Rate(*self._shaped(*_rate(sample, verdicts)))

    def rate_range(self, success: ArrayLike) -> tuple[FloatArray, FloatArray]:
        """The rate over all pairs, had each one without a verdict failed, and had it succeeded."""
        verdicts = np.ma.masked_invalid(np.ma.asarray(success, np.float64))
        return self.mean(verdicts.filled(0)), self.mean(verdicts.filled(1))

    @quiet
    def gap(self, success: ArrayLike, chance: ArrayLike) -> Gap:
        """The rate of success against the one expected from each pair's ``chance`` of it.

        With the predictive :func:`~replimetrics.power` as the chance, the expectation is that of
        Patil, Peng and Leek (2016) for any criterion. Selection for significance and
        heterogeneity both make the gap negative, so it does not count false originals.
        """
        sample, (verdicts, chances) = self._known(success, chance)
        (n, *observed), expected = _rate(sample, verdicts), sample.mean(chances)
        return Gap(*self._shaped(n, expected, *(rate - expected for rate in observed)))

    @quiet
    def shrinkage(self, estimate_o: ArrayLike, estimate_r: ArrayLike) -> Shrinkage:
        """The mean effects in the originals' directions, their ratio, and their correlation.

        All the estimates of a group must be on one scale.
        """
        sample, estimates = self._known(estimate_o, estimate_r)
        return Shrinkage(*self._shaped(*shrinkage(sample, *estimates)))

    def _known(self, *columns: ArrayLike) -> tuple[Sample, list[FloatArray]]:
        """The pairs that have all these values, and their values."""
        values = [np.ma.asarray(column, np.float64).filled(np.nan) for column in columns]
        if any(column.shape != self._cluster.shape for column in values):
            raise ValueError(f"there must be one value for each of the {self._cluster.size} pairs")
        known = np.all([np.isfinite(column) for column in values], axis=0)
        return self._sample(known), values if known.all() else [column[known] for column in values]

    def _sample(self, known: BoolArray) -> Sample:
        """Most statistics are known for the same pairs, and so share their weights."""
        sample = self._latest
        if sample is None or not np.array_equal(known, sample.known):
            sample = Sample(known, self._cluster, self._group, self._n_groups, self._weighting)
        self._latest = sample
        return sample

    def _shaped(self, *results: FloatArray) -> list[FloatArray]:
        return [result.reshape(self._shape) for result in results]


def _numbered(labels: NDArray[Any]) -> Codes:
    """A number below their count for each label, and one of its own for each missing one."""
    if labels.ndim != 1:
        raise ValueError("cluster must have one label for each pair")
    is_named = labels == labels
    if labels.dtype == object:
        is_named &= labels != np.array(None)
    names, named = np.unique(labels[is_named], return_inverse=True)
    codes = names.size + np.cumsum(~is_named) - 1
    codes[is_named] = named
    return np.asarray(codes, dtype=np.intp)


def _rate(sample: Sample, verdicts: FloatArray) -> Rate:
    if np.any((verdicts != 0) & (verdicts != 1)):
        raise ValueError("success must be true or false, or missing")
    rate, size = (
        (sample.mean(verdicts), sample.n) if sample.is_independent else _clustered(sample, verdicts)
    )
    return Rate(sample.n, rate, _wilson_lower(rate, size), 1 - _wilson_lower(1 - rate, size))


def _clustered(sample: Sample, verdicts: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The rate, and the number of independent pairs that would give it as precisely."""
    rate, residuals = sample.mean_and_residuals(verdicts)
    size = rate * (1 - rate) / sample.covariance(residuals, residuals)
    size *= (stdtrit(sample.n - 1, UPPER_LIMIT) / sample.t_quantile) ** 2
    # With one cluster, or verdicts that all agree, the size is NaN and the least one stands in.
    return rate, np.minimum(np.fmax(size, sample.size_if_alike), sample.size_if_independent)


def _wilson_lower(p: FloatArray, n: FloatArray) -> FloatArray:
    """The smaller root of Wilson's quadratic, in the form that is exactly 0 at p = 0."""
    k = ndtri(UPPER_LIMIT) ** 2 / n
    return floats(p**2 / (p + k / 2 + np.sqrt(k * p * (1 - p) + k**2 / 4)))

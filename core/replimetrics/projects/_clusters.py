"""Means of clustered rows, with cluster-robust variances, for many groups at once.

The variance is Bell and McCaffrey's (2002) CR2, with its Satterthwaite degrees of freedom
(Tipton 2015). For a mean both have a closed form in the clusters' total weights W.
"""

from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtrit

from .._numerics.arrays import floats
from ..typing import BoolArray, FloatArray

Weighting = Literal["row", "cluster"]
"""What counts once in a mean: each row, or each cluster."""
Codes = NDArray[np.intp]

UPPER_LIMIT = 0.975
"""The probability below the upper limit of a 95% interval."""


def sums(codes: Codes, values: FloatArray | BoolArray, size: int) -> FloatArray:
    """The total of the ``values`` that have each code."""
    return floats(np.bincount(codes, values, minlength=size))


class Sample:
    """The rows that have one statistic, and their weights within their groups.

    ``cluster`` gives each row's cluster, and ``group`` each cluster's group.
    """

    def __init__(
        self, known: BoolArray, cluster: Codes, group: Codes, n_groups: int, weighting: Weighting
    ) -> None:
        self.known, self._n_groups = known, n_groups
        counts = np.bincount(cluster[known], minlength=group.size)
        # Clusters that have none of these rows drop out.
        self._cluster = (np.cumsum(counts > 0) - 1)[cluster[known]]
        self._group, self._size = group[counts > 0], floats(counts[counts > 0])
        self._divisor = self._size if weighting == "cluster" else np.ones(self._size.shape)
        self._mass = self._size / self._divisor
        self._total_mass = self._by_group(self._mass)
        self.n = self._by_group(self._size)
        self.n_clusters = floats(np.bincount(self._group, minlength=n_groups))

    @property
    def is_independent(self) -> bool:
        """Whether each row is a cluster of its own."""
        return self._group.size == self._cluster.size

    @property
    def row_groups(self) -> Codes:
        return self._group.take(self._cluster)

    @property
    def row_weights(self) -> FloatArray:
        """In proportion to each row's weight within its group."""
        return floats(1 / self._divisor[self._cluster])

    def mean(self, values: FloatArray) -> FloatArray:
        """Each group's mean of the values of these rows. A rate of 0 or 1 is exact."""
        return self._mean_of_totals(self._by_cluster(values))

    def mean_and_residuals(self, values: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The :meth:`mean`, and by how much each cluster's mean exceeds its group's."""
        totals = self._by_cluster(values)
        mean = self._mean_of_totals(totals)
        return mean, totals / self._size - mean[self._group]

    def covariance(self, residuals: FloatArray, others: FloatArray) -> FloatArray:
        """That of two means, from their clusters' residuals. NaN with one cluster."""
        return self._by_group(self._leverage * residuals * others)

    @cached_property
    def t_quantile(self) -> FloatArray:
        """The multiple of a mean's standard error that gives its 95% limits."""
        u = self._leverage
        # (sum u)**2 - sum u**2 would cancel where one cluster has nearly all the weight.
        is_dominant = self._weight > 0.5
        largest, rest = self._by_group(u * is_dominant), self._by_group(u * ~is_dominant)
        products = 2 * largest * rest + rest**2 - self._by_group(u**2 * ~is_dominant)
        return floats(stdtrit(1 / (1 / self.size_if_alike + products), UPPER_LIMIT))

    @cached_property
    def size_if_alike(self) -> FloatArray:
        """The effective number of rows if a cluster's rows always agree: 1 / sum(W**2)."""
        return self._total_mass**2 / self._by_group(self._mass**2)

    @cached_property
    def size_if_independent(self) -> FloatArray:
        """The effective number of rows if they are independent: 1 / sum(w**2)."""
        return self._total_mass**2 / self._by_group(self._mass**2 / self._size)

    @cached_property
    def _weight(self) -> FloatArray:
        return self._mass / self._total_mass[self._group]

    @cached_property
    def _leverage(self) -> FloatArray:
        """W**2 / (1 - W), the factor of a cluster's squared residual."""
        others = self._total_mass[self._group] - self._mass
        return np.where(others > 0, self._weight * self._mass / others, np.nan)

    def _mean_of_totals(self, totals: FloatArray) -> FloatArray:
        return self._by_group(totals / self._divisor) / self._total_mass

    def _by_cluster(self, values: FloatArray) -> FloatArray:
        return sums(self._cluster, values, self._group.size)

    def _by_group(self, values: FloatArray) -> FloatArray:
        return sums(self._group, values, self._n_groups)

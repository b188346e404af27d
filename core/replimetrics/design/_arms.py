"""The arms of a replication, from which every count of people and of clusters follows."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..typing import FloatArray


class Counts(NamedTuple):
    total: FloatArray
    first: FloatArray
    """NaN unless there are two arms."""
    clusters: FloatArray


@dataclass(frozen=True, kw_only=True, eq=False)
class Arms:
    """Who is recruited. A *unit* is what is randomised: a person, a pair or a cluster."""

    count: FloatArray
    compared: FloatArray
    """How many of them the test draws on. Each of the others is as large as one of those."""
    share: FloatArray
    """Of group 1, if there are two."""
    cluster_size: FloatArray
    """NaN without clusters."""
    dropout: FloatArray
    fewest: FloatArray
    """The units that an arm must have."""

    def recruited(self, analysed: FloatArray) -> FloatArray:
        """In all arms, for a test that analyses this many."""
        return analysed / (1 - self.dropout) * (self.count / self.compared)

    def analysed(self, recruited: FloatArray) -> FloatArray:
        return recruited * (1 - self.dropout) * (self.compared / self.count)

    @property
    def per_unit(self) -> FloatArray:
        """The number analysed in a unit. Dropout thins a cluster, and does not remove it."""
        return np.where(np.isnan(self.cluster_size), 1, self.cluster_size * (1 - self.dropout))

    def df(self, analysed: FloatArray) -> FloatArray:
        """Of a t-test of the units."""
        return analysed / self.per_unit - self.compared

    def whole(self, recruited: FloatArray) -> Counts:
        """Each arm is rounded up to whole units."""
        m, has_two = np.nan_to_num(self.cluster_size, nan=1), self.count == 2
        equal = 1 / self.count
        first, other = (
            m * np.maximum(round_up(recruited * np.where(has_two, share, equal) / m), self.fewest)
            for share in (self.share, 1 - self.share)
        )
        total = first + (self.count - 1) * other
        return Counts(total, np.where(has_two, first, np.nan), total / self.cluster_size)


def round_up(n: FloatArray) -> FloatArray:
    """The tolerance keeps a c of 2 plus a rounding error from costing one more participant."""
    return np.maximum(np.ceil(n * (1 - 1e-13)), 1)

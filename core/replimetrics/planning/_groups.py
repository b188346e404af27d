"""The groups of a planned t-test, which need not be equally large."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import positive
from ..typing import FloatArray


class Groups(NamedTuple):
    """``k`` groups, of which the smaller has ``n``; ``allocation`` is the first over the second."""

    n: FloatArray
    allocation: FloatArray
    k: int

    @property
    def larger(self) -> FloatArray:
        # The tolerance keeps 0.1, whose inverse is not quite 10, from costing one more person.
        return np.ceil(self.n * _ratio(self.allocation) * (1 - 1e-13))

    @property
    def total(self) -> FloatArray:
        return self.n + self.larger if self.k == 2 else self.larger

    @property
    def df(self) -> FloatArray:
        return self.total - self.k

    @property
    def t_per_d(self) -> FloatArray:
        """One over the standard error of a standardised effect."""
        return np.sqrt(self.n * self.larger / self.total if self.k == 2 else self.total)

    def sizes(self) -> dict[str, FloatArray]:
        """The sizes that a plan shows. ``n_per_group`` is NaN if two groups are unequal."""
        is_first_larger, of_two = self.allocation >= 1, 1.0 if self.k == 2 else np.nan
        return {
            "n_per_group": np.where(self.allocation == 1, self.n, np.nan),
            "n_total": self.total,
            "n1": of_two * np.where(is_first_larger, self.larger, self.n + 0 * self.total),
            "n2": of_two * np.where(is_first_larger, self.n, self.larger),
        }


def checked_allocation(allocation: ArrayLike, k: int) -> FloatArray:
    if k == 1 and np.any(np.not_equal(allocation, 1)):
        raise ValueError("allocation is for the independent design")
    return positive(allocation)


def large_sample_size(t_per_d: FloatArray, allocation: FloatArray, k: int) -> FloatArray:
    """About the smaller group's size at which a study has this precision."""
    return np.square(t_per_d) * (1 + 1 / _ratio(allocation) if k == 2 else 1)


def _ratio(allocation: FloatArray) -> FloatArray:
    return np.maximum(allocation, 1 / allocation)

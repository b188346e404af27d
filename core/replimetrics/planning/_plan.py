"""What all plans share: the range of sizes, and the form of the answer."""

from dataclasses import dataclass, fields

import numpy as np

from ..typing import BoolArray, FloatArray

MIN_N = 2
"""The smallest group that is planned."""
MAX_N = 10**7
"""The largest."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Result:
    """Named arrays, each with the broadcast shape of the inputs."""

    def __post_init__(self) -> None:
        names = [item.name for item in fields(self) if "listed" not in item.metadata]
        arrays = np.broadcast_arrays(*(getattr(self, name) for name in names))
        for name, array in zip(names, arrays, strict=True):
            object.__setattr__(self, name, array.copy())


@dataclass(frozen=True, kw_only=True, eq=False)
class Plan(Result):
    """A sample size. Where none up to ten million a group will do, all that rests on it is NaN."""

    n_per_group: FloatArray
    """The smallest whole number of participants (or pairs) in each group that meets the goal."""
    n_total: FloatArray

    @property
    def achievable(self) -> BoolArray:
        return ~np.isnan(self.n_total)


@dataclass(frozen=True, kw_only=True, eq=False)
class GroupsPlan(Plan):
    """A sample size for a t-test, whose two groups may be unequal."""

    n1: FloatArray
    """The size of the first of two groups. If they are unequal, ``n_per_group`` is NaN."""
    n2: FloatArray

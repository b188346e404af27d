"""What the replication's own test costs, beside a normal test with a known standard error.

A relative size c promises that z_r has the mean ``drift * sqrt(c)`` and the variance 1. The real
test, at a ratio of variances that is here called its *precision*, succeeds about as often as a
normal variable with the mean ``drift * sqrt(precision)`` and the standard deviation ``spread``
exceeds ``hurdle * z_r_min``. Equating the two powers gives each size from the other. That is
Farrington and Manning's (1990) size for a score test, and Johnson and Welch's (1940) approximation
of the noncentral t.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import poch

from .._numerics.arrays import floats
from .._numerics.roots import find_root
from ..effects._tests import t_from_z
from ..typing import BoolArray, FloatArray

_Z_RANGE = 1e-3, 8
"""Beyond these a boundary means that anything succeeds, or nothing, whatever the test."""
_NORMAL_DF = 1e12
_REACH = 12
"""Of the search for c around the precision, in logarithms."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Analysis:
    is_t: BoolArray
    """Whether the test estimates a standard deviation."""
    se_ratio: FloatArray
    """The standard error that the test divides by, over the estimate's own."""
    drift: FloatArray
    """The expected distance from the null value, in the original's standard errors."""
    z_r_min: Callable[[FloatArray], FloatArray]

    @property
    def _is_normal(self) -> BoolArray:
        return np.asarray(~self.is_t & (self.se_ratio == 1))

    def precision(
        self, c: FloatArray, df_at_0: FloatArray, df_per_c: FloatArray, least_df: FloatArray
    ) -> FloatArray:
        """That which has the power of ``c``. The degrees of freedom grow with it, if known."""
        if self._is_normal.all():
            return c
        z = self._boundary(c)
        # Below a power of one half the hurdle alone counts, which keeps every size positive.
        weight = np.minimum(z / (self.drift * np.sqrt(c)), 1)
        test = c, z, weight, self.se_ratio

        def excess(
            log_df: FloatArray, at_0: FloatArray, per_c: FloatArray, *test: FloatArray
        ) -> FloatArray:
            df = np.exp(log_df)
            return floats(np.log((df - at_0) / (per_c * _needed(df, *test))))

        normal = _needed(floats(_NORMAL_DF), *test)
        if not self.is_t.any():
            return np.where(self._is_normal, c, normal)
        low, high = np.log(np.maximum(least_df, df_at_0 + 1e-9)), np.log(_NORMAL_DF)
        log_df = find_root(excess, low, high, df_at_0, df_per_c, *test, atol=1e-14)
        df = np.exp(np.where(excess(low, df_at_0, df_per_c, *test) > 0, low, log_df))
        by_t = (df - df_at_0) / df_per_c
        return np.where(self._is_normal, c, np.where(self.is_t & (by_t > 0), by_t, normal))

    def relative_size(self, precision: FloatArray, df: FloatArray) -> FloatArray:
        """The inverse of :meth:`precision`."""
        if self._is_normal.all():
            return precision
        df = np.where(self.is_t, np.minimum(df, _NORMAL_DF), _NORMAL_DF)

        def with_boundary_at(c: FloatArray) -> FloatArray:
            z, root = self._boundary(c), np.sqrt(precision)
            hurdle, spread = _hurdle_and_spread(df, z, self.se_ratio)
            even = z / self.drift  # the root of the c whose power is one half
            beyond = even + (root - even * hurdle) / spread
            return floats(np.square(np.where(root > even * hurdle, beyond, root / hurdle)))

        first = with_boundary_at(precision)
        c = with_boundary_at(first)
        if (moves := np.abs(c - first) > 0).any():

            def excess(log_c: FloatArray, item: FloatArray) -> FloatArray:
                at, trial = item.astype(int), np.array(first)
                trial.flat[at] = np.exp(log_c)
                return floats(log_c - np.log(with_boundary_at(trial).flat[at]))

            start, items = np.log(np.where(moves, first, np.nan)), np.arange(c.size)
            ends = start - _REACH, start + _REACH
            root = find_root(excess, *ends, items.reshape(c.shape), atol=1e-11)
            c = np.where(np.isnan(root), c, np.exp(root))
        return np.where(self._is_normal, precision, c)

    def _boundary(self, c: FloatArray) -> FloatArray:
        return floats(np.clip(self.z_r_min(np.clip(c, 1e-12, 1e12)), *_Z_RANGE))


def _needed(
    df: FloatArray, c: FloatArray, z: FloatArray, weight: FloatArray, se_ratio: FloatArray
) -> FloatArray:
    hurdle, spread = _hurdle_and_spread(df, z, se_ratio)
    return floats(c * np.square(weight * hurdle + (1 - weight) * spread))


def _hurdle_and_spread(
    df: FloatArray, z: FloatArray, se_ratio: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """The estimate must exceed t times S, the ratio of the estimated to the true deviation."""
    t, mean_s = se_ratio * t_from_z(z, df), np.minimum(poch(df / 2, 0.5) / np.sqrt(df / 2), 1)
    return t * mean_s / z, np.sqrt(1 + t**2 * (1 - mean_s**2))

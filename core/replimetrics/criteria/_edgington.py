"""Edgington's sum of p-values (Held, Pawel and Micheloud 2024)."""

import numpy as np

from .._numerics.arrays import floats
from .._numerics.normal import tail, upper_quantile
from ..typing import FloatArray
from ._base import HELD_2024, ROUNDING, OfPValues, Option


class Edgington(OfPValues):
    """The sum p_o + w p_r is small, with w = 1 (section 2.1)."""

    name = "edgington"
    title = "Edgington's sum of p-values"
    assumptions = (
        "The two one-sided p-values share one budget, so a strong study can make up for one "
        "that narrowly missed, but neither can succeed alone."
    )
    citation = HELD_2024

    @property
    def weight(self) -> FloatArray:
        """w, the replication's weight relative to the original's."""
        return floats(1)

    @property
    def budget(self) -> FloatArray:
        """The largest sum that succeeds: the trapezoidal distribution's quantile at the level."""
        on_ramp = np.sqrt(2 * self.weight) * self.alpha
        return np.where(on_ramp <= 1, on_ramp, self.weight * self.level + 0.5)

    def _combined(self, log_p_o: FloatArray, log_p_r: FloatArray) -> FloatArray:
        w = self.weight
        log_sum = np.logaddexp(log_p_o, np.log(w) + log_p_r)
        total = np.exp(log_sum)
        rising = 2 * log_sum - np.log(2 * w)
        flat = np.log((total - 0.5) / w)
        falling = np.log1p(-np.square(1 + w - total) / (2 * w))
        return np.where(total <= 1, rising, np.where(total <= w, flat, falling))

    def z_r_min(self, z_o: FloatArray, c: FloatArray) -> FloatArray:
        left = self.budget - tail(z_o)
        # An original whose p-value is the whole budget leaves nothing, however it was rounded.
        return upper_quantile(np.where(left <= ROUNDING * self.budget, 0, left) / self.weight)

    def z_o_min(self, c: FloatArray) -> FloatArray:
        return upper_quantile(np.minimum(self.budget, 1))


class EdgingtonWeighted(Edgington):
    """The replication's p-value counts ``weight_ratio`` times (section 2.2)."""

    name = "edgington_weighted"
    title = "Weighted sum of p-values"
    assumptions = (
        "As Edgington's sum, but the replication weighs more (twice, by default), because "
        "the original may be biased."
    )
    weight_ratio = Option(
        2, "the replication's weight over the original's", (1, 1e12), valid=lambda w: w >= 1
    )

    @property
    def weight(self) -> FloatArray:
        return self.weight_ratio

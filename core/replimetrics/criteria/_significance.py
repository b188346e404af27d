"""Criteria that ask for significant studies."""

import numpy as np

from ..typing import FloatArray
from ._base import HELD_2022, Criterion, meets


class Significance(Criterion):
    """The replication is significant, whatever the original showed."""

    name = "significance"
    title = "Significance of the replication"
    assumptions = (
        "Only the replication counts; the original gives the direction. "
        "The type-I error is alpha, not alpha squared."
    )
    citation = HELD_2022
    level_exponent = 1
    has_two_sided = True
    controls_overall_error = False

    def log_p(self, z_o: FloatArray, z_r: FloatArray, c: FloatArray) -> FloatArray:
        return self.log_p_of(z_r)

    def z_r_min(self, z_o: FloatArray, c: FloatArray) -> FloatArray:
        return self.z_alpha


class TwoTrials(Criterion):
    """Both studies are significant: p = max(p_o, p_r)**2 (Held, Pawel and Micheloud 2024)."""

    name = "two_trials"
    title = "Two-trials rule"
    assumptions = "Both studies must be significant. Effect sizes play no part."
    citation = HELD_2022
    has_two_sided = True

    def log_p(self, z_o: FloatArray, z_r: FloatArray, c: FloatArray) -> FloatArray:
        return 2 * self.log_p_of(np.minimum(z_o, z_r))

    def z_r_min(self, z_o: FloatArray, c: FloatArray) -> FloatArray:
        return np.where(meets(2 * self.log_p_of(z_o), self.level), self.z_alpha, np.inf)

    def z_o_min(self, c: FloatArray) -> FloatArray:
        return self.z_alpha

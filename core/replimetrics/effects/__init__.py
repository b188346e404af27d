"""Effect sizes: from how they are reported to a scale on which they are about normal."""

from ._conversions import (
    fisher_z_from_chi,
    fisher_z_from_smd,
    fisher_z_from_t,
    hedges_correction,
    log_odds_ratio_from_smd,
    smd_from_fisher_z,
    smd_from_log_odds_ratio,
    smd_from_t,
)
from ._groups import effect_from_counts, log_ratio_of_means, smd_from_means
from ._measures import MEASURES, SCALES, Measure, from_scale, to_scale
from ._precision import (
    FISHER_Z_LOST,
    p_from_z,
    se_fisher_z,
    se_from_interval,
    se_smd,
    se_spearman,
    z_from_p,
)
from ._tests import t_from_z, z_from_chi2, z_from_f, z_from_t
from ._two_by_two import risks_under_null, score_test, z_from_empty_cell

__all__ = [
    "FISHER_Z_LOST",
    "MEASURES",
    "SCALES",
    "Measure",
    "effect_from_counts",
    "fisher_z_from_chi",
    "fisher_z_from_smd",
    "fisher_z_from_t",
    "from_scale",
    "hedges_correction",
    "log_odds_ratio_from_smd",
    "log_ratio_of_means",
    "p_from_z",
    "risks_under_null",
    "score_test",
    "se_fisher_z",
    "se_from_interval",
    "se_smd",
    "se_spearman",
    "smd_from_fisher_z",
    "smd_from_log_odds_ratio",
    "smd_from_means",
    "smd_from_t",
    "t_from_z",
    "to_scale",
    "z_from_chi2",
    "z_from_empty_cell",
    "z_from_f",
    "z_from_p",
    "z_from_t",
]

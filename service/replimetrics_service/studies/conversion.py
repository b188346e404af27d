"""A study from one of the scales that convert into each other to another."""

import numpy as np

from replimetrics import effects
from replimetrics.effects import Measure
from replimetrics.typing import FloatArray

from .study import EQUAL_GROUPS, Reported, Study


def convert(fields: Reported, study: Study, measure: Measure) -> None:
    """Bring the study to this measure's scale, by way of the standardised mean difference."""
    y, se = study.estimate, study.se
    if study.scale != measure.scale:
        if study.scale == "log_odds_ratio":
            y, se = effects.smd_from_log_odds_ratio(y, se)
        elif study.scale == "fisher_z":
            y, se = effects.smd_from_fisher_z(y, se, _share(fields, study))
        if measure.scale == "log_odds_ratio":
            y, se = effects.log_odds_ratio_from_smd(y, se)
        elif measure.scale == "fisher_z":
            y, se = effects.fisher_z_from_smd(y, se, _share(fields, study))
    study.estimate, study.se, study.z = y, se, y / se
    study.scale, study.measure = measure.scale, measure


def _share(fields: Reported, study: Study) -> FloatArray | float:
    """Of the sample, in the first group."""
    if study.scale == "log_odds_ratio" or not fields.has_groups:
        fields.warn(EQUAL_GROUPS)
        return 0.5
    n1, n2 = fields.groups()
    return np.asarray(n1 / (n1 + n2))

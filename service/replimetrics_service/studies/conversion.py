"""A study from one of the scales that convert into each other to another."""

import numpy as np

from replimetrics import effects
from replimetrics.effects import Measure
from replimetrics.typing import FloatArray

from ..engine.given import Given
from ..engine.notices import Notice
from .study import Reading, Study

CONVERTIBLE = ("log_odds_ratio", "smd", "fisher_z")
"""Each of these scales converts to those after it."""

EQUAL_GROUPS = Notice(
    "equal_groups_assumed", "The sizes of the two groups were not given, and were taken as equal."
)


def converted(given: Given, study: Study, measure: Measure) -> Study:
    """The study on this measure's scale, by way of the standardised mean difference."""
    start, end = study.scale, measure.scale
    share = _share(given, study) if start != end and "fisher_z" in (start, end) else 0.5
    source = np.asarray(study.se_from, dtype=object)
    has_own_test = (source != "size") & (source != "se")

    def convert(reading: Reading) -> Reading:
        doubt, y, se, _ = reading
        if start == end:
            return reading
        if start == "log_odds_ratio":
            y, se = effects.smd_from_log_odds_ratio(y, se)
        elif start == "fisher_z":
            y, se = effects.smd_from_fisher_z(y, se, share)
        if end == "log_odds_ratio":
            y, se = effects.log_odds_ratio_from_smd(y, se)
        elif end == "fisher_z":
            y, se = effects.fisher_z_from_smd(y, se, share)
        keeps_z = has_own_test & (reading.z != 0)  # which the delta method would change
        se = np.where(keeps_z, y / reading.z, se)
        return Reading(doubt, y, se, y / se)

    return study.changed(convert, measure=measure, wald_se=None)


def _share(given: Given, study: Study) -> FloatArray | float:
    """Of the sample, in the first group."""
    if study.scale == "log_odds_ratio":
        given.warn(EQUAL_GROUPS)
        return 0.5
    share = study.sizes.n1 / (study.sizes.n1 + study.sizes.n2)
    given.warn(EQUAL_GROUPS, np.isnan(share))
    return np.nan_to_num(share, nan=0.5)

"""Estimates that may have been tested against the wrong null: 0 for a ratio, or 1 for 100%."""

import numpy as np

from ..engine.given import Given
from ..engine.notices import Notice
from .printed import labels
from .source import Effect
from .study import Reported, Study
from .typed import Figure

MAY_BE_RATIO = Notice(
    "may_be_ratio",
    "These estimates were read as differences, but look like ratios, for which no effect is 1. "
    "Send effect_type: odds_ratio, risk_ratio or hazard_ratio, or `raw` if they are differences.",
)
MAY_BE_PER_100 = Notice(
    "ratio_may_be_per_100",
    "A ratio was tested against 1, but looks like a percentage, for which no effect is 100. If it "
    "is one, divide it and its limits by 100.",
)
_LARGE, _NARROW = 20, 3
"""A true ratio of 20 or more is seldom known to within a factor of 3."""
_NEAR = 0.05


def warn_of_ratios(given: Given, o: Study, r: Study) -> None:
    if not (o.is_named or r.is_named):
        given.warn(MAY_BE_RATIO, (o.z > 3) & (r.z > 3) & (np.abs(r.estimate - 1) <= 2 * r.se))


def warn_of_vague_label(study: Reported, effect: Effect, low: Figure, high: Figure) -> None:
    """A word such as "estimate" or "ratio" gave the measure, and the limits suggest another."""
    lower, upper = low.values, high.values
    if effect.label == labels.RATIO:
        study.warn(MAY_BE_PER_100, (lower >= _LARGE) & (upper < _NARROW * lower))
    elif effect.label in (labels.COEFFICIENT, labels.DIFFERENCE) and not study.measure():
        if not (spans_one := (lower > 0) & (lower <= 1) & (upper >= 1)).any():
            return
        # A ratio is the geometric mean of its limits, which lies below their middle.
        least_middle = (low.rounded_from()[0] + high.rounded_from()[0]) / 2
        is_below_middle = effect.rounding()[1] < least_middle
        is_geometric = np.abs(np.sqrt(lower * upper) - effect.y) <= _NEAR * effect.y
        study.warn(MAY_BE_RATIO, spans_one & is_below_middle & is_geometric)

"""Two groups' means or counts of events, from the fields or from the text."""

import numpy as np

from replimetrics import effects
from replimetrics.effects import MEASURES, Measure
from replimetrics.typing import FloatArray

from ..engine.notices import Notice
from .printed import result
from .source import Effect, Range, Source, sizes_within
from .study import Reported

MEANS, COUNTS = ("mean1", "sd1", "mean2", "sd2"), ("events1", "events2")

SD_ASSUMED = Notice(
    "sd_assumed",
    "The number after each ± was taken as a standard deviation. If it is a standard error, the "
    "result is far too precise: multiply it by √n.",
)
EMPTY_CELL = Notice(
    "continuity_correction", "A cell of the two-by-two table is empty, so ½ was added to all four."
)
_NEAR_ZERO = 1e-9


def t_over_z(t: FloatArray, df: FloatArray, z: FloatArray) -> FloatArray:
    """By how much a t exceeds its exact z; at 0, the limit of that."""
    ratio = np.abs(t / z)
    if (near := np.abs(t) < _NEAR_ZERO).any():
        ratio[near] = _NEAR_ZERO / effects.z_from_t(_NEAR_ZERO, df[near])
    return ratio


def has_groups_result(study: Reported) -> bool:
    """Printed means count only with the groups' sizes: they often stand beside a p-value."""
    if any(map(study.has, (*MEANS, *COUNTS))):
        return True
    return study.prints("events1") or (study.prints("mean1") and study.has_groups)


def has_counts(study: Reported) -> bool:
    is_printed = study.prints("events1") and not any(map(study.has, MEANS))
    return is_printed or any(map(study.has, COUNTS))


def from_groups(study: Reported, measure: Measure | None) -> tuple[Effect, Source]:
    names = COUNTS if has_counts(study) else MEANS
    if names == COUNTS and (mean := next(filter(study.has, MEANS), None)):
        study.refuse(mean, "cannot be used together with counts of events: send one of the two")
    for name in names:
        if not (study.has(name) or study.prints(name)):
            study.refuse(name, f"is required: send {', '.join(n + study.suffix for n in names)}")
    if not study.has_groups:
        study.refuse("n1", f"is required with two groups' results, and so is n2{study.suffix}")
    allowed: tuple[str, ...] = ("d", "g", "raw")
    if names == COUNTS:
        allowed = ("odds_ratio", "risk_ratio", "raw", "log_odds_ratio", "log_risk_ratio")
    if (measure := measure or MEASURES[allowed[0]]).name not in allowed:
        kind = "counts" if names == COUNTS else "means"
        message = f"must be {allowed[0]}, {allowed[1]} or `raw` for two groups' {kind}"
        study.given.refuse(study.setting("effect_type"), message)
    return (_from_counts if names == COUNTS else _from_means)(study, measure)


def by_groups(study: Reported, effect: Effect) -> Source | None:
    """The groups' own z-value, as the precision of an effect that was reported beside them."""
    if not has_groups_result(study):
        return None
    same = effect.measure if has_counts(study) else None
    is_same = same and same.scale in ("log_risk_ratio", "raw")
    own = from_groups(study, same if is_same else None)[1]
    return Source("groups", own.field, own.z, effect.se_of(own.z), own.rounding, own.z > 0)


def _from_means(study: Reported, measure: Measure) -> tuple[Effect, Source]:
    mean1, sd1, mean2, sd2 = figures = [study.figure(name) for name in MEANS]
    for sd in (sd1, sd2):
        study.require(sd.values > 0, sd.field, "must have standard deviations above 0")
    if study.text and study.text.says(result.SD_ASSUMED) and sd1.field == "statistic":
        study.warn(SD_ASSUMED)
    n1, n2 = study.groups()
    df, d_of_t = n1 + n2 - 2, effects.smd_from_t(1, n1, n2)
    d, pooled = effects.smd_from_means(mean1.values, sd1.values, n1, mean2.values, sd2.values, n2)
    z = effects.z_from_t(d / d_of_t, df)
    unit = pooled if measure.name == "raw" else 1.0
    if measure.name == "g":
        unit = effects.hedges_correction(df)

    def d_range() -> Range:
        (m1, s1, m2, s2) = (figure.rounded_from() for figure in figures)
        ends = np.array(
            [
                effects.smd_from_means(m1[i], s1[j], n1, m2[1 - i], s2[j], n2)[0]
                for i in (0, 1)
                for j in (0, 1)
            ]
        )
        return ends.min(0), ends.max(0)

    def z_range() -> Range:
        low, high = (effects.z_from_t(end / d_of_t, df) for end in d_range())
        return sizes_within(low, high)

    y, se = unit * d, unit * d_of_t * t_over_z(d / d_of_t, df, z)
    effect = Effect(mean1.field, measure, y, lambda: (y, y))
    return effect, Source("groups", mean1.field, np.abs(z), se, z_range)


def _from_counts(study: Reported, measure: Measure) -> tuple[Effect, Source]:
    first, second = (study.figure(name) for name in COUNTS)
    if first.field == "statistic":
        n1, n2 = (study.printed_size(name, least=2) for name in ("n1", "n2"))
    else:
        n1, n2 = study.groups()
    for events, n in ((first, n1), (second, n2)):
        study.require(
            events.values <= n, events.field, "has more events than its group has members"
        )
    total = first.values + second.values
    message = "gives no comparison: neither group has an event, or both have only events"
    study.require((total > 0) & (total < n1 + n2), first.field, message)
    study.warn(EMPTY_CELL, (first.values % n1 == 0) | (second.values % n2 == 0))
    y, se = effects.effect_from_counts(first.values, n1, second.values, n2, scale=measure.scale)
    z = np.abs(y / se)
    effect = Effect(first.field, measure, y, lambda: (y, y))
    return effect, Source("groups", first.field, z, se, lambda: (z, z))

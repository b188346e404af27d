"""Estimates that are printed beside the one in use, or beside a test.

Their design is unknown, so they tell only a sign and, if they have a precision, a z-value.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from replimetrics.effects import to_scale
from replimetrics.typing import FloatArray

from ..printed import labels
from ..printed.result import NEGATIVE_INTERVAL
from .choosing import Offer
from .from_groups import sign_of_groups
from .intervals import by_interval, by_limit, by_se, has_limit, read_limits, rounding_on_scale
from .naming import UNNAMED, usual_measure
from .reported import Reported
from .source import Effect, Range, Source


def signed_estimates(study: Reported) -> Iterator[tuple[str, FloatArray]]:
    """Each label whose estimate has a sign, with that estimate on its scale."""
    for label in study.text.form.labels if study.text else ():
        if label not in (*labels.UNSIGNED, *UNNAMED) and study.prints(f"{label}.estimate"):
            values = study.printed(f"{label}.estimate").values
            yield label, to_scale(values, "odds_ratio") if label in labels.RATIOS else values


def sign_beside(study: Reported) -> FloatArray | None:
    """The sign of the first estimate that has one, or else that of two groups' difference."""
    for _, y in signed_estimates(study):
        return np.copysign(1, np.nan_to_num(y))
    if study.says(NEGATIVE_INTERVAL):
        return np.full(study.given.size, -1.0)
    sign = sign_of_groups(study)
    return sign if sign is not None and study.given.agree(sign != 0) else None


def offers_beside(study: Reported, in_use: Effect) -> Iterator[Offer]:
    """An estimate in a field may differ from the text's, which is then beside it too."""
    for label in study.text.form.labels if study.text else ():
        if label in labels.UNSIGNED or (label == in_use.label and in_use.field != "estimate"):
            continue
        if study.prints(f"{label}.se"):
            yield "se", partial(_by_own_precision, label=label, name="se")
        if has_limit(study, label) and not (label == in_use.label and label in UNNAMED):
            yield "interval", partial(_by_own_precision, label=label, name="interval")
            yield "limit", partial(_by_own_precision, label=label, name="limit")


def _by_own_precision(study: Reported, in_use: Effect, label: str, name: str) -> Source | None:
    own = _effect(study, label, by_interval=name != "se")
    if name == "se":
        source = by_se(study, own, f"{label}.se")
    else:
        limits = read_limits(study, usual_measure(label), label)
        source = (by_interval if name == "interval" else by_limit)(study, own, limits)
        if source and limits and label in UNNAMED:  # it may be that of a ratio, or of one group
            source = replace(source, z=np.where(limits.lower > 0, np.nan, source.z))
    if source is None:
        return None
    se = np.abs(in_use.y / source.z)
    return replace(source, se=se, applies=source.applies & (source.z > 0)).against_null(
        in_use, se, None
    )


def _effect(study: Reported, label: str, *, by_interval: bool) -> Effect:
    """An interval after a d is often that of the raw difference: its own middle is used then."""
    measure = usual_measure(label)
    effect = partial(Effect, "statistic", measure, label=label, is_reported=True)
    limits = read_limits(study, measure, label) if by_interval else None
    if limits and not study.prints(f"{label}.estimate"):
        return effect(limits.middle, limits.middle_rounding)
    figure = study.printed(f"{label}.estimate")
    y = to_scale(figure.values, measure.name)
    if not (limits and measure.scale in ("smd", "smd_paired", "raw")):
        return effect(y, partial(rounding_on_scale, measure, figure))
    is_other = limits.is_off_centre(y)

    def rounding() -> Range:
        low, high = np.where(is_other, limits.middle_rounding(), figure.rounded_from())
        return low, high

    return effect(np.where(is_other, limits.middle, y), rounding)

"""The sources of precision that come with an estimate: its standard error and its interval."""

from dataclasses import dataclass, replace

import numpy as np

from replimetrics import effects
from replimetrics.effects import Measure
from replimetrics.typing import BoolArray, FloatArray

from ..engine.notices import Notice
from .bounds import SE_MIN
from .precision import is_in_use
from .printed.result import STARRED
from .ratio_doubts import warn_of_vague_label
from .source import Effect, Range, Source
from .study import Reported
from .typed import Figure

SE_IGNORED = Notice(
    "se_ignored",
    "A standard error beside r, η² or a ratio was not used: it could be that of the value or of "
    "its transform.",
)
ASYMMETRIC = Notice(
    "ci_asymmetric",
    "The estimate is far from the middle of its interval: check both, and the effect type.",
)
# Rounding alone moves a published estimate by up to a tenth of its interval's width.
_OFF_CENTRE = 0.15
_ONE_STAR = 1.28
"""The z-value of the most lenient star, a one-sided p of 0.1."""
_JUST_BELOW = 1 - 1e-9


def on_its_scale(study: Reported, measure: Measure, reported: Figure) -> FloatArray:
    y = effects.to_scale(reported.values, measure.name)
    if measure.transformed or reported.field == "statistic":
        message = f"must be {measure.valid}, as the effect type is {measure.name}"
        if reported.field == "statistic":
            message = f"has an estimate or a limit that {message}"
        study.require(np.isfinite(y), reported.field, message)
    return y


def rounding_on_scale(measure: Measure, reported: Figure) -> Range:
    if not measure.transformed:
        return reported.rounded_from()
    low, high = (effects.to_scale(end, measure.name) for end in reported.rounded_from())
    least = -np.inf if measure.signed else 0
    return np.where(np.isnan(low), least, low), np.where(np.isnan(high), np.inf, high)


def _require_same_estimate(study: Reported, effect: Effect) -> None:
    """The text's precision is that of the text's estimate."""
    if effect.field == "estimate" and study.prints(name := f"{effect.label}.estimate"):
        low, high = study.printed(name).rounded_from()
        agrees = (low <= study.number("estimate")) & (study.number("estimate") <= high)
        study.require(agrees, "statistic", f"has another estimate than estimate{study.suffix}")


def by_se(study: Reported, effect: Effect, name: str) -> Source | None:
    """From the field ``se`` or ``variance``, or from the text's, whose ``name`` has a label."""
    if not (study.prints(name) if "." in name else study.has(name)):
        return None
    if not (effect.measure and effect.is_reported):
        return None
    if effect.measure.transformed:
        study.warn(SE_IGNORED)
        return None
    figure = study.printed(name) if "." in name else study.figure(name)
    root = np.sqrt if name == "variance" else np.asarray

    def rounding() -> Range:
        low, high = figure.rounded_from()
        return root(np.maximum(low, 0)), root(high)

    source = Source.of_se("se", figure.field, effect, root(figure.values), rounding)
    if study.text and figure.field == "statistic":
        _require_same_estimate(study, effect)
        message = "has a standard error that is not above 0: send more digits, or the test"
        study.require(figure.values >= SE_MIN, "statistic", message)
        if study.text.says(STARRED):
            message = (
                "has stars, but as a standard error its bracket would leave it far from "
                "significant. If the bracket holds a t or a p-value, name it, as in b = 0.5, t = 2"
            )
            study.require(source.range[1] >= _ONE_STAR, "statistic", message)
    return source


@dataclass(frozen=True)
class Limits:
    """A confidence interval, as it was reported and on the analysis scale."""

    measure: Measure
    figures: tuple[Figure, Figure]
    lower: FloatArray
    upper: FloatArray
    level: FloatArray

    @property
    def field(self) -> str:
        return self.figures[0].field

    @property
    def middle(self) -> FloatArray:
        return (self.lower + self.upper) / 2

    def is_off_centre(self, y: FloatArray) -> BoolArray:
        return np.abs(y - self.middle) > _OFF_CENTRE * (self.upper - self.lower)

    def rounding(self) -> tuple[Range, Range]:
        lower, upper = (rounding_on_scale(self.measure, figure) for figure in self.figures)
        return lower, upper

    def middle_rounding(self) -> Range:
        lower, upper = self.rounding()
        return (lower[0] + upper[0]) / 2, (lower[1] + upper[1]) / 2


def read_limits(study: Reported, measure: Measure, label: str | None) -> Limits | None:
    """The interval of this label in the text, or without a label that in the fields."""
    if not measure.signed:
        return None
    if label is not None:
        if not study.prints(f"{label}.lower"):
            return None
        low, high = _in_order(study.printed(f"{label}.lower"), study.printed(f"{label}.upper"))
    elif study.has("ci_lower") or study.has("ci_upper"):
        for name in ("ci_lower", "ci_upper"):
            if not study.has(name):
                study.refuse(name, "is required with the other limit: send both, or neither")
        low, high = study.figure("ci_lower"), study.figure("ci_upper")
    else:
        return None
    study.require(low.values < high.values, low.field, "must have its lower limit below the upper")
    lower, upper = on_its_scale(study, measure, low), on_its_scale(study, measure, high)
    return Limits(measure, (low, high), lower, upper, _level(study, label))


def _in_order(first: Figure, second: Figure) -> tuple[Figure, Figure]:
    """Papers often print the more negative limit last: −0.8 to −2.9."""
    swap = (second.values < 0) & (second.values < first.values)
    both = np.array([first[1:], second[1:]])
    low, high = np.where(swap, both[::-1], both)
    return Figure(first.field, *low), Figure(first.field, *high)


def _level(study: Reported, label: str | None) -> FloatArray:
    field, level = study.setting("ci_level"), None
    if study.prints(f"{label}.level"):
        level = study.printed(f"{label}.level").values / 100
        study.require(level >= 0.5, "statistic", "must have a confidence level of 50% or more")
        if not study.given.has(field):
            return level
    sent = study.given.number(field)
    sent = np.where(sent < 1, sent, sent / 100)
    if level is not None:
        message = f"states another confidence level than {field}: leave {field} out"
        study.require(np.abs(level - sent) < 1e-9, "statistic", message)
    return sent


def own_limits(study: Reported, effect: Effect, label: str | None) -> Limits | None:
    """The limits, if they fit the estimate."""
    if not (effect.measure and effect.is_reported):
        return None
    if not (limits := read_limits(study, effect.measure, label)):
        return None
    if label is not None:
        _require_same_estimate(study, effect)
    if not effect.is_named and is_in_use(study):
        is_clear = limits.lower <= 0
        study.given.require(
            is_clear if study.where is None else is_clear | ~study.where,
            study.setting("effect_type"),
            f"is required: the {study.role}'s interval is wholly positive, so it may be that of "
            "a ratio. Send odds_ratio, risk_ratio or hazard_ratio, or `raw` for a difference",
        )
    if is_in_use(study):
        is_inside = (limits.lower <= effect.y) & (effect.y <= limits.upper)
        lead = "has an estimate that " if effect.field == "statistic" else ""
        study.require(is_inside, effect.field, f"{lead}lies outside its confidence interval")
    return limits


def by_interval(study: Reported, effect: Effect, limits: Limits | None) -> Source | None:
    if limits is None:
        return None
    study.warn(ASYMMETRIC, limits.is_off_centre(effect.y))
    if limits.field == "statistic":
        warn_of_vague_label(study, effect, *limits.figures)
    unit = effects.se_from_interval(0, 1, limits.level)

    def rounding() -> Range:
        lower, upper = limits.rounding()
        return unit * (upper[0] - lower[1]), unit * (upper[1] - lower[0])

    se = effects.se_from_interval(limits.lower, limits.upper, limits.level)
    source = Source.of_se("interval", limits.field, effect, se, rounding)
    is_outside = (effect.y < limits.lower) | (effect.y > limits.upper)
    if not is_outside.any():
        return source
    (lower, upper), (least, most) = limits.rounding(), effect.rounding()
    return replace(source, misfits=(most < lower[0]) | (least > upper[1]))


def by_limit(effect: Effect, limits: Limits | None) -> Source | None:
    """From the limit on the null's side, which keeps the significance of an exact interval."""
    if limits is None:
        return None
    is_up, size = effect.y > 0, np.abs(effect.y)
    limit = np.where(is_up, limits.lower, -limits.upper)
    z_level = effects.z_from_p(1 - limits.level, 2)
    applies = (size > 0) & (limit < size)
    at_null = np.where(limit == 0, _JUST_BELOW, 1)  # such an interval is not significant
    z = np.where(applies, at_null * z_level * size / (size - limit), np.nan)

    def rounding() -> Range:
        lower, upper = limits.rounding()
        ends = np.where(is_up, lower[0], -upper[1]), np.where(is_up, lower[1], -upper[0])
        shares = np.array([end / np.maximum(y, SE_MIN) for end in ends for y in effect.sizes])
        low, high = (z_level / np.maximum(1 - s, 0) for s in (shares.min(0), shares.max(0)))
        return low, np.where(limit == 0, z, high)

    source = Source("limit", limits.field, z, effect.se_of(z), rounding)
    return replace(source, applies=applies, is_independent=False)

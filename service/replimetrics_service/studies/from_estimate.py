"""A study that reports an estimate, a confidence interval, or both."""

from typing import NamedTuple

import numpy as np

from replimetrics import effects
from replimetrics.effects import MEASURES, Measure
from replimetrics.typing import FloatArray

from ..engine.notices import Notice
from .study import Reported, Study

SE_IGNORED = Notice(
    "se_ignored",
    "A standard error beside r, η² or a ratio was not used: it could be that of the value or of "
    "its transform.",
)
ONE_DF = Notice("one_df_assumed", "η² was taken to come from an effect with one degree of freedom.")
ASYMMETRIC = Notice(
    "ci_asymmetric",
    "The estimate is far from the middle of its interval: check both, and the effect type.",
)
# Rounding alone moves a published estimate by up to a tenth of its interval's width.
_OFF_CENTRE = 0.15


class Value(NamedTuple):
    """Reported numbers, and the field that they stand in."""

    field: str
    values: FloatArray


def from_estimate(
    study: Reported, measure: Measure | None, typed: np.ndarray | None = None
) -> Study:
    """``typed`` is a statistic of the form ``0.87 (0.78, 0.97)``, if that is the source."""
    scaled = measure or MEASURES["raw"]
    if not scaled.signed:
        study.given.warn(ONE_DF)
    if typed is not None:
        y = _on_scale(study, scaled, Value("statistic", typed["value"]))
    elif study.has("estimate"):
        y = _on_scale(study, scaled, Value("estimate", study.number("estimate")))
    elif scaled.signed:
        lower, upper = _limits(study, measure, None)
        y = (lower + upper) / 2
        se = _se_from_limits(study, y, lower, upper, "ci_lower")
        return Study.of(f"ci_lower{study.suffix}", scaled, y, se)
    else:
        study.refuse("estimate", "is required: the interval of an η² says too little")
    source, se = _standard_error(study, measure, y, typed)
    return Study.of(source + study.suffix, scaled, y, se, signed=scaled.signed)


def _standard_error(
    study: Reported, measure: Measure | None, y: FloatArray, typed: np.ndarray | None
) -> tuple[str, FloatArray]:
    """From the first source that is present, with that source's name."""
    scaled = measure or MEASURES["raw"]
    if study.has("se"):
        if not scaled.transformed:
            return "se", study.number("se")
        study.given.warn(SE_IGNORED)
    if scaled.signed and (typed is not None or study.has("ci_lower") or study.has("ci_upper")):
        names = ("ci_lower", "estimate") if typed is None else ("statistic", "statistic")
        return names[0], _se_from_limits(study, y, *_limits(study, measure, typed), names[1])
    if study.has_size and (se := _se_from_size(study, scaled, y)) is not None:
        return "n", se
    if study.has("statistic"):
        statistic = study.given.value(f"statistic{study.suffix}")
        if statistic["form"][0] == "interval":
            agrees = statistic["value"] == study.number("estimate")
            study.require(agrees, "statistic", f"has another estimate than estimate{study.suffix}")
            return _standard_error(study, measure, y, statistic)
        if statistic["form"][0] == "r":
            study.refuse("statistic", "is a correlation, not a test: send t, F, χ2 or z")
        return "statistic", _se_from_test(study, y, Value("statistic", statistic["value"]))
    if study.has("z"):
        return "z", _se_from_test(study, y, Value("z", study.number("z")))
    if study.has("p"):
        z, _ = study.z_from_p(lacking="usable standard error or interval for its estimate")
        return "p", _se_from_test(study, y, Value("p", z))
    return study.refuse("se", _why_no_standard_error(study, scaled))


def _on_scale(study: Reported, measure: Measure, reported: Value) -> FloatArray:
    y = effects.to_scale(reported.values, measure.name)
    if measure.transformed:
        message = f"must be {measure.valid}, as the effect type is {measure.name}"
        study.require(np.isfinite(y), reported.field, message)
    return y


def _limits(
    study: Reported, measure: Measure | None, typed: np.ndarray | None
) -> tuple[FloatArray, FloatArray]:
    if typed is not None:
        low, high = Value("statistic", typed["lower"]), Value("statistic", typed["upper"])
    else:
        for name in ("ci_lower", "ci_upper"):
            if not study.has(name):
                study.refuse(name, "is required with the other limit: send both, or neither")
        low, high = (Value(name, study.number(name)) for name in ("ci_lower", "ci_upper"))
    study.require(low.values < high.values, low.field, "must have its lower limit below the upper")
    if measure is None:
        study.given.require(
            low.values <= 0,
            study.setting("effect_type"),
            f"is required: the {study.role}'s interval is wholly positive, so it may be that of "
            "a ratio. Send odds_ratio, risk_ratio or hazard_ratio, or raw for a difference",
        )
        return low.values, high.values
    return _on_scale(study, measure, low), _on_scale(study, measure, high)


def _se_from_limits(
    study: Reported, y: FloatArray, lower: FloatArray, upper: FloatArray, blame: str
) -> FloatArray:
    study.require((lower <= y) & (y <= upper), blame, "lies outside its confidence interval")
    study.given.warn(ASYMMETRIC, np.abs(y - (lower + upper) / 2) > _OFF_CENTRE * (upper - lower))
    level = study.given.number(study.setting("ci_level"))
    return effects.se_from_interval(lower, upper, np.where(level < 1, level, level / 100))


def _se_from_size(study: Reported, measure: Measure, y: FloatArray) -> FloatArray | None:
    if measure.scale == "fisher_z":
        return effects.se_fisher_z(study.size(least=4))
    if measure.scale == "smd":
        return effects.se_smd(y, *study.groups_or_halves(study.size(least=4)))
    if measure.scale == "smd_paired":
        return effects.se_smd(y, study.pairs())
    return None


def _se_from_test(study: Reported, y: FloatArray, test: Value) -> FloatArray:
    instead = f"send se{study.suffix} or the interval"
    message = f"gives no standard error, as it stands for a test statistic of 0: {instead}"
    study.require(test.values != 0, test.field, message)
    message = f"is a null effect, so no test can tell its standard error: {instead}"
    study.require(y != 0, "estimate", message)
    return np.abs(y / test.values)


def _why_no_standard_error(study: Reported, measure: Measure) -> str:
    sources = ["its confidence interval"] if measure.signed else []
    if measure.scale in ("fisher_z", "smd", "smd_paired"):
        sources.append(f"n{study.suffix}")
    others = f"{', '.join(sources)}, a test statistic or an exact p-value"
    if measure.transformed and study.has("se"):
        return (
            f"could belong to the {measure.name} or to its transform: send both on the "
            f"{measure.scale} scale with that effect type, or send {others}"
        )
    if measure.transformed:
        return f"cannot be derived for the {study.role}'s {measure.name}: send {others}"
    hint = "; a sample size alone does not give it" if study.has_size else ""
    return f"is required with the {study.role}'s estimate, or else {others}{hint}"

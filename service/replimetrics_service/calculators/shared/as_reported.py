"""Options that are stated in the original's own measure, such as a hazard ratio of 1.3."""

from typing import Annotated

import numpy as np
from pydantic import Field

from replimetrics.effects import MEASURES, Measure, from_scale, to_scale
from replimetrics.typing import FloatArray

from ...engine.calculator import Columns
from ...engine.given import Given
from ...engine.schema import Input, OfStudy, Output
from ...studies.kinds import EffectType
from ...studies.reading import SCALE_CONVERTED
from ...studies.study import Reported, Study

_AS_THEY_ARE = "raw", "smd", "smd_paired"
"""The scales on which a value means the same in every measure."""


class ReportedAsField(Input):
    reported_as: Annotated[str | None, EffectType(), OfStudy] = Field(
        None,
        description="Only for an earlier answer sent back: the measure in which its original was "
        "reported, if no `effect_type` says so.",
    )


class ReportedPrediction(Output):
    reported_as: str = Field(description="The measure in which the original was reported.")
    reported_prediction_lower: float = Field(description="`prediction_lower` in that measure.")
    reported_prediction_upper: float = Field(description="`prediction_upper` in that measure.")


def is_converted(given: Given, scale: str) -> bool:
    """Whether a study that has been read was brought to ``scale`` from another one."""
    if not given.has("scale"):
        return SCALE_CONVERTED.code in given.warnings
    stated = (_stated(given, suffix) for suffix in ("_o", "_r"))
    return any(measure.scale != scale for measure in stated if measure)


def reported_measure(given: Given, original: Study) -> Measure | None:
    """The original's measure. None if it has only a z-value, was converted, or is not known."""
    if original.scale == "z" or is_converted(given, original.scale):
        return None
    stated = _stated(given, "_o")
    if stated and stated.scale == original.scale:
        return stated
    if not given.has("scale"):
        return original.measure
    if given.peek("reported_as") and (earlier := MEASURES.get(given.choice("reported_as"))):
        return earlier if earlier.scale == original.scale else None
    return original.measure if original.scale in _AS_THEY_ARE else None


def read_as_reported(given: Given, name: str, original: Study) -> FloatArray:
    """The field ``name``, transformed as the original's estimate is."""
    measure = reported_measure(given, original)
    if measure is None:
        given.refuse(name, _why_no_measure(given, original.scale))
    value = to_scale(given.number(name), measure.name)
    message = f"must be {measure.valid}, as the original's effect type is {measure.name}"
    given.require(np.isfinite(value), name, message)
    return value


def in_measure(measure: Measure | None, effect: FloatArray) -> FloatArray | None:
    """An effect on the analysis scale, as it is reported."""
    if measure is None:
        return None
    # An η² has no sign, so it cannot show an effect the other way.
    expressible = np.isfinite(effect) & (measure.signed | (effect >= 0))
    return np.where(expressible, from_scale(effect, measure.name), np.nan)


def reported_prediction(
    given: Given, original: Study, lower: FloatArray, upper: FloatArray
) -> Columns:
    """The results of :class:`ReportedPrediction`."""
    measure = reported_measure(given, original)
    return {
        "reported_as": measure.name if measure else None,
        "reported_prediction_lower": in_measure(measure, lower),
        "reported_prediction_upper": in_measure(measure, upper),
    }


def _stated(given: Given, suffix: str) -> Measure | None:
    study = Reported(given, suffix)
    return study.measure() if given.peek(study.setting("effect_type")) else None


def _why_no_measure(given: Given, scale: str) -> str:
    if scale == "z":
        return "needs estimates, and a study has only a z-value or a p-value"
    if is_converted(given, scale):
        return "needs both studies in one measure, and one of these had to be converted"
    names = " or ".join(name for name, measure in MEASURES.items() if measure.scale == scale)
    return (
        f"is in the original's measure, which scale {scale} leaves open: send effect_type {names}"
    )

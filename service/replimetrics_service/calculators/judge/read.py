"""How one reported result is read, and what it is in another measure."""

from typing import Literal

import numpy as np
from pydantic import Field

from replimetrics import effects
from replimetrics.effects import MEASURES, Measure
from replimetrics.typing import FloatArray

from ...engine.calculator import Columns, calculator
from ...engine.given import Given, Refusal
from ...engine.schema import Output
from ...studies.conversion import convert
from ...studies.fields import Scale, StudyFields
from ...studies.one_study import read_study
from ...studies.reading import require_estimate, size_of
from ...studies.source import SourceName
from ...studies.study import CONVERTIBLE, Reported, Study
from ..shared.groups import JUDGE
from .read_words import READ

_Z_95 = effects.z_from_p(0.05, sides=2).item()


class ReadInput(StudyFields):
    convert_to: Literal["d", "r", "odds_ratio"] | None = Field(
        None, description="A measure to give the result in, if not the reported one."
    )


class ReadOutput(Output):
    effect_type: str = Field(description="The measure; null if there is only a z-value.")
    scale: Scale = Field(description="The analysis scale; `z` if there is only a z-value.")
    estimate: float = Field(description="The estimate, on `scale`.")
    se: float = Field(description="Its standard error, on `scale`.")
    z: float = Field(description="The z-value: the estimate over its standard error.")
    p_two_sided: float = Field(description="The two-sided p-value of `z`.")
    n: float = Field(description="The sample size that was reported, or that the test implies.")
    se_from: SourceName = Field(description="What gave the precision.")
    reported_estimate: float = Field(description="The estimate, in the measure of `effect_type`.")
    reported_lower: float = Field(description="Its lower 95% limit, from the standard error.")
    reported_upper: float = Field(description="Its upper 95% limit, from the standard error.")
    signed: bool = Field(
        description="Whether the result has a direction. F, χ², η² and two-sided p-values do not."
    )


@calculator(
    "read",
    ReadInput,
    ReadOutput,
    group=JUDGE,
    words=READ,
    example={"statistic": "HR 0.74 (95% CI 0.58–0.94)"},
)
def read(given: Given) -> Columns:
    """How is this result read?

    One study, as it is printed or in fields, on the scale on which every other route analyses it.
    With `convert_to` it converts between Cohen's d, r and the odds ratio.
    """
    fields = Reported(given, "")
    study = read_study(fields, omnibus=True)
    measure = _measure(fields, study)
    if given.has("convert_to"):
        measure = MEASURES[given.choice("convert_to")]
        require_estimate(given, study)
        message = (
            f"cannot be reached from the scale {study.scale}: only d, r and odds ratios convert"
        )
        given.require(study.scale in CONVERTIBLE, "convert_to", message)
        convert(fields, study, measure)
    return {
        "effect_type": measure.name if measure else None,
        "scale": study.scale,
        "estimate": study.estimate,
        "se": study.se,
        "z": study.z,
        "p_two_sided": effects.p_from_z(study.z, sides=2),
        "n": _size(fields, study),
        "se_from": study.se_from,
        **(_as_reported(study, measure) if measure else {}),
        "signed": study.signed,
    }


def _measure(fields: Reported, study: Study) -> Measure | None:
    """An answer that is sent back keeps the measure that it names."""
    named = fields.measure() if fields.given.has("scale") else None
    return named if named and named.scale == study.scale else study.measure


def _size(fields: Reported, study: Study) -> FloatArray | None:
    """A size that gave no precision is no reason to refuse the row."""
    quiet = fields.only(np.zeros(fields.given.size, dtype=bool))
    try:
        return size_of(quiet, study)
    except Refusal:
        return study.implied_n


def _as_reported(study: Study, measure: Measure) -> Columns:
    lower, upper = study.estimate - _Z_95 * study.se, study.estimate + _Z_95 * study.se
    values = {"estimate": study.estimate, "lower": lower, "upper": upper}
    if not measure.signed:
        values["lower"] = np.maximum(lower, 0)
    return {f"reported_{k}": effects.from_scale(y, measure.name) for k, y in values.items()}

"""Fields and rules that the calculators of further evidence, and of several studies, share."""

from typing import Annotated

from pydantic import Field

from replimetrics._numerics.arrays import FloatArray

from ..engine.fields import StandardError, require_c, require_z
from ..engine.given import Given
from ..engine.schema import Input, Output
from ..studies.fields import Scale

BfThreshold = Annotated[
    float, Field(ge=1, description="The odds that count as enough evidence, such as 3 or 10.")
]
OriginalEstimate = Annotated[
    float,
    Field(
        description="The original's estimate, on a scale where it is about normal and 0 is no "
        "effect: a ratio as its logarithm, a correlation as Fisher's z."
    ),
]
OriginalSe = Annotated[StandardError, Field(description="Standard error of `estimate_o`.")]
ReplicationEstimate = Annotated[
    float | None, Field(description="The replication's estimate, once it is known.")
]


class OriginalOnScale(Input):
    estimate_o: OriginalEstimate
    se_o: OriginalSe


class OnAnalysisScale(Output):
    analysis_scale: Scale = Field(
        description="The scale of the effects here: a ratio is a logarithm, a correlation is "
        "Fisher's z."
    )


def read_original_on_scale(given: Given) -> tuple[FloatArray, FloatArray]:
    """The estimate and standard error of :class:`OriginalOnScale`."""
    estimate, se = given.number("estimate_o"), given.number("se_o")
    require_z(given, estimate / se, "se_o")
    return estimate, se


def read_replication_on_scale(given: Given, se_o: FloatArray) -> tuple[FloatArray, FloatArray]:
    """A :data:`ReplicationEstimate`, NaN if it was not sent, and ``se_r``."""
    se = given.number("se_r")
    require_c(given, (se_o / se) ** 2, "se_r")
    if given.has("estimate_r"):
        require_z(given, given.number("estimate_r") / se, "se_r")
    return given.number_or_nan("estimate_r"), se

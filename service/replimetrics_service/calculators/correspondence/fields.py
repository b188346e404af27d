"""The fields that both design routes for correspondence share."""

from pydantic import Field

from replimetrics.typing import FloatArray

from ...engine.given import Given
from ...engine.schema import Input
from ..shared.fields import Alternative, Level, SidedAlpha, sided_alpha

LARGEST_EFFECT = 1e100


class CorrespondenceFields(Input):
    margin: float | None = Field(
        None, gt=0, le=LARGEST_EFFECT, description="The largest difference that does not matter."
    )
    magnitude: float = Field(
        0,
        ge=-LARGEST_EFFECT,
        le=LARGEST_EFFECT,
        description="The threshold that both estimates should reach, or both miss.",
    )
    alpha: SidedAlpha = Field(
        None, description="Significance level of each study: 0.05 by default, 0.025 if one-sided."
    )
    alternative: Alternative = Field(
        "two_sided", description="With `one_sided`, `alpha` is half the two-sided level."
    )
    alpha_correspondence: Level = Field(
        0.05, description="Level of the difference test and of the equivalence test."
    )


def two_sided_alpha(given: Given) -> FloatArray:
    alpha, sides = sided_alpha(given)
    return alpha * 2 / sides

"""The fields for a test's level, sides and direction, which many calculators share."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from replimetrics.criteria import DEFAULT_ALPHA, SIDES
from replimetrics.typing import BoolArray, FloatArray

from ...engine.given import Given
from ...engine.schema import Output

ALPHA_MIN = 1e-12

Probability = Annotated[float, Field(gt=0, lt=1)]
Level = Annotated[float, Field(ge=ALPHA_MIN, lt=0.5)]
"""The level of a test, in (0, 0.5)."""

OneSidedAlpha = Annotated[Level, Field(description="One-sided significance level of each study.")]
SidedAlpha = Annotated[
    float | None,
    Field(
        ge=ALPHA_MIN,
        lt=1,
        description="Significance level of each study: 0.025 by default, or 0.05 if two-sided.",
    ),
]
Alternative = Annotated[
    Literal["one_sided", "two_sided"],
    Field(description="Whether the tests, and `alpha`, are one-sided or two-sided."),
]
Direction = Annotated[
    Literal["original", "positive", "negative"],
    Field(
        description="Direction of the one-sided tests: that of the original's estimate, or one "
        "fixed beforehand. For a ratio, `negative` means below 1."
    ),
]


class Achievable(Output):
    """The start of the answer to a question that may have none."""

    achievable: bool = Field(description="Whether the question has an answer.")
    reason: str = Field(description="Why it has none, or what is unusual about it.")


def verdict(holds: BoolArray, basis: FloatArray) -> FloatArray:
    """A yes or no that is null where the number that it rests on is."""
    return np.where(np.isnan(basis), np.nan, holds)


def sided_alpha(given: Given) -> tuple[FloatArray, int]:
    """A :data:`SidedAlpha`, and its number of sides by ``alternative``."""
    sides = SIDES[given.choice("alternative")]
    alpha = given.number("alpha", default=sides * DEFAULT_ALPHA)
    if sides == 1:
        given.require(alpha < 0.5, "alpha", "must be below 0.5 in a one-sided test")
    return alpha, sides

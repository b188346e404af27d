"""Fields and bounds that many calculators share."""

from typing import Annotated, Literal

from pydantic import Field

from replimetrics._criteria import DEFAULT_ALPHA, SIDES
from replimetrics._numerics.arrays import FloatArray

from .given import Given
from .schema import Output

JUDGE = "Judge a pair"
DESIGN = "Design for a criterion"
CORRESPONDENCE = "Design for correspondence"
PLAN = "Design for a goal"
MULTI = "Several replications"
EVIDENCE = "More evidence"
REPORTS = "Reports and plots"
GROUPS = (JUDGE, DESIGN, CORRESPONDENCE, PLAN, MULTI, EVIDENCE, REPORTS)

Z_MAX = 1e6
C_MIN, C_MAX = 1e-12, 1e12
SE_MIN, SE_MAX = 1e-100, 1e100
ALPHA_MIN = 1e-12
SIZE_MAX = 10**12

ZValue = Annotated[float, Field(ge=-Z_MAX, le=Z_MAX)]
VarianceRatio = Annotated[float, Field(ge=C_MIN, le=C_MAX)]
StandardError = Annotated[float, Field(ge=SE_MIN, le=SE_MAX)]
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


def sided_alpha(given: Given) -> tuple[FloatArray, int]:
    """A :data:`SidedAlpha`, and its number of sides by ``alternative``."""
    sides = SIDES[given.choice("alternative")]
    alpha = given.number("alpha", default=sides * DEFAULT_ALPHA)
    if sides == 1:
        given.require(alpha < 0.5, "alpha", "must be below 0.5 in a one-sided test")
    return alpha, sides


def require_z(given: Given, z: FloatArray, field: str) -> None:
    """Refuse a derived z-value that is out of range, blaming ``field``."""
    given.require(abs(z) <= Z_MAX, field, "gives a z-value beyond ±1e6: check its units")


def require_c(given: Given, c: FloatArray, field: str) -> None:
    """Refuse a derived variance ratio that is out of range, blaming ``field``."""
    message = "gives a variance ratio c outside [1e-12, 1e12]: check that the units agree"
    given.require((c >= C_MIN) & (c <= C_MAX), field, message)

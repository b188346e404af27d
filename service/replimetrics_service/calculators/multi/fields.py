"""Reading an original and a list of replications."""

from typing import Annotated

import numpy as np
from pydantic import Field

from replimetrics.typing import FloatArray

from ...engine.given import Given
from ...engine.schema import Input
from ...studies.bounds import StandardError, require_c, require_z

OriginalEstimate = Annotated[
    float,
    Field(
        description="The original's estimate, on a scale where it is about normal and 0 is no "
        "effect: a ratio as its logarithm, a correlation as Fisher's z."
    ),
]
OriginalSe = Annotated[StandardError, Field(description="Standard error of `estimate_o`.")]


class OriginalOnScale(Input):
    estimate_o: OriginalEstimate
    se_o: OriginalSe


def read_estimates(given: Given) -> tuple[FloatArray, FloatArray]:
    """The estimates and standard errors, one study a column, the original first."""
    estimate_o, se_o = given.number("estimate_o"), given.number("se_o")
    require_z(given, estimate_o / se_o, "se_o")
    if not (given.has("estimate_r") or given.has("se_r")):
        return estimate_o[:, None], se_o[:, None]
    estimate_r, se_r = given.numbers("estimate_r"), given.numbers("se_r")
    if estimate_r.shape != se_r.shape:
        lengths = f"{estimate_r.shape[1]}, not {se_r.shape[1]}"
        given.refuse("se_r", f"must have as many items as estimate_r: {lengths}")
    require_z(given, np.abs(estimate_r / se_r).max(axis=1), "se_r")
    for extreme in se_r.min(axis=1), se_r.max(axis=1):
        require_c(given, (se_o / extreme) ** 2, "se_r")
    return np.column_stack([estimate_o, estimate_r]), np.column_stack([se_o, se_r])

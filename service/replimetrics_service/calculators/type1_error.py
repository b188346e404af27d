import numpy as np
from pydantic import Field

from replimetrics._design import boundary, error_rates

from ..engine.calculator import Columns, calculator
from ..engine.fields import DESIGN
from ..engine.given import Given
from ..engine.schema import Output
from ..studies.reading import has_original
from ._criterion import (
    CriterionFields,
    DirectedOriginalFields,
    PlannedSizeFields,
    read_criterion,
    read_directed_original,
    read_planned_c,
)


class Type1ErrorInput(CriterionFields, PlannedSizeFields, DirectedOriginalFields):
    needs = ()


class Type1ErrorOutput(Output):
    overall: float = Field(description="The probability of success if both effects are null.")
    partial_bound: float = Field(description="A bound on it if only one of them is null.")
    conditional_type1_error: float = Field(
        description="The probability of success, given the original, if the effect is null."
    )


@calculator(
    "type1-error",
    Type1ErrorInput,
    Type1ErrorOutput,
    group=DESIGN,
    example={"z_o": 2.8, "c": 2},
    slow=True,
    max_rows=100_000,
)
def type1_error(given: Given) -> Columns:
    """How often does a criterion succeed when there is no effect?"""
    criterion = read_criterion(given)
    original, z_o = read_directed_original(given, criterion) if has_original(given) else (None,) * 2
    free_of_c = criterion.controls_overall_error and not criterion.level_uses_c and z_o is None
    c = read_planned_c(given, original, needed=criterion.uses_c and not free_of_c)
    c = np.where(np.isnan(c), 1.0, c)  # where none is needed, any will do
    criterion = criterion.at(c)
    conditional = None if z_o is None else boundary.conditional_type1_error(criterion, z_o, c)
    return {
        "overall": error_rates.overall_type1_error(criterion, c),
        "partial_bound": boundary.partial_type1_error(criterion, c),
        "conditional_type1_error": conditional,
    }

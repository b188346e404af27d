from pydantic import Field

from replimetrics._design import boundary

from ..engine.calculator import Columns, calculator
from ..engine.fields import DESIGN
from ..engine.given import Given
from ..engine.schema import Output
from ._criterion import (
    CriterionFields,
    DesignPriorFields,
    DirectedOriginalFields,
    PlannedSizeFields,
    read_criterion,
    read_design_prior,
    read_directed_original,
    read_planned_c,
)


class PowerInput(DesignPriorFields, CriterionFields, PlannedSizeFields, DirectedOriginalFields):
    pass


class PowerOutput(Output):
    power: float = Field(description="The probability of success, in the tested direction.")


@calculator("power", PowerInput, PowerOutput, group=DESIGN, example={"z_o": 2.8, "c": 2})
def power(given: Given) -> Columns:
    """How likely is a replication of this size to succeed?"""
    criterion = read_criterion(given)
    original, z_o = read_directed_original(given, criterion)
    c = read_planned_c(given, original, needed=True)
    return {"power": boundary.power(criterion, z_o, c, read_design_prior(given, z_o))}

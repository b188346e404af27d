"""The power of a replication of a given size."""

from pydantic import Field

import replimetrics

from ...engine.calculator import Columns, calculator
from ...engine.given import Given
from ...engine.schema import Output
from ..shared.criterion import (
    CriterionFields,
    DesignPriorFields,
    DirectedOriginalFields,
    PlannedSizeFields,
    read_criterion,
    read_design_prior,
    read_directed_original,
    read_planned_c,
)
from ..shared.groups import DESIGN


class PowerInput(DesignPriorFields, CriterionFields, PlannedSizeFields, DirectedOriginalFields):
    pass


class PowerOutput(Output):
    power: float = Field(description="The probability of success, in the tested direction.")


@calculator("power", PowerInput, PowerOutput, group=DESIGN, example={"z_o": 2.8, "c": 2})
def power(given: Given) -> Columns:
    """How likely is a replication of this size to succeed?"""
    criterion = read_criterion(given)
    original, test = read_directed_original(given, criterion)
    c = read_planned_c(given, original, needed=True)
    return {"power": replimetrics.power(original.z, c, **read_design_prior(given), **test)}

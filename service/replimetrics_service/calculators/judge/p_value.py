"""The p-value and verdict of one success criterion."""

import numpy as np
from pydantic import Field

from replimetrics import criteria

from ...engine.calculator import Columns, calculator
from ...engine.given import Given
from ...engine.schema import Output
from ...studies.fields import PairFields
from ...studies.reading import read_pair
from ..shared.cautions import warn_of_hollow_success
from ..shared.criterion import CriterionFields, read_criterion, read_direction
from ..shared.fields import Direction
from ..shared.groups import JUDGE


class PValueInput(CriterionFields, PairFields):
    direction: Direction = "original"


class PValueOutput(Output):
    p: float = Field(description="The criterion's p-value.")
    log10_p: float = Field(description="Its logarithm, finite where `p` underflows to 0.")
    level: float = Field(description="What `p` is judged at: alpha, or alpha squared.")
    success: bool = Field(description="Whether `p` is at or below `level`.")
    p_alpha_scale: float = Field(
        description="`p` on the scale of alpha: the one to show beside other criteria."
    )
    p_limit: float = Field(
        description="For `sceptical_controlled`: the p-value as c grows without bound."
    )


@calculator(
    "p-value", PValueInput, PValueOutput, group=JUDGE, example={"z_o": 2.8, "z_r": 2.1, "c": 2}
)
def p_value(given: Given) -> Columns:
    """Did the study replicate, by one criterion?"""
    criterion = read_criterion(given)
    pair = read_pair(given, needs_c=criterion.uses_c)
    direction = read_direction(given, pair.o, criterion.sides)
    c = pair.c if criterion.uses_c else None
    found = criteria.verdict(pair.o.z, pair.r.z, c, direction=direction, method=criterion)
    z_o, z_r = criterion.directed(direction, pair.o.z, pair.r.z)
    warn_of_hollow_success(given, found.success, pair, z_r)
    return {
        "p": found.p,
        "log10_p": found.log_p / np.log(10),
        "level": found.level,
        "success": found.success,
        "p_alpha_scale": found.p_alpha_scale,
        "p_limit": criterion.p_limit(z_o, z_r),
    }

import numpy as np
from pydantic import Field

from replimetrics._criteria.base import meets

from ..engine.calculator import Columns, calculator
from ..engine.fields import JUDGE, Direction
from ..engine.given import Given
from ..engine.schema import Output
from ..studies.fields import PairFields
from ..studies.reading import read_pair
from ._cautions import warn_of_hollow_success
from ._criterion import CriterionFields, read_criterion, read_direction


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
    z_o, z_r = criterion.directed(
        read_direction(given, pair.o, criterion.sides), pair.o.z, pair.r.z
    )
    log_p = criterion.log_p(z_o, z_r, pair.c)
    success = meets(log_p, criterion.level)
    warn_of_hollow_success(given, success, pair, z_r)
    return {
        "p": np.exp(log_p),
        "log10_p": log_p / np.log(10),
        "level": criterion.level,
        "success": success,
        "p_alpha_scale": np.exp(log_p / criterion.level_exponent),
        "p_limit": criterion.p_limit(z_o, z_r),
    }

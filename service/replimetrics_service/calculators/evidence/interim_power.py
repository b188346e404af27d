"""The power of a replication that is under way."""

from pydantic import Field

import replimetrics

from ...engine.calculator import Columns, calculator
from ...engine.given import Given
from ...engine.schema import Input, Output
from ...studies.bounds import VarianceRatio, ZValue
from ..shared.fields import Alternative, Probability, SidedAlpha, sided_alpha
from ..shared.groups import EVIDENCE
from .words import INTERIM_POWER


class InterimPowerInput(Input):
    z_o: ZValue = Field(description="The original's z-value, with its sign.")
    z_interim: ZValue = Field(description="The z-value of the replication so far, with its sign.")
    c: VarianceRatio = Field(
        description="Relative sample size of the complete replication, about n_r/n_o."
    )
    fraction: Probability = Field(description="The share of the replication observed so far.")
    alpha: SidedAlpha = None
    alternative: Alternative = "one_sided"
    shrinkage: float = Field(
        0, ge=0, lt=1, description="The share of the original effect that is expected to vanish."
    )


class InterimPowerOutput(Output):
    z_remaining_min: float = Field(
        description="The z-value that the data still to come need, in the original's direction."
    )
    power_conditional: float = Field(description="The power if the original's estimate is true.")
    power_informed_predictive: float = Field(
        description="The power given the original and the interim data."
    )
    power_predictive: float = Field(description="The power given the interim data alone.")


@calculator(
    "interim-power",
    InterimPowerInput,
    InterimPowerOutput,
    group=EVIDENCE,
    words=INTERIM_POWER,
    example={"z_o": 2.8, "z_interim": 1.1, "c": 2, "fraction": 0.4},
)
def interim_power(given: Given) -> Columns:
    """Given the data so far, how likely is the replication to end significant?

    Only the original's direction counts, and the final test is not adjusted for the interim look.
    """
    found = replimetrics.interim_power(
        *(given.number(name) for name in ("z_o", "z_interim", "c", "fraction")),
        shrinkage=given.number("shrinkage"),
        alpha=sided_alpha(given)[0],
        alternative=given.value("alternative"),
    )
    return found._asdict()

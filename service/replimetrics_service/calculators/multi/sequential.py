"""Whether to stop after a replication, or to run another."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

import replimetrics
from replimetrics.criteria import DEFAULT_ALPHA, tested_sign
from replimetrics.effects import p_from_z
from replimetrics.multi import DECISIONS, MAX_ALPHA
from replimetrics.typing import FloatArray

from ...engine.calculator import Columns, calculator
from ...engine.given import Given
from ...engine.notices import Notice
from ...engine.schema import Input, Output
from ...studies.bounds import StandardError
from ...studies.fields import PSides
from ...studies.kinds import PValue
from ..shared.fields import ALPHA_MIN, Direction
from ..shared.groups import MULTI
from .fields import OriginalEstimate, OriginalSe, read_estimates

AFTER_STOP = Notice(
    "study_after_stop", "The procedure had ended before the last study, which was not counted."
)
_P_VALUES = "p_o", "p_r"
_ESTIMATES = "estimate_o", "se_o", "estimate_r", "se_r"

OneSidedP = Annotated[float, PValue()]


class SequentialInput(Input):
    alpha: float = Field(
        DEFAULT_ALPHA,
        ge=ALPHA_MIN,
        le=MAX_ALPHA,
        description="One-sided level; the overall type-I error is its square.",
    )
    spending: float = Field(
        0.5,
        ge=0,
        le=1,
        description="The share of that error to spend after the first replication. Choose it "
        "before any replication is seen.",
    )
    p_o: OneSidedP | None = Field(None, description="The original's one-sided p-value.")
    p_r: list[OneSidedP] | None = Field(
        None, max_length=2, description="The replications' one-sided p-values, in the order run."
    )
    p_sides: PSides = Field(None, description="Needed with p-values, and must be 1.")
    estimate_o: OriginalEstimate | None = None
    se_o: OriginalSe | None = None
    estimate_r: list[float] | None = Field(
        None, max_length=2, description="The replications' estimates, in the order run."
    )
    se_r: list[StandardError] | None = Field(
        None, max_length=2, description="Their standard errors."
    )
    direction: Direction = "original"


class SequentialOutput(Output):
    level: float = Field(description="Alpha squared, the overall type-I error.")
    budget_2: float = Field(description="The largest sum of two p-values that succeeds.")
    budget_3: float = Field(description="The largest sum of three p-values that succeeds.")
    decision: Literal[DECISIONS] = Field(  # type: ignore[valid-type]
        description="Run another replication, or stop with success, or stop without."
    )
    p_sum: float = Field(description="The last sum of p-values that was looked at.")
    n_replications_used: int = Field(description="The number of replications in that sum.")
    next_level: float = Field(
        description="The one-sided p-value at or below which the next study brings success: plan "
        "it with this as alpha."
    )
    next_futility: float = Field(
        description="The first replication's p-value from which a second is pointless."
    )


@calculator(
    "multi/sequential",
    SequentialInput,
    SequentialOutput,
    group=MULTI,
    example={"p_o": 0.01, "p_r": [0.06], "p_sides": 1},
)
def multi_sequential(given: Given) -> Columns:
    """Can I stop, or do I need another replication, and at which level?

    Edgington's sum of p-values with alpha spending, for up to two replications that are run one
    after the other. Send p-values or estimates; with no study the answer is the budgets.
    """
    p, alpha = _read_p_values(given), given.number("alpha")
    step = replimetrics.sequential_decision(p, alpha=alpha, spending=given.number("spending"))
    given.warn(AFTER_STOP, step.n_replications_used < p.shape[1] - 1)
    return {"level": alpha**2, **step._asdict()}


def _read_p_values(given: Given) -> FloatArray:
    """One study a column, the original first."""
    p_value, estimate = (next(filter(given.has, names), None) for names in (_P_VALUES, _ESTIMATES))
    if p_value and estimate:
        given.refuse(estimate, f"cannot be mixed with {p_value}: send p-values or estimates")
    if estimate:
        y, se = read_estimates(given)
        return p_from_z(tested_sign(y[:, :1], given.choice("direction")) * y / se)
    if not p_value:
        return np.empty((given.size, 0))
    if not given.has("p_o"):
        given.refuse("p_o", "is required with p_r: the sum starts with the original")
    if not given.has("p_sides") or given.value("p_sides") != 1:
        given.refuse(
            "p_sides",
            "must be sent as 1: a two-sided p-value has no direction. Send one-sided p-values, "
            "all for the same direction, or the estimates",
        )
    return np.column_stack([given.value(name) for name in _P_VALUES if given.has(name)])

"""The sample size, or the power, of a t-test."""

from typing import Any

import numpy as np
from pydantic import Field

from replimetrics import plan_t_test
from replimetrics._numerics.arrays import FloatArray
from replimetrics._numerics.normal import normal_noncentrality
from replimetrics._planning.options import GROUPS, tail_level
from replimetrics._planning.plan import MAX_N

from ..engine.calculator import Columns, calculator
from ..engine.fields import PLAN
from ..engine.given import Given, explain
from ..engine.schema import Input
from . import _planning as shared
from ._planning import Alpha, Alternative, Design, Effect, Power, ReverseSize, Sized


class PlanTTestInput(Input):
    effect_size: Effect = Field(description="The true standardised effect to plan for: Cohen's d.")
    power: Power = 0.8
    n_per_group: ReverseSize = None
    design: Design = "independent"
    alpha: Alpha = 0.05
    alternative: Alternative = "two_sided"


class PlanTTestOutput(Sized):
    achieved_power: float = Field(description="Probability of a significant result at this size.")
    power_same_sign: float = Field(
        description="Probability of a significant result in the effect's own direction."
    )


@calculator(
    "plan/t-test",
    PlanTTestInput,
    PlanTTestOutput,
    group=PLAN,
    example={"effect_size": 0.61, "power": 0.8},
    slow=True,
    max_rows=200_000,
)
def t_test(given: Given) -> Columns:
    """How many participants does a t-test need to detect an effect of a given size?

    Classical power analysis. Published effects tend to be too large: to plan from one, see
    `plan/safeguard` and `plan/bias-corrected`.
    """
    effect = given.number("effect_size")
    test: dict[str, Any] = {name: given.value(name) for name in ("design", "alpha", "alternative")}
    known = shared.power_or_size(given, test["alpha"])
    plan = plan_t_test(effect, **known, **test)
    shared.warn_if_large(given, effect)
    reason = explain(
        ~plan.achievable,
        shared.NO_SIZE + " has this power for an effect of {effect:g}: plan for one at least "
        "{least:.3g} in size, or use plan/equivalence to show that it is negligible.",
        effect=effect,
        least=shared.rounded_up(_least_detectable(known.get("power", np.nan), **test)),
    )
    return shared.results(plan, "achieved_power", "power_same_sign") | {"reason": reason}


def _least_detectable(
    power: FloatArray, *, design: str, alpha: FloatArray, alternative: str
) -> FloatArray:
    """The effect that the largest study detects. At that size t is normal."""
    ncp = normal_noncentrality(tail_level(alpha, alternative), power)
    return ncp * float(np.sqrt(GROUPS[design] / MAX_N))

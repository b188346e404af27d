"""The small-telescopes test of a replication."""

from typing import Any, Literal

import numpy as np
from pydantic import Field

import replimetrics
from replimetrics.criteria import DEFAULT_ALPHA, is_significant
from replimetrics.planning import GROUPS
from replimetrics.typing import FloatArray

from ...engine.calculator import Columns, calculator
from ...engine.given import Given
from ...engine.marks import unmarked
from ...stored.answers import SAVED
from ...studies.bounds import require_z
from ...studies.fields import PairFields
from ...studies.null_value import null_field
from ...studies.pair import Pair
from ...studies.reading.reported import Reported
from ..shared.fields import Level, OneSidedAlpha, Probability
from ..shared.groups import EVIDENCE
from ..shared.studies import read_pair
from ..shared.verdicts import judged
from .fields import FollowedClaimFields, OnAnalysisScale, read_followed_claim
from .words import SMALL_TELESCOPES

# By significant (row) and too small (column).
_VERDICT = np.array(
    [["inconclusive", "too_small"], ["success", "significant_but_small"]], dtype=object
)
_VERDICTS = {"too_small": ("small_telescopes_p",), "significant_r": ("p_r",), "verdict": ()}
_NORMAL_INSTEAD = "or use design normal, which takes a study in any form"

_Studies = tuple[str, FloatArray, dict[str, FloatArray]]
"""The scale, the null, and the library's keywords for the studies, measured from that null."""


class SmallTelescopesInput(FollowedClaimFields, PairFields):
    design: Literal["normal", "independent", "paired", "one_sample"] = Field(
        "normal",
        description="`normal` takes the pair in any form. The t-tests (`independent` with two "
        "equal groups, `paired`, `one_sample`) take Cohen's d as the estimates, `n_o` and `n_r`.",
    )
    alpha: OneSidedAlpha = DEFAULT_ALPHA
    power_o: Probability = Field(
        1 / 3, description="The original's power for the effect that counts as detectable."
    )
    alpha_telescope: Level = Field(
        0.05, description="One-sided level of the test against the detectable effect."
    )
    power: Probability = Field(0.8, description="The power of that test, for `c_required`.")


class SmallTelescopesOutput(OnAnalysisScale):
    detectable_effect: float = Field(description="The effect for which the original had `power_o`.")
    small_telescopes_p: float = Field(
        description="Small if the effect is below that: it speaks *against* the original."
    )
    too_small: bool = Field(description="Whether that p-value is at most `alpha_telescope`.")
    p_r: float = Field(description="The replication's one-sided p-value against the null.")
    significant_r: bool = Field(description="Whether `p_r` is at most alpha.")
    verdict: Literal["success", "significant_but_small", "too_small", "inconclusive"] = Field(
        description="`significant_r` and `too_small` together: only the first, both, only the "
        "second, or neither."
    )
    rejection_power: float = Field(description="The chance of `too_small` if there is no effect.")
    c_required: float = Field(
        description="The relative sample size at which that chance is `power`, in large samples."
    )


@calculator(
    "small-telescopes",
    SmallTelescopesInput,
    SmallTelescopesOutput,
    group=EVIDENCE,
    words=SMALL_TELESCOPES,
    example={"estimate_o": 0.7, "se_o": 0.3, "estimate_r": 0.05, "se_r": 0.12},
    slow=True,
    max_rows=50_000,
)
def small_telescopes(given: Given) -> Columns:
    """Is the effect too small for the original to have detected it?

    The replication is tested against the effect that would have given the original a power of
    one third. A small p-value speaks against the original.
    """
    design: Any = given.choice("design")
    if design != "normal":
        return _answer(given, design, *_t_tests(given, design))
    return judged(given, read_pair(given, needs_c=True), _by_normal_test, _VERDICTS).results


def _by_normal_test(given: Given, pair: Pair) -> Columns:
    claim = read_followed_claim(given, pair.o, pair.r)
    return _answer(given, "normal", pair.scale, claim.null, _in_units(claim.shifted_pair(pair)))


def _answer(
    given: Given, design: Any, scale: str, null: FloatArray, studies: dict[str, FloatArray]
) -> Columns:
    levels: dict[str, FloatArray] = {}
    for alpha, power in ("alpha", "power_o"), ("alpha_telescope", "power"):
        levels |= {alpha: given.number(alpha), power: given.number(power)}
        message = f"must be above {alpha}, the power that a test has without any effect"
        given.require(levels[power] > levels[alpha] * (1 + 1e-9), power, message)
    found = replimetrics.small_telescopes(design=design, **studies, **levels)
    too_small = is_significant(found.p, levels["alpha_telescope"])
    significant = is_significant(found.p_r, levels["alpha"])
    return {
        "analysis_scale": scale,
        "detectable_effect": None if scale == "z" else null + found.detectable_effect,
        "small_telescopes_p": found.p,
        "too_small": too_small,
        "p_r": found.p_r,
        "significant_r": significant,
        "verdict": _VERDICT[significant.astype(int), too_small.astype(int)],
        "rejection_power": found.rejection_power,
        "c_required": found.c_required,
    }


def _in_units(pair: Pair) -> dict[str, FloatArray]:
    # With z-values alone, all but the detectable effect follows in units of se_o.
    se_o = np.ones_like(pair.c) if pair.scale == "z" else pair.o.se
    se_r = se_o / np.sqrt(pair.c)
    estimates = {"estimate_o": pair.o.z * se_o, "estimate_r": pair.r.z * se_r}
    return {**estimates, "se_o": se_o, "se_r": se_r}


def _t_tests(given: Given, design: str) -> _Studies:
    null = np.zeros(given.size)
    if name := null_field(given):
        message = f"does not go with design {design}: use design normal"
        given.require(unmarked(given.value(name))[0] == 0, name, message)
    for name in filter(given.own, ("same_direction", "c", SAVED)):
        message = f"does not go with design {design}: send signed estimates and sizes"
        given.refuse(name, f"{message}, {_NORMAL_INSTEAD}")
    groups = GROUPS[design]
    studies: dict[str, FloatArray] = {}
    for study in Reported(given, "_o"), Reported(given, "_r"):
        d, n = _t_test(study, groups)
        studies |= {f"estimate{study.suffix}": d, f"n{study.suffix}": n}
    return "smd" if groups == 2 else "smd_paired", null, studies


def _t_test(study: Reported, groups: int) -> tuple[FloatArray, FloatArray]:
    """A study's d and total size."""
    measure = study.measure()
    if measure and measure.name not in (("d",) if groups == 2 else ("d", "dz")):
        message = f"is not the Cohen's d of this t design: send that, {_NORMAL_INSTEAD}"
        study.given.refuse(study.setting("effect_type"), message)
    if groups == 2 and study.has_groups:
        message = f"must equal the other group's size, give or take one, {_NORMAL_INSTEAD}"
        study.require(np.abs(np.subtract(*study.groups())) <= 1, "n1", message)
    d, n = study.number("estimate"), study.size(least=3) if groups == 2 else study.pairs()
    require_z(study.given, d * np.sqrt(n) / groups, f"estimate{study.suffix}")
    return d, n

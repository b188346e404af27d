"""Verdicts on an original and several replications."""

from typing import Any, Literal

import numpy as np
from pydantic import Field, create_model

from replimetrics.criteria import CRITERIA, DEFAULT_ALPHA, tested_sign
from replimetrics.multi import COMBINATION_TITLES, POOLED_CRITERIA, assess_replications

from ...engine.calculator import Columns, calculator
from ...engine.given import Given
from ...engine.notices import Notice
from ...engine.schema import Output
from ...studies.bounds import StandardError, require_c, require_z
from ..shared.cautions import OPPOSITE_SIGN, WEAK_ORIGINAL
from ..shared.claim import require_named_side
from ..shared.criterion import verdict_columns
from ..shared.fields import Direction, OneSidedAlpha
from ..shared.groups import MULTI
from .fields import OriginalOnScale, read_estimates

SIGN_TEST = Notice(
    "harmonic_mean_sign_test",
    "With so many studies the harmonic mean tests succeed whenever all have one sign, however "
    "weak each is.",
)
FEW_REPLICATIONS = Notice(
    "few_replications",
    "The replications differ, and fewer than 10 say little about how much: tau is uncertain, and "
    "the random-effects results and p_orig can be too confident.",
)
_FEW = 10
_METHODS = (*COMBINATION_TITLES, *POOLED_CRITERIA)
_MOST_REPLICATIONS = 1000
_AS_THEY_ARE = "edgington_budget", "n_trials_level", "c", "relative_effect", "p_orig"
_POOLINGS = {"fixed": "Fixed-effect", "random": "Random-effects"}


class MultiAssessInput(OriginalOnScale):
    estimate_r: list[float] = Field(
        min_length=1,
        max_length=_MOST_REPLICATIONS,
        description="The replications' estimates, on the original's scale.",
    )
    se_r: list[StandardError] = Field(
        min_length=1, max_length=_MOST_REPLICATIONS, description="Their standard errors."
    )
    alpha: OneSidedAlpha = DEFAULT_ALPHA
    pooling: Literal["random", "fixed"] = Field(
        "random", description="The pooled replication that the sceptical p-values use."
    )
    direction: Direction = "original"
    null_value: float = Field(0, description="The effect to test against.")
    method: Literal[_METHODS] | None = Field(  # type: ignore[valid-type]
        None, description="The criterion that was chosen beforehand, for `p` and `success`."
    )
    threshold: float | None = Field(
        None,
        description="For `share_beyond`: the effect to exceed in the tested direction, on the "
        "analysis scale. If that direction is negative, 0.2 means below −0.2.",
    )
    tau_margin: StandardError | None = Field(
        None,
        description="For the tests of `q`: the standard deviation of the sites' true effects that "
        "does not matter, on the analysis scale.",
    )


class Studies(Output):
    n_replications: int = Field(description="The number of replications.")
    p_o: float = Field(description="The original's one-sided p-value.")
    p_r: list[float] = Field(description="The replications' one-sided p-values.")
    n_significant_r: int = Field(description="Replications that are significant at alpha.")
    n_same_direction_r: int = Field(description="Replications in the tested direction.")
    level: float = Field(description="Alpha squared, the level of the combined p-values.")
    edgington_sum: float = Field(description="The sum of all the one-sided p-values.")
    edgington_budget: float = Field(description="The largest sum that succeeds.")
    n_trials_level: float = Field(description="The level that `n_trials` asks of every study.")


class Consistency(Output):
    tau2: float = Field(description="Variance of the replications' true effects, by REML.")
    tau: float = Field(description="Its square root.")
    q: float = Field(description="Cochran's heterogeneity statistic of the replications.")
    q_df: int = Field(description="Its degrees of freedom.")
    q_p: float = Field(description="Its p-value: small if the replications differ.")
    i2: float = Field(description="I² from `tau2`, as a fraction.")
    i2_q: float = Field(description="I² from `q`, as a fraction.")
    c: float = Field(description="Variance ratio of the original to the pooled replication.")
    relative_effect: float = Field(description="The pooled replication over the original.")
    p_orig: float = Field(
        description="Two-sided; small if the original is *inconsistent* with the replications."
    )


class TrueEffects(Output):
    tau_lower: float = Field(description="Lower limit of `tau` (Q-profile), at level 1 − 2 alpha.")
    tau_upper: float = Field(description="Upper limit of `tau`. Both limits can be 0.")
    new_site_lower: float = Field(
        description="Lower limit for the true effect of a new site. It needs three replications."
    )
    new_site_upper: float = Field(description="Upper limit for the true effect of a new site.")
    share_beyond: float = Field(description="The share of true effects beyond `threshold`.")
    share_beyond_lower: float = Field(description="A cautious lower limit of that share.")
    share_beyond_upper: float = Field(description="A cautious upper limit of that share.")
    q_ncp: float = Field(description="The noncentrality of `q` if `tau` is `tau_margin`.")
    q_difference_p: float = Field(
        description="Small if the sites' effects differ by more than `tau_margin`."
    )
    q_equivalence_p: float = Field(description="Small if they agree within `tau_margin`.")


class Chosen(Output):
    p: float = Field(description="The p-value of `method`; null if none was chosen.")
    success: bool = Field(description="Its verdict.")


def _repeated_fields() -> dict[str, Any]:
    tests = {name: (title, "`level`") for name, title in COMBINATION_TITLES.items()}
    for name in POOLED_CRITERIA:
        tests[name] = f"{CRITERIA[name].title}, of the pooled replication.", "alpha"
    fields: dict[str, Any] = {}
    for name, (title, level) in tests.items():
        fields[f"{name}_p"] = float, Field(description=f"{title} Judged at {level}.")
        fields[f"{name}_success"] = bool, Field(description=f"Whether `{name}_p` meets {level}.")
    for name, title in _POOLINGS.items():
        descriptions = {
            "estimate": f"{title} estimate from the replications alone.",
            "se": f"Standard error of `{name}_estimate`.",
            "lower": f"Lower limit of `{name}_estimate`, at level 1 − 2 alpha.",
            "upper": f"Upper limit of `{name}_estimate`.",
            "p": f"One-sided p-value of `{name}_estimate`, to be read against alpha.",
        }
        fields |= {f"{name}_{k}": (float, Field(description=v)) for k, v in descriptions.items()}
    return fields


Verdicts = create_model("MultiVerdicts", __base__=Output, **_repeated_fields())
MultiAssessOutput = create_model(
    "MultiAssessOutput", __base__=(Chosen, TrueEffects, Consistency, Verdicts, Studies)
)


@calculator(
    "multi/assess",
    MultiAssessInput,
    MultiAssessOutput,
    group=MULTI,
    example={"estimate_o": 0.4, "se_o": 0.15, "estimate_r": [0.3, 0.2], "se_r": [0.1, 0.12]},
    slow=True,
    max_rows=250_000,
    long=("estimate_r", "se_r"),
)
def multi_assess(given: Given) -> Columns:
    """Do several replications together support the original?

    Combined p-values of all the studies; the replications pooled, with their heterogeneity; and
    the original against that pool. Choose the criterion beforehand.
    """
    estimate, se = read_estimates(given)
    alpha, direction = given.number("alpha"), given.value("direction")
    pooling, k = given.value("pooling"), estimate.shape[1] - 1
    null = given.number("null_value") if given.has("null_value") else np.zeros(given.size)
    require_named_side(given, null, direction)
    options = {name: given.number_or_nan(name) for name in ("threshold", "tau_margin")}
    found = assess_replications(
        estimate, se, alpha=alpha, pooling=pooling, direction=direction, null_value=null, **options
    )
    estimate = estimate - null[:, None]
    require_z(given, np.abs(estimate / se).max(axis=1), "null_value")
    chosen = found.verdicts[given.choice("method")] if given.has("method") else None
    require_c(given, found.c, "se_r")
    s = tested_sign(estimate[:, 0], direction)

    given.warn(WEAK_ORIGINAL, ~found.significant[:, 0])
    given.warn(SIGN_TEST, found.verdicts["harmonic_mean"].success & (alpha**2 >= 0.5 ** (k + 1)))
    given.warn(FEW_REPLICATIONS, (found.pooled.tau > 0) & (k < _FEW))
    success = np.any([verdict.success for verdict in found.verdicts.values()], axis=0)
    against = (s * (getattr(found, pooling).estimate - null) < 0) | (s * estimate[:, 0] < 0)
    given.warn(OPPOSITE_SIGN, success & against)
    return {
        "n_replications": k,
        "p_o": found.p[:, 0],
        "p_r": found.p[:, 1:],
        "n_significant_r": found.significant[:, 1:].sum(axis=1),
        "n_same_direction_r": (s[:, None] * estimate[:, 1:] > 0).sum(axis=1),
        "level": alpha**2,
        "edgington_sum": found.p.sum(axis=1),
        **verdict_columns(found.verdicts),
        **found.pooled._asdict(),
        **{f"{p}_{k}": v for p in _POOLINGS for k, v in getattr(found, p)._asdict().items()},
        "tau2": found.pooled.tau**2,
        "q_df": k - 1,
        **{name: getattr(found, name) for name in _AS_THEY_ARE},
        **found.true_effects._asdict(),
        **({"p": chosen.p, "success": chosen.success} if chosen else {}),
    }

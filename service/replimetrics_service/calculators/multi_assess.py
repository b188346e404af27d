import inspect
from typing import Any, Literal

import numpy as np
from pydantic import Field, create_model

import replimetrics
from replimetrics._criteria import DEFAULT_ALPHA
from replimetrics._criteria.base import meets, tested_sign
from replimetrics._criteria.sceptical import ScepticalControlled, ScepticalGolden, ScepticalNominal
from replimetrics._multi.combination import COMBINATIONS
from replimetrics._multi.irwin_hall import irwin_hall_quantile
from replimetrics._numerics.arrays import FloatArray
from replimetrics._numerics.normal import log_tail, tail, upper_quantile

from ..engine.calculator import Columns, calculator
from ..engine.fields import MULTI, Direction, OneSidedAlpha, StandardError, require_c
from ..engine.given import Given
from ..engine.notices import Notice
from ..engine.schema import Output
from ._cautions import OPPOSITE_SIGN, WEAK_ORIGINAL
from ._multi import OriginalOnScale, read_estimates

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
_MOST_REPLICATIONS = 1000
_SCEPTICAL = ScepticalNominal, ScepticalGolden, ScepticalControlled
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


def _repeated_fields() -> dict[str, Any]:
    tests = {name: (inspect.getdoc(test), "`level`") for name, test in COMBINATIONS.items()}
    tests |= {c.name: (f"{c.title}, of the pooled replication.", "alpha") for c in _SCEPTICAL}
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
MultiAssessOutput = create_model("MultiAssessOutput", __base__=(Consistency, Verdicts, Studies))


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
    alpha = given.number("alpha")
    s = tested_sign(estimate[:, 0], given.choice("direction"))
    z = s[:, None] * estimate / se
    results = {
        **_each_study(given, z, alpha),
        **_combined(given, z, se, alpha),
        **_pooled(given, estimate, se, s, alpha),
    }
    results |= _sceptical(given, results, estimate[:, 0], se[:, 0], s, alpha)
    success = np.any([held for name, held in results.items() if name.endswith("_success")], axis=0)
    pooled = results[f"{given.choice('pooling')}_estimate"]
    given.warn(OPPOSITE_SIGN, success & ((s * pooled < 0) | (z[:, 0] < 0)))
    return results


def _each_study(given: Given, z: FloatArray, alpha: FloatArray) -> dict[str, Any]:
    p, significant = tail(z), meets(log_tail(z), alpha[:, None])
    given.warn(WEAK_ORIGINAL, ~significant[:, 0])
    return {
        "n_replications": z.shape[1] - 1,
        "p_o": p[:, 0],
        "p_r": p[:, 1:],
        "n_significant_r": significant[:, 1:].sum(axis=1),
        "n_same_direction_r": (z[:, 1:] > 0).sum(axis=1),
        "edgington_sum": p.sum(axis=1),
    }


def _combined(given: Given, z: FloatArray, se: FloatArray, alpha: FloatArray) -> dict[str, Any]:
    n, level = z.shape[1], alpha**2
    results: dict[str, Any] = {
        "level": level,
        "edgington_budget": irwin_hall_quantile(level, n),
        "n_trials_level": np.exp(np.log(level) / n),
    }
    for name, combine in COMBINATIONS.items():
        results[f"{name}_p"] = p = combine(z, se)
        results[f"{name}_success"] = meets(np.log(p), level)
    given.warn(SIGN_TEST, results["harmonic_mean_success"] & (level >= 0.5**n))
    return results


def _pooled(
    given: Given, estimate: FloatArray, se: FloatArray, s: FloatArray, alpha: FloatArray
) -> dict[str, Any]:
    pooled, k = replimetrics.pool_replications(estimate[:, 1:], se[:, 1:]), se.shape[1] - 1
    given.warn(FEW_REPLICATIONS, (pooled.tau > 0) & (k < _FEW))
    results: dict[str, Any] = pooled._asdict() | {
        "tau2": pooled.tau**2,
        "q_df": k - 1,
        "p_orig": replimetrics.p_orig(estimate[:, 0], se[:, 0], pooled),
    }
    for name in _POOLINGS:
        mean, mean_se = results[f"{name}_estimate"], results[f"{name}_se"]
        results[f"{name}_lower"] = mean - upper_quantile(alpha) * mean_se
        results[f"{name}_upper"] = mean + upper_quantile(alpha) * mean_se
        results[f"{name}_p"] = tail(s * mean / mean_se)
    return results


def _sceptical(
    given: Given,
    pooled: dict[str, Any],
    estimate_o: FloatArray,
    se_o: FloatArray,
    s: FloatArray,
    alpha: FloatArray,
) -> dict[str, Any]:
    pooling = given.choice("pooling")
    estimate_r, se_r = pooled[f"{pooling}_estimate"], pooled[f"{pooling}_se"]
    c = (se_o / se_r) ** 2
    require_c(given, c, "se_r")
    results = {"c": c, "relative_effect": estimate_r / estimate_o}
    for criterion in _SCEPTICAL:
        log_p = criterion(alpha).log_p(s * estimate_o / se_o, s * estimate_r / se_r, c)
        results[f"{criterion.name}_p"] = np.exp(log_p)
        results[f"{criterion.name}_success"] = meets(log_p, alpha)
    return results

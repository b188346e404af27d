from collections.abc import Mapping
from typing import Any, Literal

import numpy as np
from pydantic import Field, create_model

from replimetrics._correspondence import measures
from replimetrics._criteria import CRITERIA, DEFAULT_ALPHA, METHODS
from replimetrics._criteria.base import meets, tested_sign
from replimetrics._numerics.arrays import FloatArray
from replimetrics._numerics.normal import log_tail
from replimetrics._pooling import pool

from ..engine.calculator import Columns, calculator, verdict
from ..engine.fields import JUDGE, Direction, Level, OneSidedAlpha
from ..engine.given import Given
from ..engine.notices import Notice
from ..engine.schema import Output
from ..studies.fields import PairFields, Scale
from ..studies.reading import Pair, read_pair
from ._cautions import WEAK_ORIGINAL, warn_of_hollow_success
from ._criterion import CriterionOptions, Methods, OneSidedOnly, read_direction

NO_C = Notice(
    "c_unknown",
    "Without standard errors, sample sizes or c, the measures that need them have no result.",
)


class AssessInput(CriterionOptions, PairFields):
    alpha: OneSidedAlpha = DEFAULT_ALPHA
    alternative: OneSidedOnly = "one_sided"
    methods: Methods = list(METHODS)  # noqa: RUF012 - pydantic copies defaults
    direction: Direction = "original"
    margin: float | None = Field(
        None, gt=0, description="The largest difference that does not matter, on `scale`."
    )
    magnitude: float | None = Field(
        None, description="The effect, on `scale`, that `same_magnitude` compares both with."
    )
    alpha_correspondence: Level = Field(
        0.05, description="Level of the difference test and of the equivalence test."
    )


class Echo(Output):
    scale: Scale = Field(description="The analysis scale; `z` if a study has only a z-value.")
    estimate_o: float = Field(description="The original's estimate, on `scale`.")
    se_o: float = Field(description="Standard error of the original, on `scale`.")
    estimate_r: float = Field(description="The replication's estimate, on `scale`.")
    se_r: float = Field(description="Standard error of the replication, on `scale`.")
    z_o: float = Field(description="The original's z-value.")
    z_r: float = Field(description="The replication's z-value.")
    c: float = Field(description="Variance ratio se_o²/se_r².")
    relative_effect: float = Field(description="The replication's estimate over the original's.")
    p_o: float = Field(description="The original's one-sided p-value.")
    p_r: float = Field(description="The replication's one-sided p-value.")
    level_combined: float = Field(description="Alpha squared, the level of combined p-values.")


class Correspondence(Output):
    same_sign: bool = Field(description="Both estimates are negative, or neither is.")
    same_magnitude: bool = Field(description="Both reach `magnitude`, or neither does.")
    significance_pattern: bool = Field(
        description="Both are significant with one sign, or neither is (two-sided, at 2 alpha)."
    )
    difference: float = Field(description="The original's estimate minus the replication's.")
    difference_p: float = Field(description="Two-sided p-value of the difference.")
    difference_significant: bool = Field(description="The effects differ significantly.")
    equivalence_p: float = Field(description="p-value of the test that they are within `margin`.")
    equivalent: bool = Field(description="The effects are shown to be within `margin`.")
    correspondence: Literal[measures.OUTCOMES] = Field(  # type: ignore[valid-type]
        description="The outcome of the difference test and the equivalence test together."
    )
    prediction_lower: float = Field(description="Lower limit of the prediction interval.")
    prediction_upper: float = Field(description="Upper limit of the prediction interval.")
    in_prediction_interval: bool = Field(
        description="The replication lies where the original predicts, at level 1 − 2 alpha."
    )
    o_in_ci_r: bool = Field(description="The original lies in the replication's interval.")
    r_in_ci_o: bool = Field(description="The replication lies in the original's interval.")
    ci_overlap: bool = Field(description="The two confidence intervals overlap.")
    pooled_estimate: float = Field(description="Fixed-effect estimate from both studies.")
    pooled_se: float = Field(description="Standard error of the pooled estimate.")


def _verdict_fields() -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for name, criterion in CRITERIA.items():
        level = "alpha" if criterion.level_exponent == 1 else "`level_combined`"
        fields[f"{name}_p"] = float, Field(description=f"{criterion.title}: judged at {level}.")
        fields[f"{name}_success"] = bool, Field(description=f"{criterion.title}: its verdict.")
    return fields


Verdicts = create_model("Verdicts", __base__=Output, **_verdict_fields())
AssessOutput = create_model("AssessOutput", __base__=(Correspondence, Verdicts, Echo))


def _not_asked_for(values: Mapping[str, Any]) -> set[str]:
    others = set(METHODS).difference(values.get("methods", METHODS))
    return {f"{method}_{output}" for method in others for output in ("p", "success")}


@calculator(
    "assess",
    AssessInput,
    AssessOutput,
    group=JUDGE,
    example={"statistic_o": "t(38) = 2.5", "statistic_r": "t(98) = 2.1"},
    omits=_not_asked_for,
)
def assess(given: Given) -> Columns:
    """Did the study replicate?

    Every success criterion and every correspondence measure, for one original and its
    replication. Choose the criterion beforehand: picking the kindest voids its error rate.
    """
    return assessment(given, read_pair(given))


def assessment(given: Given, pair: Pair) -> Columns:
    given.warn(NO_C, np.isnan(pair.c))
    alpha = given.number("alpha")
    return {**pair.echo(), **_verdicts(given, pair, alpha), **_correspondence(given, pair, alpha)}


def _verdicts(given: Given, pair: Pair, alpha: FloatArray) -> Columns:
    s = tested_sign(pair.o.z, read_direction(given, pair.o))
    z_o, z_r = s * pair.o.z, s * pair.r.z
    log_p_o = log_tail(z_o)
    given.warn(WEAK_ORIGINAL, ~meets(log_p_o, alpha))
    results = {
        "relative_effect": pair.r.z / (pair.o.z * np.sqrt(pair.c)),
        "p_o": np.exp(log_p_o),
        "p_r": np.exp(log_tail(z_r)),
        "level_combined": alpha**2,
    }
    any_success = np.zeros(given.size, dtype=bool)
    for method in given.value("methods"):
        kind = CRITERIA[method]
        criterion = kind(alpha, 1, **{name: given.number(name) for name in kind.options})
        log_p = criterion.log_p(z_o, z_r, pair.c)
        success = meets(log_p, criterion.level)
        results[f"{method}_p"] = np.exp(log_p)
        results[f"{method}_success"] = verdict(success, log_p)
        any_success |= success
    warn_of_hollow_success(given, any_success, pair, z_r)
    return results


def _correspondence(given: Given, pair: Pair, alpha: FloatArray) -> Columns:
    o, r = pair.o, pair.r
    if pair.scale == "z":  # what is free of units follows from z and c, in units of se_o
        estimate_o, se_o, se_r = o.z, np.ones(given.size), 1 / np.sqrt(pair.c)
        estimate_r = r.z * se_r
    else:
        estimate_o, se_o, estimate_r, se_r = o.estimate, o.se, r.estimate, r.se
    difference, se = estimate_o - estimate_r, np.hypot(se_o, se_r)
    difference_p = measures.difference_p(difference, se)
    level = given.number("alpha_correspondence")
    covers = measures.coverage(estimate_o, se_o, estimate_r, se_r, alpha)
    results: dict[str, Any] = {
        "same_sign": measures.same_side(o.z, r.z, 0),
        "significance_pattern": measures.significance_pattern(o.z, r.z, alpha),
        "difference_p": difference_p,
        "difference_significant": verdict(difference_p <= level, se),
        "in_prediction_interval": verdict(covers.in_prediction_interval, se),
        "o_in_ci_r": verdict(covers.o_in_ci_r, se),
        "r_in_ci_o": verdict(covers.r_in_ci_o, se),
        "ci_overlap": verdict(covers.ci_overlap, se),
    }
    if pair.scale == "z":
        for name in filter(given.own, ("margin", "magnitude")):
            given.refuse(name, "needs estimates, and a study has only a z-value or a p-value")
        return results

    pooled = pool(np.array([estimate_o, estimate_r]).T, np.array([se_o, se_r]).T)
    results |= {
        "difference": difference,
        "prediction_lower": covers.prediction_lower,
        "prediction_upper": covers.prediction_upper,
        "pooled_estimate": pooled.estimate,
        "pooled_se": pooled.se,
    }
    if (magnitude := given.optional("magnitude")) is not None:
        results["same_magnitude"] = measures.same_side(estimate_o, estimate_r, magnitude)
    if (margin := given.optional("margin")) is not None:
        results["equivalence_p"] = p = measures.equivalence_p(difference, se, margin)
        results["equivalent"] = p <= level
        results["correspondence"] = measures.outcome(p <= level, difference_p <= level)
    return results

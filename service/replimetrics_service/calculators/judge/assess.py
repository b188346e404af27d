"""Every success criterion and correspondence measure for one pair."""

from collections.abc import Mapping
from typing import Any, Literal

import numpy as np
from pydantic import Field, create_model

import replimetrics
from replimetrics.correspondence import OUTCOMES
from replimetrics.criteria import CRITERIA, DEFAULT_ALPHA, choose

from ...engine.calculator import Columns, calculator
from ...engine.given import Given
from ...engine.notices import Notice
from ...engine.schema import Output
from ...studies.fields import PairFields, Scale
from ...studies.reading import Pair, read_pair
from ..shared.as_reported import ReportedPrediction, reported_prediction
from ..shared.cautions import WEAK_ORIGINAL, warn_of_hollow_success, warn_of_unusual_alpha
from ..shared.claim import Claim, ClaimFields, Relevant, read_claim
from ..shared.criterion import (
    AlphaEquivalent,
    CriterionOptions,
    Methods,
    OneSidedOnly,
    read_options,
    verdict_columns,
)
from ..shared.fields import Direction, Level, OneSidedAlpha
from ..shared.fragility import Judge, Sources, by_criteria, source_columns, warn_if_fragile
from ..shared.groups import JUDGE
from ..shared.margin import ReportedMarginField, read_margin, read_on_analysis_scale
from .words import ASSESS

NO_C = Notice(
    "c_unknown",
    "Without standard errors, sample sizes or c, the measures that need them have no result.",
)
_AS_THEY_ARE = (
    *("z_o", "z_r", "relative_effect", "p_o", "p_r", "relevant", "alpha_equivalent"),
    *("pooled_estimate", "pooled_se"),
)


class AssessInput(ReportedMarginField, ClaimFields, CriterionOptions, PairFields):
    alpha: OneSidedAlpha = DEFAULT_ALPHA
    alternative: OneSidedOnly = "one_sided"
    methods: Methods = list(CRITERIA)  # noqa: RUF012 - pydantic copies defaults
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
    z_o: float = Field(description="The original's z-value, against `null_value` if there is one.")
    z_r: float = Field(description="The replication's z-value, likewise.")
    c: float = Field(description="Variance ratio se_o²/se_r².")
    relative_effect: float = Field(
        description="The replication's estimate over the original's, both from `null_value`."
    )
    p_o: float = Field(description="The original's one-sided p-value.")
    p_r: float = Field(description="The replication's one-sided p-value.")
    level_combined: float = Field(description="Alpha squared, the level of combined p-values.")


class Correspondence(Output):
    same_sign: bool = Field(description="Both estimates are below the null, or neither is.")
    same_magnitude: bool = Field(description="Both reach `magnitude`, or neither does.")
    significance_pattern: bool = Field(
        description="Both are significant with one sign, or neither is (two-sided, at 2 alpha)."
    )
    difference: float = Field(description="The original's estimate minus the replication's.")
    difference_p: float = Field(description="Two-sided p-value of the difference.")
    difference_significant: bool = Field(description="The effects differ significantly.")
    equivalence_p: float = Field(description="p-value of the test that they are within `margin`.")
    equivalent: bool = Field(description="The effects are shown to be within `margin`.")
    correspondence: Literal[OUTCOMES] = Field(  # type: ignore[valid-type]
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


class Qualifiers(Output):
    relevant: Relevant
    alpha_equivalent: AlphaEquivalent


def _verdict_fields() -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for name, criterion in CRITERIA.items():
        level = "alpha" if criterion.level_exponent == 1 else "`level_combined`"
        fields[f"{name}_p"] = float, Field(description=f"{criterion.title}: judged at {level}.")
        fields[f"{name}_success"] = bool, Field(description=f"{criterion.title}: its verdict.")
    return fields


Verdicts = create_model("Verdicts", __base__=Output, **_verdict_fields())
AssessOutput = create_model(
    "AssessOutput",
    __base__=(Sources, ReportedPrediction, Qualifiers, Correspondence, Verdicts, Echo),
)


def _not_asked_for(values: Mapping[str, Any]) -> set[str]:
    others = set(CRITERIA).difference(values.get("methods", CRITERIA))
    return {f"{method}_{output}" for method in others for output in ("p", "success")}


@calculator(
    "assess",
    AssessInput,
    AssessOutput,
    group=JUDGE,
    words=ASSESS,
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
    claim = read_claim(given, pair.o, pair.r)
    options = _options(given, claim)
    if pair.scale == "z":
        for name in filter(given.own, ("margin", "reported_margin", "magnitude")):
            given.refuse(name, "needs estimates, and a study has only a z-value or a p-value")
        found = replimetrics.assess_z(pair.o.z, pair.r.z, pair.c, **options)
    else:
        options |= _effects(given, pair, claim)
        found = replimetrics.assess(
            pair.o.estimate, pair.o.se, pair.r.estimate, pair.r.se, **options
        )

    given.warn(WEAK_ORIGINAL, ~found.significant_o)
    successes = [np.ma.filled(verdict.success, False) for verdict in found.verdicts.values()]
    tested = claim.shifted_pair(pair)
    warn_of_unusual_alpha(given)
    warn_of_hollow_success(given, np.any(successes, axis=0), tested, claim.sign * tested.r.z)
    verdicts = {name: verdict.success for name, verdict in found.verdicts.items()}
    changed = warn_if_fragile(given, pair, judge_of(given, claim), verdicts)
    prediction = found.correspondence.prediction_lower, found.correspondence.prediction_upper
    correspondence = found.correspondence._asdict()
    return {
        **pair.echo(),
        **{name: getattr(found, name) for name in _AS_THEY_ARE},
        "level_combined": options["alpha"] ** 2,
        **verdict_columns(found.verdicts),
        "correspondence": correspondence.pop("outcome"),
        **correspondence,
        **reported_prediction(given, pair.o, *prediction),
        **source_columns(pair, changed),
    }


def judge_of(given: Given, claim: Claim) -> Judge:
    """The verdicts that were asked for, of any reading of the pair."""
    alpha, methods = given.number("alpha"), given.value("methods")
    return by_criteria(
        claim, lambda: [choose(m, alpha=alpha, **read_options(given, [m])) for m in methods]
    )


def _effects(given: Given, pair: Pair, claim: Claim) -> dict[str, Any]:
    """The options that are effects, on the analysis scale."""
    effects = {"null_value": claim.null, "relevance_threshold": claim.relevance}
    if given.has("magnitude"):
        effects["magnitude"] = read_on_analysis_scale(given, "magnitude", pair)
    if (margin := read_margin(given, pair)) is not None:
        effects["margin"] = margin
    return effects


def _options(given: Given, claim: Claim) -> dict[str, Any]:
    return {
        "alpha": given.setting("alpha"),
        "direction": claim.direction,
        "methods": given.value("methods"),
        **read_options(given, given.value("methods")),
        "alpha_correspondence": given.setting("alpha_correspondence"),
    }

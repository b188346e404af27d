"""The replication of a study that found no effect."""

from typing import Any

import numpy as np
from pydantic import Field, create_model

import replimetrics
from replimetrics.criteria import is_significant

from ...engine.calculator import Columns, calculator
from ...engine.given import Given
from ...engine.notices import Notice
from ...studies.bounds import SE_MAX, SE_MIN
from ...studies.fields import PairFields
from ...studies.reading import Pair, read_pair
from ..shared.fields import Level
from ..shared.fragility import cross_checked
from ..shared.groups import EVIDENCE
from ..shared.margin import ReportedMarginField, read_margin
from .fields import BfThreshold, OnAnalysisScale
from .words import NULL_REPLICATION

PRIOR_SD_ASSUMED = Notice(
    "prior_sd_assumed",
    "The Bayes factors use the default prior_sd of 2, which suits a standardised mean difference. "
    "For any other effect, send prior_sd.",
)
_EACH_STUDY = {
    "tost_p": "The {}'s equivalence test: small supports the null.",
    "lower": "The {}'s lower limit, at level 1 − 2 alpha.",
    "upper": "The {}'s upper limit.",
    "bf": "The {}'s Bayes factor: large supports the null.",
    "p_two_sided": "The {}'s usual two-sided p-value.",
}


class NullReplicationInput(ReportedMarginField, PairFields):
    needs = (*PairFields.needs, ("margin", "reported_margin"))

    margin: float | None = Field(
        None, gt=0, description="Effects within ± this, on the analysis scale, do not matter."
    )
    alpha: Level = Field(0.05, description="Level of each of the two one-sided tests.")
    prior_sd: float = Field(
        2,
        ge=SE_MIN,
        le=SE_MAX,
        description="Standard deviation of the effect if there is one, on the analysis scale. "
        "The default suits a standardised mean difference.",
    )
    bf_threshold: BfThreshold = 3


class BothStudies(OnAnalysisScale):
    tost_p: float = Field(description="The larger of `tost_p_o` and `tost_p_r`.")
    tost_success: bool = Field(description="Both studies show an effect within the margin.")
    bf_min: float = Field(description="The smaller of `bf_o` and `bf_r`.")
    bf_success: bool = Field(description="Both favour no effect by at least `bf_threshold`.")
    nonsignificance_success: bool = Field(
        description="Neither is significant, two-sided at alpha. For contrast only: any two small "
        "studies tend to meet this."
    )


_FIELDS: dict[str, Any] = {
    name + suffix: (float, Field(description=text.format(role)))
    for suffix, role in (("_o", "original"), ("_r", "replication"))
    for name, text in _EACH_STUDY.items()
}
NullReplicationOutput = create_model("NullReplicationOutput", __base__=BothStudies, **_FIELDS)


@calculator(
    "null-replication",
    NullReplicationInput,
    NullReplicationOutput,
    group=EVIDENCE,
    words=NULL_REPLICATION,
    example={
        "estimate_o": 0.05,
        "se_o": 0.12,
        "estimate_r": -0.03,
        "se_r": 0.08,
        "effect_type": "d",
        "margin": 0.3,
    },
)
def null_replication(given: Given) -> Columns:
    """The original found no effect: do both studies show that there is none?

    Equivalence tests and Bayes factors tell evidence of absence from absence of evidence.
    """
    verdicts = "tost_success", "bf_success", "nonsignificance_success"
    return cross_checked(given, read_pair(given, needs_estimates=True), _answer, *verdicts)


def _answer(given: Given, pair: Pair) -> Columns:
    given.warn(PRIOR_SD_ASSUMED, pair.scale != "smd" and not given.has("prior_sd"))
    if (margin := read_margin(given, pair)) is None:
        given.refuse("margin", "is required, or else reported_margin")
    options = {"margin": margin} | {name: given.number(name) for name in ("alpha", "prior_sd")}
    found = replimetrics.null_replication(
        pair.o.estimate, pair.o.se, pair.r.estimate, pair.r.se, **options
    )
    smaller_p = np.minimum(found.p_two_sided_o, found.p_two_sided_r)
    return {
        "analysis_scale": pair.scale,
        **found._asdict(),
        "tost_success": is_significant(found.tost_p, options["alpha"]),
        "bf_success": found.bf_min >= given.number("bf_threshold"),
        "nonsignificance_success": ~is_significant(smaller_p, options["alpha"]),
    }

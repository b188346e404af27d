"""Verdicts on an original and several replications."""

from functools import partial
from typing import Any, Literal

import numpy as np
from pydantic import Field

from replimetrics.criteria import DEFAULT_ALPHA
from replimetrics.multi import (
    COMBINATION_TITLES,
    POOLED_CRITERIA,
    ReplicationsAssessment,
    assess_replications,
)
from replimetrics.typing import BoolArray, FloatArray

from ...engine.calculator import Columns, calculator
from ...engine.given import Given
from ...engine.notices import Notice
from ...studies.bounds import StandardError, require_c
from ...studies.fields import PairFields
from ..judge.assess import NO_C
from ..shared.as_reported import is_converted
from ..shared.cautions import OPPOSITE_SIGN, WEAK_ORIGINAL, warn_of_unusual_alpha
from ..shared.claim import NullField
from ..shared.criterion import verdict_columns
from ..shared.fields import Direction, OneSidedAlpha
from ..shared.fragility import Verdicts, warn_if_changed
from ..shared.groups import MULTI
from . import words
from .assess_output import POOLINGS, MultiAssessOutput
from .cautions import warn_if_few
from .fields import LISTS, ManySitesFields
from .sites import Sites, Studies, read_studies

SIGN_TEST = Notice(
    "harmonic_mean_sign_test",
    "With so many studies the harmonic mean tests succeed whenever all have one sign, however "
    "weak each is.",
)
ON_ANALYSIS_SCALE = Notice(
    "threshold_on_analysis_scale",
    "`threshold` and `tau_margin` are read on the analysis scale, which is not the reported one "
    "here: beside ratios, 0.2 is a logarithm and means a ratio of 1.22, or 0.82 if the tested "
    "direction is negative.",
)
_METHODS = (*COMBINATION_TITLES, *POOLED_CRITERIA)
_WEIGHTED = "harmonic_mean_weighted", "meta_analysis", *POOLED_CRITERIA
_EFFECTS = "threshold", "tau_margin"
_NEEDS_SIZES = "weighs the studies, and one has only a z-value or a p-value: send n_o and n_r, or c"


class MultiAssessInput(NullField, ManySitesFields):
    needs = PairFields.needs

    alpha: OneSidedAlpha = DEFAULT_ALPHA
    pooling: Literal["random", "fixed"] = Field(
        "random", description="The pooled replication that the sceptical p-values use."
    )
    direction: Direction = "original"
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


@calculator(
    "multi/assess",
    MultiAssessInput,
    MultiAssessOutput,
    group=MULTI,
    example={"estimate_o": 0.4, "se_o": 0.15, "estimate_r": [0.3, 0.2], "se_r": [0.1, 0.12]},
    words=words.ASSESS,
    slow=True,
    max_rows=250_000,
    long=LISTS,
)
def multi_assess(given: Given) -> Columns:
    """Do several replications together support the original?

    Combined p-values of all the studies; the replications pooled, with their heterogeneity; and
    the original against that pool. Choose the criterion beforehand.
    """
    return assessment(given, read_studies(given, Sites(given)))


def assessment(given: Given, studies: Studies) -> Columns:
    claim, alpha, pooling = studies.claim, given.number("alpha"), given.value("pooling")
    judge = partial(
        assess_replications,
        alpha=alpha,
        pooling=pooling,
        direction=claim.direction,
        null_value=claim.null,
    )
    is_sized = ~np.isnan(studies.se.sum(axis=1))
    estimate, se = _sized(studies, is_sized)
    found = judge(estimate, se, **_read_effects(given, studies))
    require_c(given, found.c, studies.forms[1].source)

    k, directed = len(studies.sites.kept), claim.sign[:, None] * (estimate - claim.null[:, None])
    weighted = _weighted(found, with_units=studies.scale != "z")
    results: dict[str, Any] = {
        "analysis_scale": studies.scale,
        "n_replications": k,
        "p_o": found.p[:, 0],
        "p_r": found.p[:, 1:],
        "n_significant_r": found.significant[:, 1:].sum(axis=1),
        "n_same_direction_r": (directed[:, 1:] > 0).sum(axis=1),
        "level": alpha**2,
        "edgington_sum": found.p.sum(axis=1),
        "edgington_budget": found.edgington_budget,
        "n_trials_level": found.n_trials_level,
        "q_df": k - 1,
        **verdict_columns(found.verdicts),
        **{name: np.where(is_sized, values, np.nan) for name, values in weighted.items()},
    }
    if given.has("method"):
        method = given.choice("method")
        given.require(is_sized | (method not in _WEIGHTED), "method", _NEEDS_SIZES)
        results |= {"p": results[f"{method}_p"], "success": results[f"{method}_success"]}

    others = (judge(*_sized(other, is_sized)) for other in studies.other_readings())
    own = {name: verdict.success for name, verdict in found.verdicts.items()}
    warn_if_changed(given, own, (_that_count(given, other, is_sized) for other in others))
    warn_of_unusual_alpha(given)
    given.warn(NO_C, ~is_sized)
    given.warn(WEAK_ORIGINAL, ~found.significant[:, 0])
    given.warn(SIGN_TEST, found.verdicts["harmonic_mean"].success & (alpha**2 >= 0.5 ** (k + 1)))
    warn_if_few(given, k, differ=is_sized & (found.pooled.tau > 0))
    success = np.any([results[f"{method}_success"] == 1 for method in _METHODS], axis=0)
    pooled = claim.sign * (getattr(found, pooling).estimate - claim.null)
    given.warn(OPPOSITE_SIGN, success & ((pooled < 0) | (directed[:, 0] < 0)))
    return results


def _sized(studies: Studies, is_sized: BoolArray) -> tuple[FloatArray, FloatArray]:
    """Estimates and standard errors. Without sizes, any will do for what does not weigh them."""
    known = is_sized[:, None]
    return np.where(known, studies.estimate, studies.z), np.where(known, studies.se, 1)


def _that_count(given: Given, found: ReplicationsAssessment, is_sized: BoolArray) -> Verdicts:
    """The verdict of ``method``, or else all of them; masked where they lack the sizes."""
    return {
        name: np.ma.masked_where(~is_sized & (name in _WEIGHTED), found.verdicts[name].success)
        for name in ([given.choice("method")] if given.has("method") else _METHODS)
    }


def _read_effects(given: Given, studies: Studies) -> dict[str, Any]:
    """The options that are effects, on the analysis scale."""
    if studies.scale == "z":
        for name in filter(given.own, (*_EFFECTS, "null_value")):
            given.refuse(name, "needs estimates, and a study has only a z-value or a p-value")
        return {}
    sent = {name: given.number(name) for name in _EFFECTS if given.has(name)}
    if sent and not given.has("scale"):
        transformed = any(study.measure and study.measure.transformed for study in studies.forms)
        given.warn(ON_ANALYSIS_SCALE, transformed or is_converted(given, studies.scale))
    return sent


def _weighted(found: ReplicationsAssessment, *, with_units: bool) -> dict[str, Any]:
    """The results that need every site's precision, if only relative to the original's."""
    free_of_units = {
        **verdict_columns({method: found.verdicts[method] for method in _WEIGHTED}),
        **{name: getattr(found.pooled, name) for name in ("q", "q_p", "i2", "i2_q")},
        **{name: getattr(found, name) for name in ("c", "relative_effect", "p_orig")},
        "fixed_p": found.fixed.p,
        "random_p": found.random.p,
    }
    if not with_units:
        return free_of_units
    return {
        **free_of_units,
        **{f"{p}_{k}": v for p in POOLINGS for k, v in getattr(found, p)._asdict().items()},
        **found.true_effects._asdict(),
        "tau": found.pooled.tau,
        "tau2": found.pooled.tau**2,
    }

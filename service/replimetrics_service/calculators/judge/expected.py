"""The chance that each replication had of succeeding, which a summary sets beside its rates."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from pydantic import Field, create_model

import replimetrics
from replimetrics.criteria import CRITERIA, choose

from ...engine.calculator import Calculator, Columns
from ...engine.given import Given
from ...studies.null_value import NULL_FIELDS
from ..shared.claim import read_claim
from ..shared.criterion import read_options
from ..shared.forecast import has_record, usual_record
from ..shared.studies import read_pair
from .heterogeneity import with_tau

CHANCES = {"expected": "its predictive power", "forecast": "its forecast"}


def with_chances(judge: Calculator) -> Calculator:
    """``assess``, or a calculator built on it, with each criterion's :data:`CHANCES`."""

    def function(given: Given) -> Columns:
        results = judge.function(given)
        return {**results, **chances_of(given, results)}

    def omits(values: Mapping[str, Any]) -> set[str]:
        others = set(CRITERIA).difference(values.get("methods", CRITERIA))
        chances = (f"{method}_{chance}" for method in others for chance in CHANCES)
        return {*(judge.omits(values) if judge.omits else ()), *chances}

    fields: dict[str, Any] = {
        f"{name}_{chance}": (float, Field(description=f"{kind.title}: {text}."))
        for name, kind in CRITERIA.items()
        for chance, text in CHANCES.items()
    }
    output = create_model(judge.output.__name__, __base__=judge.output, **fields)
    return replace(judge, function=function, output=output, omits=omits)


def chances_of(given: Given, results: Columns) -> Columns:
    """The predictive power and the forecast of each criterion, with the row's own options."""
    z_o, c, scale = (np.asarray(results[name]) for name in ("z_o", "c", "scale"))
    alpha, direction, z_relevant = given.setting("alpha"), given.value("direction"), None
    z_recorded = z_o
    if any(map(given.has, ("relevance_threshold", "tau", *NULL_FIELDS))):
        pair = with_tau(given, read_pair(given))
        claim = read_claim(given, pair.o, pair.r)
        direction, z_relevant = claim.direction, claim.z_relevant(pair.o)
        # A record has verdicts that were reached without a tau.
        z_recorded = np.where(has_record(claim) & ~(given.number_or_nan("tau") > 0), z_o, np.nan)
        z_o, c = (
            np.where(np.isnan(z_o), z_o, claim.shifted(pair.o).z),
            np.where(np.isnan(c), c, pair.c),
        )
    record = usual_record(given, scale)
    chances = {}
    for method in given.value("methods"):
        criterion = choose(method, alpha=alpha, **read_options(given, [method])).at(c)
        test = {"method": criterion, "direction": direction}
        chances[f"{method}_expected"] = replimetrics.power(
            z_o, c, design_prior="predictive", z_relevant=z_relevant, **test
        )
        forecast = replimetrics.forecast(z_recorded, c, track_record=record, **test)
        chances[f"{method}_forecast"] = forecast.success
    return chances

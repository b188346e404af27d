"""The chance that each replication had of succeeding, which a summary sets beside its rates."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from pydantic import Field, create_model

import replimetrics
from replimetrics.criteria import CRITERIA

from ...engine.calculator import Calculator, Columns
from ...engine.given import Given
from ...studies.null_value import MARGIN
from ..shared.claim import read_claim
from ..shared.criterion import read_options
from ..shared.studies import read_pair
from .heterogeneity import with_tau


def with_chances(judge: Calculator) -> Calculator:
    """``assess``, or a calculator built on it, with ``<method>_expected`` for each criterion."""

    def function(given: Given) -> Columns:
        results = judge.function(given)
        return {**results, **_chances(given, results)}

    def omits(values: Mapping[str, Any]) -> set[str]:
        others = set(CRITERIA).difference(values.get("methods", CRITERIA))
        return {*(judge.omits(values) if judge.omits else ()), *(f"{m}_expected" for m in others)}

    fields: dict[str, Any] = {
        f"{name}_expected": (float, Field(description=f"{kind.title}: its predictive power."))
        for name, kind in CRITERIA.items()
    }
    output = create_model(judge.output.__name__, __base__=judge.output, **fields)
    return replace(judge, function=function, output=output, omits=omits)


def _chances(given: Given, results: Columns) -> Columns:
    """The predictive power of each criterion, with the row's own options."""
    z_o, c = (np.asarray(results[name]) for name in ("z_o", "c"))
    alpha, direction, z_relevant = given.setting("alpha"), given.value("direction"), None
    if given.has("relevance_threshold") or given.has(MARGIN) or given.has("tau"):
        pair = with_tau(given, read_pair(given))
        claim = read_claim(given, pair.o, pair.r)
        direction, z_relevant = claim.direction, claim.z_relevant(pair.o)
        z_o, c = (
            np.where(np.isnan(z_o), z_o, claim.shifted(pair.o).z),
            np.where(np.isnan(c), c, pair.c),
        )
    return {
        f"{method}_expected": replimetrics.power(
            z_o,
            c,
            design_prior="predictive",
            z_relevant=z_relevant,
            direction=direction,
            method=method,
            alpha=alpha,
            **read_options(given, [method]),
        )
        for method in given.value("methods")
    }

"""The answer of ``sample-size/compare``, with the extra results that a report or a plot shows."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from math import floor, log10
from typing import Any

import numpy as np
from pydantic import Field

from replimetrics.criteria import CRITERIA, Criterion

from ..calculators.design.sample_size_compare import CompareInput, CompareOutput, compare
from ..calculators.shared.criterion import (
    read_criterion,
    read_design_prior,
    read_directed_original,
    read_original_size,
)
from ..engine.calculator import Columns
from ..engine.given import Given
from ..engine.results import warning_codes
from .cautions import meaning
from .criteria import PrespecifiedField, in_order
from .effects import shown_as
from .names import NameField, note_name
from .numbers import exact, number


class PlanInput(NameField, PrespecifiedField, CompareInput):
    pass


class PlanOutput(CompareOutput):
    shown_as: str = Field(description="The measure in which the original is shown.")
    estimate_o: float = Field(description="The original's estimate, on the analysis scale.")
    se_o: float = Field(description="Its standard error.")
    z_o: float = Field(description="Its z-value.")
    n_o: int = Field(description="Its sample size.")
    n_lost: int = Field(description="How many observations of a study add no precision.")


def _plan(given: Given) -> Columns:
    note_name(given)
    given.optional("method")
    sizes = compare.function(given)
    criterion = read_criterion(given, str(sizes["method"]))
    original, _ = read_directed_original(given, criterion)
    n_o, n_lost = read_original_size(given, original)
    read_design_prior(given)  # the plot of power needs it, whatever the goal
    return {
        **sizes,
        "shown_as": shown_as(original),
        "estimate_o": original.estimate,
        "se_o": original.se,
        "z_o": original.z,
        "n_o": n_o,
        "n_lost": n_lost,
    }


PLAN = replace(compare, name="report", input=PlanInput, output=PlanOutput, function=_plan)


@dataclass(frozen=True)
class Size:
    """What one criterion asks for."""

    criterion: type[Criterion]
    c: float | None
    """None if no size will do, and 0 if the least will."""
    n_r: int | None
    n_r_per_group: int | None
    conditional_type1_error: float | None
    reason: str | None

    @property
    def relative(self) -> str:
        """``c`` to three digits, rounded up so that the printed size is enough."""
        if not self.c:
            return "Not achievable" if self.c is None else "No minimum"
        step = 10.0 ** (floor(log10(self.c)) - 2)
        return number(np.ceil(self.c / step) * step)

    @property
    def in_brief(self) -> str:
        if self.n_r:
            return f"n = {self.n_r:,}"
        return f"c = {self.relative}" if self.c else self.relative


@dataclass(frozen=True)
class Plan:
    """One answer of ``PLAN``."""

    results: Mapping[str, Any]

    @property
    def inputs(self) -> dict[str, Any]:
        return dict(self.results["inputs"])

    @property
    def warnings(self) -> list[str]:
        """In words. One that holds for only some of the criteria names them."""
        rows, texts = self.results["rows"], []
        for code in warning_codes(self.results["warnings"]):
            titles = [
                CRITERIA[r["method"]].title for r in rows if code in warning_codes(r["warnings"])
            ]
            scope = "" if len(titles) == len(rows) else f" ({'; '.join(titles)})"
            texts.append(f"Warning{scope}: {meaning(code)}")
        return texts

    @property
    def original(self) -> dict[str, Any]:
        """The results that are the same in every row."""
        return dict(self.results["rows"][0])

    @property
    def level(self) -> str:
        """As in "at one-sided α = 0.025"."""
        sides = self.inputs["alternative"].replace("_", "-")
        return f"{sides} α = {exact(self.inputs['alpha'])}"

    @property
    def expectation(self) -> str:
        """The design prior, as in "assuming that ..."."""
        inputs = self.inputs
        kept = exact(100 * (1 - inputs.get("shrinkage", 0)))
        share = "the original estimate" if kept == "100" else f"{kept}% of the original estimate"
        words = {
            "conditional": f"the true effect equals {share}",
            "predictive": f"the true effect is centred on {share}, with the original's uncertainty",
            "empirical_bayes": "the true effect is centred on the original estimate shrunk by "
            "empirical Bayes, with the uncertainty that remains",
        }[inputs["design_prior"]]
        if heterogeneity := inputs.get("heterogeneity"):
            words += f" and a between-study variance of {exact(heterogeneity)} times the original's"
        return words

    @cached_property
    def sizes(self) -> dict[str, Size]:
        """By method, the pre-specified one first."""
        rows = {row["method"]: row for row in self.results["rows"]}
        names = ("c", "n_r", "n_r_per_group", "conditional_type1_error", "reason")
        return {
            method: Size(CRITERIA[method], **{name: rows[method][name] for name in names})
            for method in in_order(rows, self.inputs.get("method"))
        }

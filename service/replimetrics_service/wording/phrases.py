"""The phrases that many headlines share. Each takes the ``inputs`` of an answer."""

from collections.abc import Mapping
from typing import Any

from .choices import METHODS, METHODS_IN_PROSE
from .numbers import exact, percent

Inputs = Mapping[str, Any]


def sentences(*parts: str | bool | None) -> str:
    """Those that apply, as one text."""
    return " ".join(part for part in parts if isinstance(part, str) and part)


def criterion(method: str) -> str:
    """As in "by the two-trials rule"."""
    return METHODS_IN_PROSE.get(method) or METHODS[method]


def sides(inputs: Inputs) -> str:
    return str(inputs.get("alternative", "one_sided")).replace("_", "-")


def level(inputs: Inputs) -> str:
    """As in "at one-sided α = 0.025"."""
    return f"{sides(inputs)} α = {exact(inputs['alpha'])}"


def expectation(inputs: Inputs) -> str:
    """The design prior, as in "assuming that ..."."""
    kept = percent(1 - inputs.get("shrinkage", 0))
    share = "the original estimate" if kept == "100%" else f"{kept} of the original estimate"
    words = {
        "conditional": f"the true effect equals {share}",
        "predictive": f"the true effect is centred on {share}, with the original's uncertainty",
        "empirical_bayes": "the true effect is centred on the original estimate shrunk by "
        "empirical Bayes, with the uncertainty that remains",
    }[inputs["design_prior"]]
    if heterogeneity := inputs.get("heterogeneity"):
        words += f" and a between-study variance of {exact(heterogeneity)} times the original's"
    return words


def claim(inputs: Inputs) -> str:
    """Sentences on what is tested, if that is not an effect in the original's direction."""
    direction, null = inputs.get("direction", "original"), inputs.get("null_value")
    tested = direction != "original" and f"The tests are for a {direction} effect."
    if null is not None and direction != "original":
        side = "above" if direction == "positive" else "below"
        tested = f"The tests are for an effect {side} {exact(null)}."
    relevant = inputs.get("relevance_threshold")
    return sentences(
        tested,
        relevant is not None and f"The replication's estimate must also reach {exact(relevant)}.",
    )

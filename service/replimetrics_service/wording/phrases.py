"""The phrases that many headlines share. Each takes the ``inputs`` of an answer."""

from collections.abc import Mapping
from typing import Any

from replimetrics.criteria import Criterion

from .choices import METHODS, METHODS_IN_PROSE
from .numbers import exact

Inputs = Mapping[str, Any]


def sentences(*parts: str | bool | None) -> str:
    """Those that apply, as one text."""
    return " ".join(part for part in parts if isinstance(part, str) and part)


def in_prose(method: str) -> str:
    """As in "by the two-trials rule"."""
    return METHODS_IN_PROSE.get(method) or METHODS[method]


def sides(inputs: Inputs) -> str:
    return str(inputs.get("alternative", "one_sided")).replace("_", "-")


def level(inputs: Inputs) -> str:
    """As in "at one-sided α = 0.025"."""
    return f"{sides(inputs)} α = {exact(inputs['alpha'])}"


def cited(criterion: type[Criterion], options: Inputs) -> str:
    """A criterion as a sentence names it in brackets, with its own options and its source."""
    authors, _, rest = criterion.citation.partition(" (")
    own = [f"{n.replace('_', ' ')} {exact(options[n])}" for n in criterion.options if n in options]
    return f"{', '.join([criterion.title, *own])}; {authors} {rest.partition(')')[0]}"


def claim(inputs: Inputs) -> str:
    """Sentences on what is tested, if that is not an effect in the original's direction."""
    direction, null = inputs.get("direction", "original"), inputs.get("null_value")
    tested = direction != "original" and f"The tests are for a {direction} effect."
    if null is not None and direction != "original":
        side = "above" if direction == "positive" else "below"
        tested = f"The tests are for an effect {side} the null value of {exact(null)}."
    relevant = inputs.get("relevance_threshold")
    return sentences(
        tested,
        relevant is not None
        and "The replication's estimate must also reach the relevance threshold of "
        f"{exact(relevant)}.",
    )

"""How often a table's pairs replicated, in words."""

from collections.abc import Mapping, Sequence
from typing import Any

from replimetrics.criteria import CRITERIA, DEFAULT_METHOD

from ...wording.numbers import counted, rate
from ...wording.phrases import in_prose, sentences

_WITHOUT_C = "two_trials"


def summary_headline(summary: Mapping[str, Any], methods: Sequence[str]) -> str:
    """For a row of ``assess/summary``. The default criterion leads if it can judge most pairs."""
    method = methods[0]
    if not (is_chosen := list(methods) != list(CRITERIA)):
        judges_most = 2 * summary[f"{DEFAULT_METHOD}_n"] >= summary[f"{_WITHOUT_C}_n"]
        method = DEFAULT_METHOD if judges_most else _WITHOUT_C
    if not (judged := summary[f"{method}_n"]):
        return f"No pair could be judged by {in_prose(method)}."
    share, low, high = (summary[f"{method}_rate{end}"] for end in ("", "_low", "_high"))
    others = summary["n"] - judged
    return sentences(
        f"Of {counted(judged, 'pair')}, {rate(share)} succeeded by {in_prose(method)}.",
        low is not None and f"The rate's 95% interval is {rate(low)} to {rate(high)}.",
        others > 0 and f"Another {counted(others, 'pair')} could not be judged by it.",
        not is_chosen and "No criterion was chosen, and others give other rates.",
    )

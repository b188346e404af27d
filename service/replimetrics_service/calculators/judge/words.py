"""The verdict on a pair, in words."""

from collections.abc import Mapping, Sequence
from typing import Any

from replimetrics.criteria import CRITERIA, DEFAULT_METHOD

from ...engine.words import Finding, Headline, Words
from ...wording.numbers import counted, rate
from ...wording.phrases import in_prose, sentences
from ..shared.words import METHOD_APPLIES, verdict_headline

NEEDS_C = "It needs standard errors, or both sample sizes."
_WITHOUT_C = "two_trials"
_SUBJECT = "The replication"


def _are_chosen(methods: Sequence[str]) -> bool:
    return list(methods) != list(CRITERIA)


def _leading_method(found: Finding) -> tuple[str, bool]:
    """The criterion whose verdict comes first, and whether the caller chose it."""
    results, inputs = found
    methods = inputs["methods"]
    if chosen := inputs.get("method"):
        return chosen, True
    if _are_chosen(methods):
        return methods[0], True
    return (_WITHOUT_C if results[f"{DEFAULT_METHOD}_p"] is None else DEFAULT_METHOD), False


def pair_headline(found: Finding) -> Headline:
    results = found.results
    method, is_chosen = _leading_method(found)
    p, success = results[f"{method}_p"], results[f"{method}_success"]
    if p is None:
        return Headline(f"There is no verdict by {in_prose(method)}.", NEEDS_C)
    own = verdict_headline(_SUBJECT, method, p, CRITERIA[method].level_exponent, success, found)
    if is_chosen:
        return own
    verdicts = [v for name in CRITERIA if (v := results[f"{name}_success"]) is not None]
    tally = (
        "This criterion is the default"
        f"{'' if method == DEFAULT_METHOD else ' for studies of unknown size'}; "
        f"{sum(verdicts)} of the {len(verdicts)} criteria applied are met."
    )
    return own._replace(assumptions=sentences(own.assumptions, tally))


def _p_value(found: Finding) -> Headline:
    results, inputs = found
    method = inputs["method"]
    exponent = CRITERIA[method].level_exponent
    return verdict_headline(_SUBJECT, method, results["p"], exponent, results["success"], found)


def summary_headline(summary: Mapping[str, Any], methods: Sequence[str]) -> str:
    """For a row of ``assess/summary``. The default criterion leads if it can judge most pairs."""
    method = methods[0]
    if not (is_chosen := _are_chosen(methods)):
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


_KEYWORDS = ("replication success", "sceptical p-value", "two-trials rule", "non-inferiority")
ASSESS = Words(
    pair_headline, keywords=(*_KEYWORDS, "correspondence", "verdict"), result_labels={"n": "Rows"}
)
P_VALUE = Words(_p_value, keywords=_KEYWORDS, applies=METHOD_APPLIES)

"""Texts that hold more than one result, or none, and what is said of them."""

import re
from itertools import pairwise

from . import labels
from .draft import Draft
from .numbers import THOUSANDS
from .parts import (
    CONFIDENCE,
    Estimate,
    Interval,
    Part,
    PValue,
    Spread,
    Test,
)
from .result import Unreadable, certain, quoted

EXAMPLES = "t(38) = 2.5, or b = 0.31, SE = 0.12, or HR 0.74 (95% CI 0.58 to 0.94)"

_NOT_NAMED = (labels.BARE, labels.UNKNOWN, labels.MEAN, labels.DESCRIPTIVE)


def refuse_run_ons(draft: Draft) -> None:
    """A number that continues another: ``t(61) = 2.45 and 3.07``, ``t(9) = 1 0.25``."""
    arms = {id(q.estimate) for q in draft.quantities if q.is_arm}
    described = arms | {id(q.estimate) for q in draft.quantities if q.spread or q.interval}
    for before, part in pairwise(draft.parts):
        if not isinstance(part, Estimate) or part.label != labels.BARE or id(before) in arms:
            continue
        if isinstance(before, Estimate) and before.label not in _NOT_NAMED:
            _refuse_second_value(draft, before, part)
        elif id(part) in described:
            continue
        elif isinstance(before, Test | PValue):
            _refuse_second_value(draft, before, part)
        elif isinstance(before, Interval | Spread):
            _refuse_appendix(draft, before, part)


def _refuse_second_value(draft: Draft, first: Test | PValue | Estimate, second: Estimate) -> None:
    if not second.runs_on or (second.has_unit and not second.value.decimals):
        return
    if first.value:
        certain(draft.text, first.value)
        if not draft.text[first.value.end : second.start].strip():
            raise _not_one_number(draft, first.value.start, second.end)
    raise draft.several("value", first, second)


def _refuse_appendix(draft: Draft, before: Interval | Spread, number: Estimate) -> None:
    gap = draft.text[before.end : number.start]
    if not (gap.strip() or number.has_unit):
        raise _not_one_number(draft, before.start, number.end)
    is_percentage = draft.text.startswith(("%", " %"), number.end)
    is_bare_interval = isinstance(before, Interval) and not before.coverage
    if is_bare_interval and is_percentage and not gap.strip(" ()[],;"):
        message = f"has the percentage {quoted(draft.text, number)} after its interval"
        raise Unreadable("doubt", f"{message}: put CI after it if it is the level, or leave it out")


def _not_one_number(draft: Draft, start: int, end: int) -> Unreadable:
    message = f"has {quoted(draft.text, Part(start, end))}, which is not one plain number"
    return Unreadable("doubt", f"{message}: take out the space, or the second number")


def why_nothing(draft: Draft) -> Unreadable:
    for quantity in draft.quantities:
        if quantity.estimate and quantity.estimate.value.doubt not in (None, THOUSANDS):
            certain(draft.text, quantity.estimate.value)
    instead = "send the test statistic, an exact p-value, or the effect with its interval"
    arms = [q.first for q in draft.quantities if q.is_arm]
    other = next((q for q in draft.quantities if q.interval_kind not in (None, CONFIDENCE)), None)
    group = next((q for q in draft.quantities if q.has_precision or q.sd), None)
    if lacks := draft.form.get("lacks"):
        message = f"has {lacks}"
    elif "p" in draft.form:
        message = "has a bound on several p-values, not one value"
    elif chance := re.search(rf"\b(?:{labels.CHANCE})", draft.words, re.IGNORECASE):
        message = f"has “{chance[0]}”, which is one half when there is no effect: send its test or "
        return Unreadable("no_effect", f"{message}p-value, or its difference from one half")
    elif len(arms) > 1:
        message = f"holds two groups' values, {quoted(draft.text, *arms[:2])}, not their contrast"
        return Unreadable("several", f"{message}: {instead}")
    elif other:
        message = f"has a {other.interval_kind}, which is no confidence interval"
    elif any(q.spread_kind == "bracket" for q in draft.quantities):
        message = "has a number in brackets that is not named: put SE = before a standard error"
        return Unreadable("no_effect", message)
    elif group:
        message = f"describes one group or one model, {quoted(draft.text, group.first)}, "
        message += "and is no effect (if it is one, call it a difference)"
    else:
        message = f"holds no test, estimate or p-value: send a result such as {EXAMPLES}"
        return Unreadable("nothing", message)
    return Unreadable("no_effect", f"{message}: {instead}")

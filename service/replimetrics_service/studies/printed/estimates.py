"""A result's estimate and the effect sizes that come with it."""

from dataclasses import replace
from itertools import pairwise

from . import labels, result
from .draft import Draft
from .numbers import THOUSANDS, Number
from .parts import (
    CONFIDENCE,
    Freedom,
    Test,
)
from .quantities import Quantity
from .result import Unreadable, certain, quoted

_COEFFICIENTS = (labels.COEFFICIENT, "beta", *labels.LOG_RATIOS)


def take_effects(draft: Draft) -> list[Quantity]:
    effects = [q for q in draft.quantities if q.is_effect]
    if any(q.label == labels.BARE and _is_stray(q) for q in draft.quantities):
        # In "a loss of 1.2 in one group and 0.4 in the other" neither is the effect.
        effects = [q for q in effects if q.label != labels.DIFFERENCE or q.interval or q.se]
    effects = _one_result(draft, effects)
    has_points = any(q.estimate and q.estimate.value.decimals for q in draft.quantities)
    has_points |= any(number.decimals for number in draft.numbers.values())
    if not effects and (lone := _lone_number(draft)):
        effects = [lone]
    for effect in effects:
        _refuse_percentage_as_ratio(draft, effect)
        is_amount = effect.label == labels.DIFFERENCE and effect.has_precision
        for name, number in _numbers_of(draft, effect).items():
            if number.doubt == THOUSANDS and (has_points or is_amount):
                number = replace(number, doubt=None)
            draft.numbers[f"{effect.label}.{name}"] = certain(draft.text, number)
        if effect.spread_kind == "starred":
            draft.notes.add(result.STARRED)
        elif effect.spread_kind in ("±", "bracket") and not effect.interval:
            draft.notes.add(result.NUMBER_UNUSED)
            draft.form.setdefault("lacks", "a number that is not named as a standard error")
        if effect.interval and not effect.estimate and effect.interval.upper.negative:
            draft.notes.add(result.NEGATIVE_INTERVAL)
    draft.form["labels"] = tuple(effect.label for effect in effects)
    unnamed = [q for q in draft.quantities if q.label == labels.BARE and not q.is_effect]
    if effects != unnamed and any(_is_stray(q) for q in unnamed):
        draft.notes.add(result.NUMBER_UNUSED)
    return effects


def _refuse_percentage_as_ratio(draft: Draft, effect: Quantity) -> None:
    """``ratio 94%`` is 0.94, but ``RR 24%`` may be a risk reduction. Neither is 94 or 24."""
    estimate = effect.estimate
    if not (estimate and effect.label in labels.RATIOS and effect.has_precision):
        return
    if draft.text[estimate.value.end : estimate.value.end + 2].lstrip().startswith("%"):
        message = f"has a ratio as a percentage, {quoted(draft.text, estimate)}: divide it and its "
        message += "limits by 100, or call it a difference if it is one"
        raise Unreadable("doubt", message)


def _lone_number(draft: Draft) -> Quantity | None:
    """A number that opens the text, as in ``0.83, p = .02``, is the estimate if any is."""
    if len(draft.quantities) != 1 or (only := draft.quantities[0]).first is not draft.parts[0]:
        return None
    is_plain = only.estimate and not (only.estimate.has_unit or only.spread or only.interval)
    opens = not any(map(str.isalnum, draft.text[max(only.first.start - 4, 0) : only.first.start]))
    return only if is_plain and opens and only.label == labels.BARE else None


def _one_result(draft: Draft, effects: list[Quantity]) -> list[Quantity]:
    """An estimate may come with its effect sizes, but not with another estimate."""
    has_test = "test" in draft.numbers
    unnamed = [q for q in effects if q.label in (labels.BARE, labels.UNKNOWN) and q.estimate]
    others = [q for q in effects if not any(q is one for one in unnamed[:3])]
    are_arms = len(unnamed) == 2 and all(q.first.start > unnamed[1].first.start for q in others)
    if are_arms and (has_test or draft.has_exact_p or others):
        effects = others  # two groups' values, and then their comparison
    if has_test:
        sizes = [q for q in effects if q.label in labels.UNSIGNED][1:]
        effects = [q for q in effects if not any(q is size for size in sizes[:4])]
    loose = [q for q in effects if not q.estimate]
    named = [q for q in effects if q.estimate]
    is_size = any(q.label in labels.STANDARDISED for q in named) and draft.has_exact_p
    if len(loose) == len(named) == 1 and not (named[0].interval or has_test or is_size):
        if loose[0].label in (labels.BARE, named[0].label):
            named[0].interval, named[0].coverage = loose[0].interval, loose[0].coverage
            effects = named
    elif len(loose) == 1 and not has_test and draft.has_exact_p:
        interval = loose[0].interval
        if interval and not interval.lower.negative and loose[0].label == labels.BARE:
            draft.notes.add(result.MAY_BE_A_RATIO)
    seen: dict[str, Quantity] = {}
    for effect in effects:
        if (earlier := seen.setdefault(effect.label, effect)) is not effect:
            raise draft.several("estimate", earlier.first, effect.first)
    full = [q for q in effects if q.has_precision and q.estimate]
    full = [q for q in full if q.label not in labels.STANDARDISED or q is full[0]]
    for one, other in pairwise(full):
        is_transform = any(
            a.label in _COEFFICIENTS and b.label in labels.RATIOS
            for a, b in ((one, other), (other, one))
        )
        is_size = one.label in labels.STANDARDISED and other.label != labels.BARE
        if not (is_transform or is_size):
            raise draft.several("estimate", one.first, other.first)
    return effects


def _numbers_of(draft: Draft, effect: Quantity) -> dict[str, Number]:
    found = {"se": effect.se}
    if effect.estimate:
        found |= {"estimate": effect.estimate.value, "df": effect.estimate.df}
        if effect.label in labels.CORRELATIONS and not (effect.estimate.df or draft.all(Test)):
            found["df"] = next((part.df[0] for part in draft.all(Freedom)), None)
    one_sided = (coverage for _, coverage in draft.sided_intervals("one_sided"))
    if effect.interval and any(effect.coverage is coverage for coverage in one_sided):
        draft.form["lacks"] = "a one-sided interval, whose two limits have no one level"
    elif effect.interval and effect.interval_kind == CONFIDENCE:
        found |= {"lower": effect.interval.lower, "upper": effect.interval.upper}
        found["level"] = effect.coverage.level if effect.coverage else None
    elif effect.interval:
        draft.form["lacks"] = f"a {effect.interval_kind}, which is no confidence interval"
    return {name: number for name, number in found.items() if number}


def _is_stray(quantity: Quantity) -> bool:
    """A decimal number that nothing explains."""
    estimate = quantity.estimate
    is_explained = quantity.is_arm or quantity.spread or quantity.interval
    return bool(estimate and estimate.value.decimals and not (is_explained or estimate.has_unit))

"""A result's estimate and the effect sizes that come with it."""

import re
from dataclasses import replace
from functools import partial
from itertools import pairwise

from . import labels, result
from .draft import Draft
from .numbers import PER_CENT, THOUSANDS, Number
from .parts import (
    CONFIDENCE,
    Interval,
    Remark,
)
from .quantities import Quantity
from .relative import as_ratios
from .result import Unreadable, certain, quoted
from .wording import qualified

_COEFFICIENTS = (labels.COEFFICIENT, labels.ESTIMATE, "beta", *labels.LOG_RATIOS)
_OF_ANY_MEASURE = (labels.BARE, labels.UNKNOWN, labels.ESTIMATE)
_UNIT_BEFORE = re.compile(rf"[(\[,] ?(?:in )?(?:{PER_CENT})")
_POINTS = re.compile(r" points?\b")


def take_effects(draft: Draft) -> list[Quantity]:
    effects = [q for q in draft.quantities if q.is_effect]
    if any(q.label == labels.BARE and _is_stray(q) for q in draft.quantities):
        # In "a loss of 1.2 in one group and 0.4 in the other" neither is the effect.
        effects = [q for q in effects if q.label not in labels.DIFFERENCES or q.interval or q.se]
    for q in effects:
        if q.label == "eta_squared" and q.estimate and q.estimate.value.per_cent:
            q.label = labels.MAGNITUDE
    effects = _one_result(draft, qualified(draft, as_ratios(draft, effects)))
    _give_early_se(draft, effects)
    has_points = any(q.estimate and q.estimate.value.decimals for q in draft.quantities)
    has_points |= any(number.decimals for number in draft.numbers.values())
    if not effects and (lone := _lone_number(draft)):
        effects = [lone]
    effects.sort(key=partial(_precedence, draft))
    for effect in effects:
        numbers = _numbers_of(draft, effect)
        if is_cell := _take_cell(draft, effect, numbers):
            has_points |= any(number.decimals for number in numbers.values())
        if not effect.is_relative:
            _refuse_percentage_as_ratio(draft, effect)
        if _is_in_per_cent(draft, effect, numbers):
            draft.notes.add(result.PERCENT)
        is_amount = effect.label == labels.DIFFERENCE and effect.has_precision
        for name, number in numbers.items():
            if number.doubt == THOUSANDS and (has_points or is_amount):
                number = replace(number, doubt=None)
            draft.numbers[f"{effect.label}.{name}"] = certain(draft.text, number)
        if effect.spread_kind in ("±", "bracket") and not (effect.interval or is_cell):
            draft.notes.add(result.NUMBER_UNUSED)
            draft.form.setdefault("lacks", result.UNNAMED_SPREAD)
        if effect.interval and not effect.estimate and effect.interval.upper.negative:
            draft.notes.add(result.NEGATIVE_INTERVAL)
    draft.form["labels"] = tuple(effect.label for effect in effects)
    unnamed = [q for q in draft.quantities if q.label == labels.BARE and not q.is_effect]
    if effects != unnamed and any(_is_stray(q) for q in unnamed):
        draft.notes.add(result.NUMBER_UNUSED)
    return effects


def _take_cell(draft: Draft, effect: Quantity, numbers: dict[str, Number]) -> bool:
    """What a bracket holds is not for the text alone to say, so its number stays unnamed."""
    is_open = effect.spread_kind == "bracket" and not effect.interval
    if "cell" in draft.form or not (is_open or effect.spread_kind == "starred"):
        return False
    assert effect.estimate, "a bracket follows one"
    assert effect.spread
    numbers.pop("se", None)
    numbers["bracket"] = effect.spread.value
    draft.form["cell"] = result.Cell(effect.label, effect.estimate.stars)
    return True


def _refuse_percentage_as_ratio(draft: Draft, effect: Quantity) -> None:
    """``ratio 94%`` is 0.94, but ``RR 24%`` may be a risk reduction. Neither is 94 or 24."""
    estimate = effect.estimate
    if not (estimate and effect.label in labels.RATIOS and effect.has_precision):
        return
    if estimate.value.per_cent:
        message = f"has a ratio as a percentage, {quoted(draft.text, estimate)}: divide it and its "
        message += "limits by 100, or call it a difference if it is one"
        raise Unreadable("doubt", message)


def _precedence(draft: Draft, effect: Quantity) -> tuple[bool, bool, int]:
    """Without a test, an estimate needs its own precision, or else a p-value or a size."""
    is_precise = "test" in draft.numbers or effect.has_precision or bool(effect.df)
    may_be = is_precise or draft.has_exact_p or effect.label in labels.STANDARDISED
    return not is_precise, not may_be, labels.ORDER.index(effect.label)


def _give_early_se(draft: Draft, effects: list[Quantity]) -> None:
    """As in ``SE = 0.12, b = 0.31``."""
    early = [q for q in draft.quantities if q.se and not q.estimate]
    owners = [q for q in effects if q.estimate]
    if len(owners) > 1:
        owners = [q for q in owners if q.label not in labels.STANDARDISED]
    if len(early) == len(owners) == 1 and not owners[0].spread:
        owners[0].spread, owners[0].spread_kind = early[0].spread, early[0].spread_kind
    elif early and any(q.se for q in effects):
        draft.notes.add(result.NUMBER_UNUSED)


def _is_in_per_cent(draft: Draft, effect: Quantity, numbers: dict[str, Number]) -> bool:
    if effect.label not in (*labels.DIFFERENCES, *_OF_ANY_MEASURE, labels.COEFFICIENT):
        return False
    amounts = [number for name, number in numbers.items() if name != "level"]
    if effect.label == labels.RISK_DIFFERENCE and any(
        _POINTS.match(draft.text, number.end) for number in amounts
    ):
        return True
    estimate = effect.estimate
    is_announced = estimate and _UNIT_BEFORE.search(
        draft.text, estimate.start, estimate.value.start
    )
    return bool(is_announced) or any(number.per_cent for number in amounts)


def _lone_number(draft: Draft) -> Quantity | None:
    """A number that opens the text, as in ``0.83, p = .02``, is the estimate if any is."""
    if len(draft.quantities) != 1 or (only := draft.quantities[0]).first is not draft.parts[0]:
        return None
    is_cell = draft.words and only.spread_kind == "bracket"  # in prose it is a mean and its SD
    has_more = (only.spread and not is_cell) or only.interval
    is_plain = only.estimate and not (only.estimate.has_unit or has_more)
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
    if len(loose) == len(named) == 1 and _may_own(draft, named[0], loose[0]):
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


def _may_own(draft: Draft, effect: Quantity, loose: Quantity) -> bool:
    """Whether an interval that stands before the one estimate, or far from it, is its own."""
    if effect.interval or loose.label not in (labels.BARE, effect.label):
        return False
    is_vague = effect.label in (labels.EFFECT, *labels.UNSIGNED)
    return not (is_vague and ("test" in draft.numbers or draft.has_exact_p))


def _numbers_of(draft: Draft, effect: Quantity) -> dict[str, Number]:
    found = {"se": effect.se}
    if effect.estimate:
        found["estimate"] = effect.estimate.value
        if effect.label in labels.CORRELATIONS:
            found["df"] = effect.df or next(reversed(draft.spare_df), None)
    if effect.interval and effect.interval_kind != CONFIDENCE:
        draft.form["lacks"] = f"a {effect.interval_kind}, which is no confidence interval"
    elif effect.interval and (limits := _limits(draft, effect, effect.interval)):
        found |= limits | {"level": effect.coverage.level if effect.coverage else None}
    return {name: number for name, number in found.items() if number}


def _limits(draft: Draft, effect: Quantity, interval: Interval) -> dict[str, Number | None]:
    """Those that are finite. A one-sided interval has ∞, or a ratio's 0, as its open end."""
    lower, upper = interval.lower, interval.upper
    sides = {r.kind for r in draft.all(Remark) if draft.is_about(r, effect.coverage)}
    limits: dict[str, Number | None] = {
        name: end for name, end in (("lower", lower), ("upper", upper)) if not end.infinite
    }
    if len(limits) == 2 and "one_sided" not in sides:
        return limits
    may_be_ratio = effect.label in (*labels.RATIOS, *_OF_ANY_MEASURE) and not effect.is_relative
    draft.goes_by_values |= len(limits) == 2
    if len(limits) == 2 and not (may_be_ratio and lower.value == 0):
        draft.form["lacks"] = "a one-sided interval, whose two limits have no one level"
        return {}
    swapped = lower.start > upper.start
    if not limits or "two_sided" in sides or (upper.infinite and upper.negative != swapped):
        draft.form["lacks"] = "an interval with an infinite limit, which is not one-sided"
        return {}
    draft.notes.add(result.ONE_SIDED_INTERVAL)
    return limits


def _is_stray(quantity: Quantity) -> bool:
    """A decimal number that nothing explains."""
    estimate = quantity.estimate
    is_explained = quantity.is_arm or quantity.spread or quantity.interval
    return bool(estimate and estimate.value.decimals and not (is_explained or estimate.has_unit))

"""The rules that join parts into one result. No number that matters is passed over."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any, TypeVar

from . import labels, result
from .degrees import degrees_of_freedom
from .numbers import THOUSANDS, Number
from .parts import (
    CONFIDENCE,
    Count,
    Coverage,
    Estimate,
    Freedom,
    Interval,
    Spread,
    Part,
    PValue,
    Remark,
    Size,
    Test,
)
from .quantities import Quantity, quantities
from .result import Form, Result, Unreadable, certain, quoted
from .tokeniser import find_parts

EXAMPLES = "t(38) = 2.5, or b = 0.31, SE = 0.12, or HR 0.74 (95% CI 0.58 to 0.94)"

_P = TypeVar("_P", bound=Part)
_COEFFICIENTS = (labels.COEFFICIENT, "beta", *labels.LOG_RATIOS)


def read_result(text: str) -> Result:
    """The one result in ``text``. Raises :class:`Unreadable`."""
    return join(find_parts(text), text)


def join(parts: Sequence[Part], text: str) -> Result:
    """The one result that these parts of ``text`` make. Raises :class:`Unreadable`."""
    joined = _Joining(parts, text, quantities(parts))
    joined.refuse_lists()
    test = joined.take_test()
    joined.take_p()
    effects = joined.take_effects()
    joined.take_groups()
    joined.take_sizes()
    if not (test or effects or joined.numbers.keys() & {"mean1", "events1"} or joined.has_exact_p):
        raise joined.why_nothing()
    leads = test is not None and not any(
        q.estimate and q.first.start < test.start and q.label not in labels.UNSIGNED
        for q in effects
    )
    form = Form(tuple(joined.numbers), test_leads=leads, notes=frozenset(joined.notes))
    return Result(form._replace(**joined.form), joined.numbers)


@dataclass
class _Joining:
    parts: Sequence[Part]
    text: str
    quantities: list[Quantity]
    numbers: dict[str, Number] = field(default_factory=dict)
    form: dict[str, Any] = field(default_factory=dict)
    notes: set[str] = field(default_factory=set)

    def all(self, kind: type[_P]) -> list[_P]:
        return [part for part in self.parts if isinstance(part, kind)]

    def says(self, kind: str) -> bool:
        return any(remark.kind == kind for remark in self.all(Remark))

    @property
    def has_exact_p(self) -> bool:
        return self.form.get("p") == "="

    def several(self, what: str, *found: Part) -> Unreadable:
        message = f"holds more than one {what}, {quoted(self.text, *found[:2])}"
        return Unreadable("several", f"{message}: send only the result that is replicated")

    def not_one_number(self, start: int, end: int) -> Unreadable:
        message = f"has {quoted(self.text, Part(start, end))}, which is not one plain number"
        return Unreadable("doubt", f"{message}: take out the space, or the second number")

    def refuse_lists(self) -> None:
        """As in ``t(61) = 2.45 and 3.07``, ``rs = .22–.47`` and ``t(9) = 1 0.25``."""
        described = {id(q.estimate) for q in self.quantities if q.is_arm or q.spread or q.interval}
        for before, part in pairwise(self.parts):
            if not (isinstance(part, Estimate) and part.runs_on):
                continue
            is_named = isinstance(before, Estimate) and before.label not in (
                *(labels.BARE, labels.UNKNOWN, labels.MEAN, labels.DESCRIPTIVE),
            )
            if isinstance(before, Interval | Spread) and not self.text[before.end : part.start].strip():
                if not (part.has_unit or id(part) in described):
                    raise self.not_one_number(before.start, part.end)
            if not (is_named or isinstance(before, Test | PValue)):
                continue
            if not is_named and id(part) in described:
                continue
            if part.has_unit and not part.value.decimals:
                continue
            if isinstance(before, Test | PValue | Estimate) and before.value:
                certain(self.text, before.value)
                if not self.text[before.value.end : part.value.start].strip():
                    raise self.not_one_number(before.value.start, part.end)
            raise self.several("value", before, part)

    def without_margin_tests(self, found: list[_P]) -> list[_P]:
        """A test of non-inferiority or equivalence is no test of no effect."""
        marks = [remark for remark in self.all(Remark) if remark.kind == "margin"]
        if not (marks and found):
            return found
        if len(found) > 8:
            raise self.several("result", *found)
        self.form["lacks"] = "a test of non-inferiority or equivalence, not one of no effect"
        if len(found) == 1:
            return [] if "superior" not in self.text[found[0].start :][:60].lower() else found

        def distance(part: Part, mark: Part) -> int:
            return max(part.start - mark.end, mark.start - part.end)

        marked = {id(min(found, key=lambda part: distance(part, mark))) for mark in marks}
        return [part for part in found if id(part) not in marked]

    def take_test(self) -> Test | None:
        tests = self.without_margin_tests(self.all(Test))
        if len(tests) > 1:
            raise self.several("test", *tests)
        if not tests:
            return None
        (test,) = tests
        if test.relation != "=":
            self.form["lacks"] = "a bound on its test statistic, not a value"
            return None
        if test.value is None:
            message = f"has no number that can be read after {quoted(self.text, test)}"
            raise Unreadable("doubt", f"{message}: send the value with a plain sign and a point")
        self.numbers["test"] = certain(self.text, test.value)
        df, notes = degrees_of_freedom(test, self.all(Freedom), self.text)
        self.numbers |= df
        self.notes |= notes
        self.form["test"] = test.family
        return test

    def take_p(self) -> None:
        found = self.without_margin_tests(self.all(PValue))
        if len(found) > 1:
            found = [p for p in found if p.value] or found[:1]
        stands_alone = not ("test" in self.numbers or any(q.is_effect for q in self.quantities))
        own = [p for p in found if p.role != "aside"] or (found if stands_alone else [])
        plain = [p for p in own if not (p.role or self._is_called_adjusted(p))]
        if len(chosen := plain or own) > 1:
            raise self.several("p-value", *chosen)
        if not chosen:
            return
        (p,) = chosen
        if p.value and p.value.doubt and "test" in self.numbers:
            self.notes.add(result.NUMBER_UNUSED)
            return
        if p.value:
            self.numbers["p"] = certain(self.text, p.value)
        self.form["p"] = p.relation if p.value else "ns"
        if not plain or (len(own) == 1 and self.says("adjusted")):
            self.notes.add(result.P_ADJUSTED)
        about_intervals = {id(a) for a, b in pairwise(self.parts) if _is_prefix(a, b)}
        sides = {r.kind for r in self.all(Remark) if id(r) not in about_intervals}
        if len(sides := sides & {"one_sided", "two_sided"}) == 1:
            self.form["p_sides"] = 1 if "one_sided" in sides else 2

    def _is_called_adjusted(self, p: PValue) -> bool:
        return self.text[max(p.start - 12, 0) : p.start].lower().split()[-1:] in (
            ["adjusted"],
            ["corrected"],
        )

    def take_effects(self) -> list[Quantity]:
        effects = [q for q in self.quantities if q.is_effect]
        if any(q.label == labels.BARE and _is_stray(q) for q in self.quantities):
            # In "a loss of 1.2 in one group and 0.4 in the other" neither is the effect.
            effects = [q for q in effects if q.label != labels.DIFFERENCE or q.interval or q.se]
        effects = self._one_result(effects)
        has_points = any(q.estimate and q.estimate.value.decimals for q in self.quantities)
        has_points |= any(number.decimals for number in self.numbers.values())
        if not effects and (lone := self._lone_number()):
            effects = [lone]
        for effect in effects:
            for name, number in self._numbers_of(effect).items():
                if number.doubt == THOUSANDS and (has_points or name == "df"):
                    number = replace(number, doubt=None)
                self.numbers[f"{effect.label}.{name}"] = certain(self.text, number)
            if effect.spread_kind == "starred":
                self.notes.add(result.STARRED)
            elif effect.spread_kind in ("±", "bracket") and not effect.interval:
                self.notes.add(result.NUMBER_UNUSED)
                self.form.setdefault("lacks", "a number that is not named as a standard error")
            if effect.interval and not effect.estimate and effect.interval.upper.negative:
                self.notes.add(result.NEGATIVE_INTERVAL)
        self.form["labels"] = tuple(effect.label for effect in effects)
        unnamed = [q for q in self.quantities if q.label == labels.BARE and not q.is_effect]
        if effects != unnamed and any(_is_stray(q) for q in unnamed):
            self.notes.add(result.NUMBER_UNUSED)
        return effects

    def _lone_number(self) -> Quantity | None:
        """A number that opens the text, as in ``0.83, p = .02``, is the estimate if any is."""
        if len(self.quantities) != 1 or (only := self.quantities[0]).first is not self.parts[0]:
            return None
        is_plain = only.estimate and not (only.estimate.has_unit or only.spread or only.interval)
        opens = not any(
            map(str.isalnum, self.text[max(only.first.start - 4, 0) : only.first.start])
        )
        return only if is_plain and opens and only.label == labels.BARE else None

    def _one_result(self, effects: list[Quantity]) -> list[Quantity]:
        """An estimate may come with its effect sizes, but not with another estimate."""
        has_test = "test" in self.numbers
        unnamed = [q for q in effects if q.label in (labels.BARE, labels.UNKNOWN) and q.estimate]
        others = [q for q in effects if not any(q is one for one in unnamed[:3])]
        are_arms = len(unnamed) == 2 and all(q.first.start > unnamed[1].first.start for q in others)
        if are_arms and (has_test or self.has_exact_p or others):
            effects = others  # two groups' values, and then their comparison
        if has_test:
            sizes = [q for q in effects if q.label in labels.UNSIGNED][1:]
            effects = [q for q in effects if not any(q is size for size in sizes[:4])]
        loose = [q for q in effects if not q.estimate]
        named = [q for q in effects if q.estimate]
        if len(loose) == len(named) == 1 and not (named[0].interval or has_test):
            if loose[0].label in (labels.BARE, named[0].label):
                named[0].interval, named[0].coverage = loose[0].interval, loose[0].coverage
                effects = named
        elif len(loose) == 1 and not (has_test or named) and self.has_exact_p:
            interval = loose[0].interval
            if interval and not interval.lower.negative and loose[0].label == labels.BARE:
                self.notes.add(result.MAY_BE_A_RATIO)
        seen: dict[str, Quantity] = {}
        for effect in effects:
            if (earlier := seen.setdefault(effect.label, effect)) is not effect:
                raise self.several("estimate", earlier.first, effect.first)
        full = [q for q in effects if q.has_precision and q.estimate]
        full = [q for q in full if q.label not in labels.STANDARDISED or q is full[0]]
        for one, other in pairwise(full):
            is_transform = one.label in _COEFFICIENTS and other.label in labels.RATIOS
            is_size = one.label in labels.STANDARDISED and other.label != labels.BARE
            if not (is_transform or is_size):
                raise self.several("estimate", one.first, other.first)
        return effects

    def _numbers_of(self, effect: Quantity) -> dict[str, Number]:
        found = {"se": effect.se}
        if effect.estimate:
            found |= {"estimate": effect.estimate.value, "df": effect.estimate.df}
            if effect.label in labels.CORRELATIONS and not (effect.estimate.df or self.all(Test)):
                found["df"] = next((part.df[0] for part in self.all(Freedom)), None)
        one_sided = (b for a, b in pairwise(self.parts) if _is_prefix(a, b, "one_sided"))
        if effect.interval and any(effect.coverage is coverage for coverage in one_sided):
            self.form["lacks"] = "a one-sided interval, whose two limits have no one level"
        elif effect.interval and effect.interval_kind == CONFIDENCE:
            found |= {"lower": effect.interval.lower, "upper": effect.interval.upper}
            found["level"] = effect.coverage.level if effect.coverage else None
        elif effect.interval:
            self.form["lacks"] = f"a {effect.interval_kind}, which is no confidence interval"
        return {name: number for name, number in found.items() if number}

    def take_groups(self) -> None:
        counts = self.all(Count)
        means = [q for q in self.quantities if q.sd and (q.is_arm or q.label == labels.MEAN)]
        found: dict[str, Number | None] = {}
        if len(counts) == 2:
            for i, count in enumerate(counts, 1):
                found |= {f"events{i}": count.events, f"n{i}": count.size}
        elif len(means) == 2 and all(q.label != labels.DESCRIPTIVE for q in means):
            for i, mean in enumerate(means, 1):
                found |= {
                    f"mean{i}": mean.estimate.value if mean.estimate else None,
                    f"sd{i}": mean.sd,
                }
            if any(number is None or number.doubt for number in found.values()):
                return
            if all(mean.size for mean in means):
                found |= {"n1": means[0].size, "n2": means[1].size}
            if any(mean.spread_kind == "±" for mean in means):
                self.notes.add(result.SD_ASSUMED)
        self.numbers |= {name: number for name, number in found.items() if number}

    def take_sizes(self) -> None:
        sizes = self.all(Size)
        if "n" in self.numbers or "n1" in self.numbers or not sizes:
            return
        values = [size.value for size in sizes if size.value]
        groups = {size.group for size in sizes}
        if len(sizes) == len(values) == 1 and groups == {""}:
            self.numbers["n"] = values[0]
        elif len(sizes) == len(values) == 2 and len(groups - {""}) == 2:
            self.numbers |= {"n1": values[0], "n2": values[1]}
        else:
            self.notes.add(result.SIZE_UNCLEAR)

    def why_nothing(self) -> Unreadable:
        for quantity in self.quantities:
            if quantity.estimate and quantity.estimate.value.doubt not in (None, THOUSANDS):
                certain(self.text, quantity.estimate.value)
        instead = "send the test statistic, an exact p-value, or the effect with its interval"
        arms = [q.first for q in self.quantities if q.is_arm]
        other = next(
            (q for q in self.quantities if q.interval_kind not in (None, CONFIDENCE)), None
        )
        group = next((q for q in self.quantities if q.has_precision or q.sd), None)
        if lacks := self.form.get("lacks"):
            message = f"has {lacks}"
        elif "p" in self.form:
            message = "has only a bound on its p-value, which gives no precision"
        elif len(arms) > 1:
            message = (
                f"holds two groups' values, {quoted(self.text, *arms[:2])}, not their contrast"
            )
            return Unreadable("several", f"{message}: {instead}")
        elif other:
            message = f"has a {other.interval_kind}, which is no confidence interval"
        elif group:
            message = f"describes one group or one model, {quoted(self.text, group.first)}, "
            message += "and is no effect (if it is one, call it a difference)"
        else:
            message = f"holds no test, estimate or p-value: send a result such as {EXAMPLES}"
            return Unreadable("nothing", message)
        return Unreadable("no_effect", f"{message}: {instead}")


def _is_prefix(remark: Part, coverage: Part, *kinds: str) -> bool:
    """Whether these are the two parts of ``one-sided 95% CI``."""
    if not (isinstance(remark, Remark) and isinstance(coverage, Coverage)):
        return False
    return coverage.start - remark.end < 2 and remark.kind in (kinds or ("one_sided", "two_sided"))


def _is_stray(quantity: Quantity) -> bool:
    """A decimal number that nothing explains."""
    estimate = quantity.estimate
    is_explained = quantity.is_arm or quantity.spread or quantity.interval
    return bool(estimate and estimate.value.decimals and not (is_explained or estimate.has_unit))

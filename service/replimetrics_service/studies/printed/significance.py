"""A result's test and its p-value."""

from typing import TypeVar

from . import result
from .degrees import degrees_of_freedom
from .draft import Draft
from .parts import (
    Freedom,
    Part,
    PValue,
    Remark,
    Test,
)
from .result import Unreadable, certain, quoted

_P = TypeVar("_P", bound=Part)


def take_test(draft: Draft) -> Test | None:
    tests = _without_margin_tests(draft, draft.all(Test))
    if len(tests) > 1:
        raise draft.several("test", *tests)
    if not tests:
        return None
    (test,) = tests
    if test.relation != "=":
        draft.form["lacks"] = "a bound on its test statistic, not a value"
        return None
    if test.value is None:
        message = f"has no number that can be read after {quoted(draft.text, test)}"
        raise Unreadable("doubt", f"{message}: send the value with a plain sign and a point")
    draft.numbers["test"] = certain(draft.text, test.value)
    df, notes = degrees_of_freedom(test, draft.all(Freedom), draft.text)
    draft.numbers |= df
    draft.notes |= notes
    draft.form["test"] = test.family
    return test


def take_p(draft: Draft) -> None:
    found = _without_margin_tests(draft, draft.all(PValue))
    if len(found) > 1:
        found = [p for p in found if p.value] or found[:1]
    stands_alone = not ("test" in draft.numbers or any(q.is_effect for q in draft.quantities))
    own = [p for p in found if p.role != "aside"] or (found if stands_alone else [])
    plain = [p for p in own if not (p.role or _is_called_adjusted(draft, p))]
    if len(chosen := plain or own) > 1:
        raise draft.several("p-value", *chosen)
    if not chosen:
        return
    (p,) = chosen
    if p.value and p.value.doubt and "test" in draft.numbers:
        draft.notes.add(result.NUMBER_UNUSED)
        return
    if p.value:
        draft.numbers["p"] = certain(draft.text, p.value)
    draft.form["p"] = p.relation if p.value else "ns"
    if not plain or (len(own) == 1 and draft.says("adjusted")):
        draft.notes.add(result.P_ADJUSTED)
    about_intervals = {id(a) for a, _ in draft.sided_intervals("one_sided", "two_sided")}
    sides = {r.kind for r in draft.all(Remark) if id(r) not in about_intervals}
    if len(sides := sides & {"one_sided", "two_sided"}) == 1:
        draft.form["p_sides"] = 1 if "one_sided" in sides else 2


def _is_called_adjusted(draft: Draft, p: PValue) -> bool:
    return draft.text[max(p.start - 12, 0) : p.start].lower().split()[-1:] in (
        ["adjusted"],
        ["corrected"],
    )


def _without_margin_tests(draft: Draft, found: list[_P]) -> list[_P]:
    """A test of non-inferiority or equivalence is no test of no effect."""
    marks = [remark for remark in draft.all(Remark) if remark.kind == "margin"]
    if not (marks and found):
        return found
    if len(found) > 8:
        raise draft.several("result", *found)
    draft.form["lacks"] = "a test of non-inferiority or equivalence, not one of no effect"
    if len(found) == 1:
        return [] if "superior" not in draft.text[found[0].start :][:60].lower() else found

    def distance(part: Part, mark: Part) -> int:
        return max(part.start - mark.end, mark.start - part.end)

    marked = {id(min(found, key=lambda part: distance(part, mark))) for mark in marks}
    return [part for part in found if id(part) not in marked]

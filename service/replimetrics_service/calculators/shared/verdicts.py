"""A verdict only where the input settles it: the one rule of every route that judges.

A verdict is true if it is met under every reading of the studies, false if under none, and else
null. Rows without a doubt pay nothing for this.
"""

from collections.abc import Callable, Collection, Iterator, Mapping
from typing import Annotated, Any, NamedTuple, Protocol, Self, TypeVar

import numpy as np
from pydantic import Field

from replimetrics.typing import BoolArray

from ...engine.calculator import Columns
from ...engine.given import Given
from ...studies.doubts import BOUND, DIRECTION, Doubt
from ...studies.pair import Alternatives

NeedsReview = Annotated[
    bool,
    Field(description="A person should look: a verdict is null, or a warning's level is `review`."),
]
Verdicts = Mapping[str, Collection[str]]
"""The results that are verdicts, each with the figures that are null if it is."""


class Readable(Protocol):
    def alternatives(self) -> Iterator[Alternatives[Self]]: ...


_S = TypeVar("_S", bound=Readable)


class Judged(NamedTuple):
    results: dict[str, Any]
    left_open: dict[Doubt, dict[str, BoolArray]]
    """For each doubt, the rows in which it alone leaves each verdict open."""


def judged(
    given: Given,
    studies: _S,
    answer: Callable[[Given, _S], Columns],
    verdicts: Verdicts,
    directed: Collection[str] = (),
) -> Judged:
    """The ``answer`` for the reading in use, without what the other readings leave open.

    That is a verdict that they change; a figure that varies within a bound; and, if a direction is
    unknown, the ``directed`` figures.
    """
    own = dict(answer(given, studies))
    unknown: dict[str, BoolArray] = {}
    left_open: dict[Doubt, dict[str, BoolArray]] = {}

    def hide(names: Collection[str], rows: BoolArray) -> None:
        for name in names:
            unknown[name] = unknown.get(name, False) | rows

    for others, rows, doubts in studies.alternatives():
        found = answer(given.aside(rows), others)

        def differs(name: str, found: Columns = found, rows: Any = rows) -> BoolArray:
            return _differs(_column(own[name], given.size)[rows], _column(found[name], rows.size))

        def any_item(items: BoolArray, rows: Any = rows) -> BoolArray:
            return _any_of_row(items, rows, given.size)

        for name in (name for name in verdicts if own.get(name) is not None):
            if (changed := differs(name)).any():
                hide((name, *verdicts[name]), any_item(changed))
                for doubt, items in doubts.items():
                    earlier = left_open.setdefault(doubt, {}).get(name, False)
                    left_open[doubt][name] = earlier | any_item(changed & items)
        if DIRECTION in doubts:
            hide(directed, any_item(doubts[DIRECTION]))
        if BOUND in doubts:
            for name in (name for name, value in own.items() if _is_figure(value)):
                hide((name,), any_item((differs(name).T & doubts[BOUND]).T))
    for doubt, opened in left_open.items():
        if doubt.if_open:
            given.warn(doubt.if_open, np.any(list(opened.values()), axis=0))
    for name in (name for name in unknown if own.get(name) is not None):
        column = _column(own[name], given.size)
        null = np.array(None if column.dtype == object else np.nan)
        own[name] = np.where(unknown[name].T, null, column.T).T
    return Judged(own, left_open)


def needs_review(given: Given, *verdicts: Any) -> BoolArray:
    """The result of that name, once all warnings have been given."""
    rows = given.needs_review()
    for verdict in verdicts:
        if np.ma.isMaskedArray(verdict) or verdict.dtype != bool:
            rows |= np.isnan(_column(verdict, given.size))
    return rows


def _is_figure(result: Any) -> bool:
    return isinstance(result, np.ndarray) and result.dtype != object


def _column(result: Any, size: int) -> np.ndarray:
    """One item, or one list, a row. Numbers and yes-or-no are floats, with NaN for null."""
    is_text = isinstance(result, str) or np.asarray(result).dtype.kind in "OU"
    column = (
        np.asarray(result, object)
        if is_text
        else np.ma.filled(np.ma.asarray(result, float), np.nan)
    )
    return np.broadcast_to(column, (size, *column.shape[1:]))


def _differs(one: np.ndarray, other: np.ndarray) -> BoolArray:
    return np.asarray((one != other) & ((one == one) | (other == other)))


def _any_of_row(items: BoolArray, rows: Any, size: int) -> BoolArray:
    found = np.zeros((size, *items.shape[1:]), dtype=bool)
    np.logical_or.at(found, rows, items)
    return found

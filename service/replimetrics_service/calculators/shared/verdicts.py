"""A verdict only where the input settles it: the one rule of every route that judges.

A verdict is true if it is met under every reading of the studies, false if under none, and else
null. Rows without a doubt pay nothing for this.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import Annotated, Any, NamedTuple, Protocol, Self, TypeVar

import numpy as np
from pydantic import Field

from replimetrics.typing import BoolArray

from ...engine.calculator import Columns
from ...engine.given import Given, Index
from ...studies.doubts import BOUND, DIRECTION, Doubt
from ...studies.pair import Alternatives
from .cautions import WEAK_ORIGINAL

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
    asked: Collection[str] | None = None,
) -> Judged:
    """The ``answer`` for the reading in use, without what the other readings leave open.

    That is a verdict that they change; a figure that varies within a bound; and, if a direction is
    unknown, the ``directed`` figures. Only the ``asked`` verdicts, by default all, bring a warning.
    An original whose bound allows it to be significant is not warned of as one that is not.
    """
    own = dict(answer(given, studies))
    unknown: dict[str, Any] = defaultdict(bool)
    left_open: dict[Doubt, dict[str, Any]] = defaultdict(lambda: defaultdict(bool))
    for others, rows, doubts in studies.alternatives():
        aside = given.aside(rows)
        compared = _Comparison(own, answer(aside, others), rows, given.size)
        if BOUND in doubts and (weak := WEAK_ORIGINAL.code) in given.warnings:
            may_be_strong = doubts[BOUND] & np.logical_not(aside.warnings.get(weak, False))
            given.warnings[weak] = given.warnings[weak] & ~compared.any_item(may_be_strong)
        for name in (name for name in verdicts if own.get(name) is not None):
            if (changed := compared.differs(name)).any():
                for hidden in (name, *verdicts[name]):
                    unknown[hidden] |= compared.any_item(changed)
                for doubt in doubts if asked is None or name in asked else ():
                    left_open[doubt][name] |= compared.any_item(changed & doubts[doubt])
        for name in directed if DIRECTION in doubts else ():
            unknown[name] |= compared.any_item(doubts[DIRECTION])
        for name in filter(compared.is_figure, own) if BOUND in doubts else ():
            varies = (compared.differs(name).T & doubts[BOUND]).T
            unknown[name] |= compared.any_item(varies)
    for doubt, opened in left_open.items():
        if doubt.if_open:
            given.warn(doubt.if_open, np.any(list(opened.values()), axis=0))
    for name in (name for name in unknown if own.get(name) is not None):
        column = _column(own[name], given.size)
        null = np.array(None if column.dtype == object else np.nan)
        own[name] = np.where(unknown[name].T, null, column.T).T
    return Judged(own, left_open)


class _Comparison(NamedTuple):
    """The results of all rows, beside those of some other readings, one item each."""

    own: Columns
    others: Columns
    rows: Index
    size: int

    def differs(self, name: str) -> BoolArray:
        own = _column(self.own[name], self.size)[self.rows]
        other = _column(self.others[name], self.rows.size)
        return np.asarray((own != other) & ((own == own) | (other == other)))

    def is_figure(self, name: str) -> bool:
        result = self.own[name]
        return isinstance(result, np.ndarray) and result.dtype != object and name in self.others

    def any_item(self, items: BoolArray) -> BoolArray:
        """The rows of which one of these is an item."""
        found = np.zeros((self.size, *items.shape[1:]), dtype=bool)
        item, *place = np.nonzero(items)
        found[self.rows[item], *place] = True
        return found


def needs_review(given: Given, *verdicts: Any) -> BoolArray:
    """The result of that name, once all warnings have been given."""
    rows = given.needs_review()
    for verdict in verdicts:
        if np.ma.isMaskedArray(verdict) or verdict.dtype != bool:
            rows |= np.isnan(_column(verdict, given.size))
    return rows


def _column(result: Any, size: int) -> np.ndarray:
    """One item, or one list, a row. Numbers and yes-or-no are floats, with NaN for null."""
    if isinstance(result, np.ma.MaskedArray):
        result = np.where(result.mask, np.nan, result.data)
    column = np.asarray(result)
    column = column.astype(object if column.dtype.kind in "OU" else float, copy=False)
    return (
        column
        if column.shape[:1] == (size,)
        else np.broadcast_to(column, (size, *column.shape[1:]))
    )

"""Rows that each fill other fields, computed in far fewer groups than they have shapes.

Such rows are kept together until a calculator asks for a field in which they differ. They are
then split by that field, and it starts again. A reading of one study is done apart, once for each
shape of that study's own fields, so 100 shapes of original and 100 of replication take 200
readings and not 10,000. The rows go on together wherever the readings are of one kind.
"""

from collections.abc import Callable, Collection, Hashable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from .calculator import Calculator
from .given import Differ, Given, Index, Refusal
from .rows import Answered, Refused, Rows, attempts, compute, fill, split
from .schema import InputField

Reading = Mapping[str, Any]
"""Arrays with one item a row, and hashable values that tell what kind of reading it is."""


class Column(Protocol):
    shapes: NDArray[np.int64]

    def add_to(self, rows: Rows, name: str) -> None: ...


class _Kind(NamedTuple):
    values: tuple[tuple[str, Hashable], ...]
    used: frozenset[str]
    refused_field: str | None = None


@dataclass
class _Readings:
    """One reading of all the rows."""

    labels: NDArray[np.int64]
    kinds: dict[_Kind, int] = field(default_factory=dict)
    arrays: dict[str, np.ndarray] = field(default_factory=dict)
    warned: dict[str, np.ndarray] = field(default_factory=dict)

    def add(self, index: Index, kind: _Kind, arrays: Reading, warned: Reading) -> None:
        self.labels[index] = self.kinds.setdefault(kind, len(self.kinds))
        for name, array in arrays.items():
            if name not in self.arrays:
                self.arrays[name] = np.full(self.labels.size, np.nan, dtype=array.dtype)
            self.arrays[name][index] = array
        for code, where in warned.items():
            self.warned.setdefault(code, np.zeros(self.labels.size, dtype=bool))[index] = where


class MixedTable:
    """``tracked`` are the fields of which the caller must know exactly which rows used them."""

    def __init__(
        self,
        calculator: Calculator,
        columns: Mapping[str, Column],
        shared: Mapping[str, Any],
        tracked: Collection[str],
        index: Index,
    ) -> None:
        self.columns = columns
        self._calculator, self._shared, self._index = calculator, shared, index
        options = (name for name, field in calculator.fields.items() if not field.of_study)
        self._tracked = {*shared, *tracked, *options}
        self._readings: dict[Hashable, _Readings] = {}

    def outcomes(self) -> Iterator[tuple[Rows, Answered | Refused]]:
        for group in self._groups(self._tracked):
            rows = self._rows(group, self._tracked)
            own = Rows(rows.index, dict(rows.values), dict(rows.unreadable))
            for outcome in compute(self._calculator, rows, self._shared, single=False):
                yield own, outcome

    def readings(self, key: Hashable, suffix: str, read: Callable[[Given], Reading]) -> _Readings:
        if key in self._readings:
            return self._readings[key]
        found = self._readings[key] = _Readings(np.zeros(self._index.max() + 1, dtype=np.int64))
        settled = {*self._shared, *(name for name in self.columns if name.endswith(suffix))}
        for group in self._groups(settled):
            rows = replace(self._rows(group, settled), reads_apart=False)
            filled = fill(self._calculator.fields, rows, self._shared)
            for outcome in attempts(read, self._calculator.fields, rows, filled, single=False):
                found.add(outcome.index_, *self._kind_of(outcome))
        return found

    def _kind_of(self, outcome: Answered | Refused) -> tuple[_Kind, Reading, Reading]:
        if isinstance(outcome, Refused):
            kind = _Kind((), frozenset(self._tracked.intersection(outcome.used)), outcome.field)
            return kind, {"refusal": np.array(outcome.messages, dtype=object)}, {}
        given, results = outcome.given, outcome.results
        arrays = {name: v for name, v in results.items() if isinstance(v, np.ndarray)}
        values: Any = tuple(item for item in results.items() if item[0] not in arrays)
        used = frozenset(self._tracked.intersection(given.used))
        return _Kind(values, used), arrays, given.warnings

    def _groups(self, names: Collection[str]) -> list[Index]:
        return split(self._index, [c.shapes for name, c in self.columns.items() if name in names])

    def _rows(self, index: Index, settled: Collection[str]) -> "_MixedRows":
        unsettled = frozenset(self.columns.keys() - settled)
        rows = _MixedRows(index, {}, table=self, unsettled=unsettled)
        for name, column in self.columns.items():
            if name in settled:
                column.add_to(rows, name)
        return rows


@dataclass(kw_only=True)
class _MixedRows(Rows):
    table: MixedTable
    unsettled: frozenset[str]
    """The fields that nothing has asked for yet, and in which the rows may differ."""
    reads_apart: bool = True

    def given(
        self, fields: Mapping[str, InputField], filled: frozenset[str], single: bool
    ) -> Given:
        given = MixedGiven(fields, self.index.size, self.values, self.unreadable, filled, single)
        given.rows = self
        return given

    def require_alike(self, labels: NDArray[np.int64]) -> int:
        own = labels[self.index]
        if np.any(own != own[0]):
            raise Differ(own)
        return int(own[0])

    def settle(self, name: str) -> None:
        if name in self.unsettled:
            self.require_alike(self.table.columns[name].shapes)
            self.table.columns[name].add_to(self, name)
            self.unsettled -= {name}


class MixedGiven(Given):
    """To a calculator, these rows too agree in everything that it asks about."""

    rows: _MixedRows

    def has(self, name: str) -> bool:
        self.rows.settle(name)
        return super().has(name)

    def value(self, name: str, default: object = None) -> Any:
        self.rows.settle(name)
        return super().value(name, default)

    def peek(self, name: str) -> Any:
        self.rows.settle(name)
        return super().peek(name)

    def read_apart(self, key: Hashable, suffix: str, read: Callable[[Given], Reading]) -> Reading:
        """What ``read`` gives these rows, with its warnings and refusals.

        It mostly asks for fields with this ``suffix``. ``key`` names it, as it is only run once.
        An array that it gives only to other rows is NaN here.
        """
        found, index = self.rows.table.readings(key, suffix, read), self.rows.index
        kind = list(found.kinds)[self.rows.require_alike(found.labels)]
        self.used |= dict.fromkeys(sorted(kind.used - self.used.keys()))
        if kind.refused_field:
            everywhere = np.ones(self.size, dtype=bool)
            raise Refusal(everywhere, kind.refused_field, found.arrays["refusal"][index])
        for code, where in found.warned.items():
            self.warnings[code] = self.warnings.get(code, False) | where[index]
        return {name: array[index] for name, array in found.arrays.items()} | dict(kind.values)

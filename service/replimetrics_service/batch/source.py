"""The column of a table that a field is read from."""

from collections.abc import Callable
from dataclasses import dataclass

import polars as pl

from ..engine.cells import UNREPORTED
from ..tables.table import Cells, Table


@dataclass(frozen=True)
class Source:
    header: str
    sent: Cells
    """The cells as the caller wrote them, which errors quote."""
    cells: Cells
    """The cells to read: with decimal points, and only those that belong to the field."""
    doubts: pl.Series | None = None
    """Where not null, why a cell must not be used although it may look fine."""

    def slice(self, start: int, length: int) -> "Source":
        doubts = None if self.doubts is None else self.doubts.slice(start, length)
        return Source(
            self.header, self.sent.slice(start, length), self.cells.slice(start, length), doubts
        )

    def gather(self, rows: pl.Series) -> "Source":
        doubts = None if self.doubts is None else self.doubts.gather(rows)
        return Source(self.header, self.sent.gather(rows), self.cells.gather(rows), doubts)


def comparable(text: pl.Series) -> pl.Series:
    """Cells that are equal if they mean the same, as 0.4 and .40 do, and null if missing."""
    plain = text.str.strip_chars().str.to_lowercase()
    value = plain.cast(pl.Float64, strict=False).cast(pl.String).fill_null(plain)
    return value.set(plain.is_in([*UNREPORTED, "{}", "[]"]).fill_null(False), None)


def column_named(table: Table, name: str, key: Callable[[str], str] = str.lower) -> Cells | None:
    """The first column whose header is ``name``, once both have gone through ``key``."""
    columns = zip(table.header, table.columns, strict=True)
    return next((cells for own, cells in columns if key(own.strip()) == key(name)), None)


def is_filled(cells: Cells) -> pl.Series:
    """Which cells are neither empty nor missing in one of R's ways."""
    return ~cells.text.is_in(["NA", "{}", "[]"]).fill_null(True)

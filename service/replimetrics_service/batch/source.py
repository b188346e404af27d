"""The column of a table that a field is read from."""

from collections.abc import Callable
from dataclasses import dataclass

import polars as pl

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


def column_named(table: Table, name: str, key: Callable[[str], str] = str.lower) -> Cells | None:
    """The first column whose header is ``name``, once both have gone through ``key``."""
    columns = zip(table.header, table.columns, strict=True)
    return next((cells for own, cells in columns if key(own.strip()) == key(name)), None)


def is_filled(cells: Cells) -> pl.Series:
    """Which cells are neither empty nor missing in one of R's ways."""
    return ~cells.text.is_in(["NA", "{}", "[]"]).fill_null(True)

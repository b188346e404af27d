"""Where in a table a field's cells come from."""

from dataclasses import dataclass

import polars as pl

from ..tables.table import Cells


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

"""A table as it was sent, whatever its file format."""

from dataclasses import dataclass, field, replace

import polars as pl

from ..errors import SheetPreview


@dataclass(frozen=True)
class Cells:
    """One column of the caller's cells, unchanged.

    ``text`` is a String series, null where a cell is empty. Formats whose cells have types
    (JSON, XLSX, Stata) also fill ``literal``: it is true where the cell was no string, and
    ``text`` holds it as JSON (``0.25``, ``true``, ``[1,2]``), to the last digit.
    """

    text: pl.Series
    literal: pl.Series | None = None

    def __len__(self) -> int:
        return len(self.text)

    def slice(self, start: int, length: int) -> "Cells":
        """The cells of ``length`` rows from ``start`` on."""
        literal = None if self.literal is None else self.literal.slice(start, length)
        return Cells(self.text.slice(start, length), literal)

    def gather(self, rows: pl.Series) -> "Cells":
        """The cells of these rows. A null among them gives an empty cell."""
        literal = None if self.literal is None else self.literal.gather(rows).fill_null(True)
        return Cells(self.text.gather(rows), literal)


@dataclass(frozen=True)
class Table:
    """The data rows of a file, under its header as it was written (names may repeat)."""

    header: list[str]
    columns: list[Cells]
    n_rows: int
    found: dict[str, str | int] = field(default_factory=dict)
    """What the reader found out: format, encoding, separator, header_row, sheet, compression."""
    faults: dict[int, str] = field(default_factory=dict)
    """Why a row, by its index, cannot be trusted: more cells than headers, for one."""
    lines: pl.Series | None = None
    """Each row's line in its sheet, counted from 1, if the format has lines."""
    sheets: tuple[SheetPreview, ...] = ()
    """How each of the file's sheets begins. A file of one table has one sheet."""


Chunk = dict[str, Cells | pl.Series]
"""Some rows of an answer, by unique column name: the caller's cells, and typed results."""


def without_empty_margin(table: Table) -> Table:
    """The table without the last columns that have no header and no cells: trailing separators."""
    width = len(table.header)
    while width > 1 and not table.header[width - 1].strip():
        if table.columns[width - 1].text.null_count() < table.n_rows:
            break
        width -= 1
    return replace(table, header=table.header[:width], columns=table.columns[:width])

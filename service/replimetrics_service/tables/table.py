"""A table as it was sent, whatever its file format."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import polars as pl

from ..errors import SheetPreview


class Variable(NamedTuple):
    """What a data set declares of a column, so that an answer can declare it again."""

    label: str | None = None
    value_labels: Mapping[Any, str] = {}
    stata_format: str | None = None
    is_text: bool = False
    """Whether its cells are strings, however much they look like numbers or dates."""


@dataclass(frozen=True)
class Cells:
    """One column of the caller's cells, unchanged.

    ``text`` is a String series, null where a cell is empty. Formats whose cells have types
    (JSON, XLSX, Stata) also fill ``literal``: it is true where the cell was no string, and
    ``text`` holds it as JSON (``0.25``, ``true``, ``[1,2]``), to the last digit.
    """

    text: pl.Series
    literal: pl.Series | None = None
    variable: Variable = field(default_factory=Variable)
    codes: pl.Series | None = None
    """The numbers that ``text`` shows as labels or dates, or Stata's missing codes, as text."""

    def __len__(self) -> int:
        return len(self.text)

    def slice(self, start: int, length: int) -> "Cells":
        """The cells of ``length`` rows from ``start`` on."""
        literal = None if self.literal is None else self.literal.slice(start, length)
        codes = None if self.codes is None else self.codes.slice(start, length)
        return Cells(self.text.slice(start, length), literal, self.variable, codes)

    def gather(self, rows: pl.Series) -> "Cells":
        """The cells of these rows. A null among them gives an empty cell."""
        literal = None if self.literal is None else self.literal.gather(rows).fill_null(True)
        codes = None if self.codes is None else self.codes.gather(rows)
        return Cells(self.text.gather(rows), literal, self.variable, codes)

    def strings(self) -> pl.Series:
        """The text, with null for each literal."""
        return self.text if self.literal is None else self.text.set(self.literal, None)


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

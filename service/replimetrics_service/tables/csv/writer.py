"""Writing an answer as CSV, chunk by chunk."""

from collections.abc import Iterable
from typing import BinaryIO

import polars as pl

from ..flat_columns import flat
from ..formats import FORMULA_START, SIGNED_NUMBER, escape_formula
from ..table import Chunk


def write_csv(sink: BinaryIO, chunks: Iterable[Chunk], *, escape: bool) -> None:
    for number, chunk in enumerate(chunks):
        if number == 0:
            # Written as a row, since two names may be the same once they are escaped.
            _write_rows(sink, [pl.Series([escape_formula(n) if escape else n]) for n in chunk])
        columns = [flat(column) for column in chunk.values()]
        _write_rows(sink, [_escaped(column) for column in columns] if escape else columns)


def _write_rows(sink: BinaryIO, columns: list[pl.Series]) -> None:
    frame = pl.DataFrame({str(i): column for i, column in enumerate(columns)})
    sink.flush()  # polars writes past the buffer of a real file
    frame.cast({pl.Boolean: pl.UInt8}).write_csv(sink, include_header=False)


def _escaped(column: pl.Series) -> pl.Series:
    if column.dtype != pl.String:
        return column
    risky = column.str.contains(FORMULA_START)
    if risky.any():
        risky &= ~column.str.contains(f"^{SIGNED_NUMBER}$")
    return ("'" + column).zip_with(risky.fill_null(False), column) if risky.any() else column

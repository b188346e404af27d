"""Writing an answer as CSV, chunk by chunk."""

from collections.abc import Iterable
from typing import BinaryIO

import polars as pl

from ..flat_columns import flat
from ..formats import FORMULA, SIGNED_NUMBER
from ..table import Chunk


def write_csv(sink: BinaryIO, chunks: Iterable[Chunk], *, escape: bool) -> None:
    for number, chunk in enumerate(chunks):
        if number == 0:
            # Written as a row, since two names may be the same once they are escaped.
            _write_rows(sink, [pl.Series([name]) for name in chunk], escape)
        _write_rows(sink, map(flat, chunk.values()), escape)


def _write_rows(sink: BinaryIO, columns: Iterable[pl.Series], escape: bool) -> None:
    frame = pl.DataFrame([_as_digits(column).alias(str(i)) for i, column in enumerate(columns)])
    sink.flush()  # polars writes past the buffer of a real file
    (_escaped(frame) if escape else frame).write_csv(sink, include_header=False)


def _as_digits(column: pl.Series) -> pl.Series:
    return column.cast(pl.UInt8) if column.dtype == pl.Boolean else column


def _escaped(frame: pl.DataFrame) -> pl.DataFrame:
    """As ``escape_formula`` does it."""
    for is_suspect in frame.select(pl.col(pl.String).str.contains(f"^(?:{FORMULA})")):
        if is_suspect.any():
            column, rows = frame[is_suspect.name], is_suspect.arg_true()
            rows = rows.filter(~column.gather(rows).str.contains(f"^{SIGNED_NUMBER}$"))
            if len(rows):
                frame = frame.with_columns(column.scatter(rows, "'" + column.gather(rows)))
    return frame

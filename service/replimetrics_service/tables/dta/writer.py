"""An answer as a Stata data set, in format 118."""

import re
import shutil
import unicodedata
from collections.abc import Iterable
from typing import BinaryIO

import polars as pl
import pyreadstat

from ..flat_columns import typed, whole_columns
from ..scratch import nameless_path
from ..table import Cells, Chunk

_STATA_14 = 14  # the release that brought format 118
_LONGEST_NAME = 32
_LONGEST_LABEL = 80
_LARGEST_BYTE = 100
_FIRST_MISSING_CODE = 2.0**1023
_RESERVED = re.compile(
    r"_all|_b|byte|_coef|_cons|double|float|if|in|int|long|_n|_N|_pi|_pred|_rc|_se|_skip"
    r"|strL|str\d.*|using|with"
)


def write_dta(sink: BinaryIO, chunks: Iterable[Chunk]) -> None:
    columns = whole_columns(chunks)
    names = _legal_names(columns)
    frame = pl.DataFrame({names[name]: _storable(typed(c)) for name, c in columns.items()})
    labels: list[str | None] = [name.replace("\0", " ")[:_LONGEST_LABEL] for name in columns]
    with nameless_path() as path:
        pyreadstat.write_dta(frame, path, column_labels=labels, version=_STATA_14)
        with path.open("rb") as file:
            file.seek(0)  # on macOS it shares its position with the writer
            shutil.copyfileobj(file, sink)


def _storable(column: pl.Series) -> pl.Series:
    if column.dtype == pl.String:
        return column.fill_null("").str.replace_all("\0", " ", literal=True)  # NUL ends a string
    if column.dtype == pl.Boolean:
        return column.cast(pl.Int32)
    column = column.cast(pl.Float64)  # Stata's integers have only 32 bits
    if ((column % 1 == 0) & (column.abs() <= _LARGEST_BYTE)).all(ignore_nulls=True):
        return column.cast(pl.Int8)  # the cells of the largest tables are this short
    return column.set((column.abs() >= _FIRST_MISSING_CODE).fill_null(False), None)


def _legal_names(columns: Chunk) -> dict[str, str]:
    """A distinct name for each column. Results keep theirs, then the names that are legal."""
    names: dict[str, str] = {}
    taken: set[str] = set()
    for name in sorted(columns, key=lambda n: (isinstance(columns[n], Cells), _legal(n) != n)):
        stem = candidate = _legal(name)
        number = 1
        while candidate in taken:
            number += 1
            candidate = f"{stem[: _LONGEST_NAME - len(str(number)) - 1]}_{number}"
        names[name] = candidate
        taken.add(candidate)
    return names


def _legal(name: str) -> str:
    unaccented = (c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    name = "_".join(re.findall(r"\w+", "".join(unaccented), re.ASCII))
    if not name or name[0].isdigit() or _RESERVED.fullmatch(name):
        name = "v" + "_" * bool(name) + name
    return name[:_LONGEST_NAME]

"""Cells from the values of a format that has types."""

import math
from collections.abc import Sequence
from datetime import date, time

import orjson
import polars as pl

from .table import Cells


def cells_of(values: Sequence[object]) -> Cells:
    """Strings stay text, None is empty, and any other JSON value becomes a literal."""
    if set(map(type, values)) <= {float, int, bool, type(None)} and values:
        text = pl.Series([orjson.dumps(values)[1:-1].decode()]).str.split(",").explode()
        return Cells(text.replace("null", None), pl.repeat(True, len(values), eager=True))
    texts = [
        (value or None) if value is None or type(value) is str else orjson.dumps(value).decode()
        for value in values
    ]
    literal = [type(value) is not str for value in values]
    return Cells(pl.Series(texts, dtype=pl.String), pl.Series(literal, dtype=pl.Boolean))


def cells_of_series(values: pl.Series) -> Cells:
    """The same for a column of one type, without a loop over its cells."""
    dtype = values.dtype
    if dtype.is_nested():
        text = values.rename("v").to_frame().to_struct().struct.json_encode()
        text = text.str.strip_prefix('{"v":').str.strip_suffix("}").replace("null", None)
        return Cells(text, pl.repeat(True, len(values), eager=True))
    if dtype.is_float():
        text = values.fill_nan(None).cast(pl.String).str.strip_suffix(".0")
        return Cells(text, ~values.is_infinite().fill_null(False))
    if dtype.is_temporal():
        text = values.dt.to_string("iso:strict").str.replace(r"\.0+($|[+-])", "${1}")
    else:
        text = values.cast(pl.String).replace("", None)
    is_literal = dtype.is_numeric() or dtype == pl.Boolean
    return Cells(text, text.is_null() | is_literal)


def empty_cells(length: int) -> Cells:
    return Cells(
        pl.repeat(None, length, dtype=pl.String, eager=True), pl.repeat(True, length, eager=True)
    )


def joined(parts: Sequence[Cells]) -> Cells:
    """The parts of one column, end to end."""
    if not parts:
        return empty_cells(0)
    literals = [part.literal for part in parts if part.literal is not None]
    return Cells(
        pl.concat([part.text for part in parts]), pl.concat(literals) if literals else None
    )


def json_value(value: object) -> object:
    """A worksheet's or a data set's value as JSON has it: 12.0 is 12, and a date is ISO text."""
    if isinstance(value, float):
        if not math.isfinite(value):
            return None if math.isnan(value) else str(value)
        return int(value) if value.is_integer() and abs(value) < 2**53 else value
    if value is None or isinstance(value, str | int):
        return None if value == "" else value
    return value.isoformat() if isinstance(value, date | time) else str(value)

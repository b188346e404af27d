"""Cells from the values of a format that has types."""

import math
from collections.abc import Sequence
from datetime import date, time, timedelta

import orjson
import polars as pl

from .moments import durations, iso
from .table import Cells, Variable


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
    if dtype == pl.Duration:
        text = durations(values.dt.total_seconds(fractional=True))
    elif dtype.is_temporal():
        text = iso(values)
    else:
        text = values.cast(pl.String).replace("", None)
    is_literal = dtype.is_numeric() or dtype == pl.Boolean
    return Cells(text, text.is_null() | is_literal)


def labelled(values: pl.Series, variable: Variable) -> Cells:
    """A data set's column as its program shows it, with labels in place of their codes."""
    plain, is_text = cells_of_series(values), values.dtype == pl.String
    if not variable.value_labels:
        return Cells(plain.text, plain.literal, variable._replace(is_text=is_text))
    if not is_text:
        values = values.cast(pl.Float64)
    labels = {k: v for k, v in variable.value_labels.items() if isinstance(k, str) == is_text}
    codes = pl.Series(list(labels), dtype=values.dtype, strict=False)
    names = pl.Series(list(labels.values()), dtype=pl.String).replace("", None)
    shown = values.replace_strict(codes, names, default=None, return_dtype=pl.String)
    return Cells(
        shown.fill_null(plain.text),
        shown.is_null() & plain.literal,
        variable._replace(is_text=is_text),
        None if is_text else plain.text,
    )


def joined(parts: Sequence[Cells]) -> Cells:
    """The parts of one column, end to end."""
    if not parts:
        return cells_of([])
    literals = [part.literal for part in parts if part.literal is not None]
    codes = [part.codes for part in parts if part.codes is not None]
    return Cells(
        pl.concat([part.text for part in parts]),
        pl.concat(literals) if literals else None,
        parts[0].variable,
        pl.concat(codes) if codes else None,
    )


def json_value(value: object) -> object:
    """A worksheet's or a data set's value as JSON has it: 12.0 is 12, and a date is ISO text."""
    if isinstance(value, float):
        if not math.isfinite(value):
            return None if math.isnan(value) else str(value)
        return int(value) if value.is_integer() and abs(value) < 2**53 else value
    if value is None or isinstance(value, str | int):
        return None if value == "" else value
    if isinstance(value, timedelta):
        hours, rest = divmod(abs(value), timedelta(hours=1))
        return f"{'-' * (value < timedelta())}{hours:02}{str(rest)[1:]}"
    return value.isoformat() if isinstance(value, date | time) else str(value)

"""The columns of an R data frame as cells: factors by their levels, and dates as dates."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np
import polars as pl

from ..table import Cells
from ..typed_cells import cells_of, cells_of_series, json_value
from .objects import Vector

_STRINGS_AT_ONCE = 100_000


def is_data_frame(found: object) -> bool:
    return (
        isinstance(found, Vector) and found.type == "list" and "data.frame" in found.words("class")
    )


def n_rows(frame: Vector) -> int:
    names: Vector | None = frame.attributes.get("row.names")
    if names is None:
        return max((column.length for _, column in named_columns(frame)), default=0)
    if names.type != "character" and names.length == 2:
        mark, count = _plain(names, 2)
        if mark is None:  # R's short form of 1:n
            return abs(int(count))
    return names.length


def named_columns(frame: Vector, prefix: str = "") -> Iterator[tuple[str, Vector]]:
    """As ``write.csv`` has them: row names first, and each column of a column by itself."""
    names = frame.attributes.get("row.names")
    if not prefix and names and names.type == "character":
        yield "", names
    for name, column in zip(frame.words("names"), frame.first(frame.length), strict=True):
        name = prefix + (name or "")
        if is_data_frame(column):
            yield from named_columns(column, f"{name}.")
        elif (shape := column.attributes.get("dim")) and shape.length == 2:
            yield from _matrix_columns(name, column, *shape.first(2).astype(int).tolist())
        elif "POSIXlt" in column.words("class"):
            yield name, _calendar_times(column)
        else:
            yield name, column


def cells(column: Vector, n: int) -> Cells:
    """Of its first ``n`` rows."""
    if column.length < n:
        raise ValueError("a column is shorter than its data frame")
    if column.type == "list":
        return cells_of([_list_cell(item) for item in column.first(n)])
    plain = cells_of_series(_series(column, n))
    labels = column.attributes.get("labels")
    if "haven_labelled" not in column.words("class") or not labels:
        return plain
    codes = cells_of_series(_plain(labels, labels.length)).text
    names = dict(zip(codes, labels.words("names"), strict=True))
    names.pop(None, None)
    shown = plain.text.replace_strict(names, default=None, return_dtype=pl.String)
    assert plain.literal is not None
    return Cells(shown.fill_null(plain.text), plain.literal & shown.is_null())


def _series(column: Vector, n: int) -> pl.Series:
    classes = column.words("class")
    if "integer64" in classes:
        return _with_nulls(column.first(n).view(np.int64))
    values = _plain(column, n)
    if "factor" in classes:
        levels = column.attributes["levels"]
        return _plain(levels, levels.length).gather(values.cast(pl.Int64) - 1)
    if "Date" in classes and column.type != "character":
        return values.cast(pl.Int32, strict=False).cast(pl.Date)
    if "POSIXct" in classes:
        times = (values * 1e6).round().cast(pl.Int64, strict=False).cast(pl.Datetime("us", "UTC"))
        with suppress(IndexError, TypeError, pl.exceptions.PolarsError):  # the reader's own zone
            times = times.dt.convert_time_zone(column.words("tzone")[0] or "UTC")
        return times.dt.replace_time_zone(None)
    return values


def _plain(vector: Vector, n: int) -> pl.Series:
    items = vector.first(n)
    match vector.type:
        case "character":
            text = pl.Series(dtype=pl.String)
            while some := list(islice(items, _STRINGS_AT_ONCE)):
                text.append(pl.Series(some, dtype=pl.String))
            return text
        case "logical":
            return _with_nulls(items).cast(pl.Boolean)
        case "integer":
            return _with_nulls(items)
        case "complex":
            return pl.Series([f"{z.real:.15g}{z.imag:+.15g}i" for z in items], dtype=pl.String)
    return pl.Series(items)


def _with_nulls(integers: np.ndarray) -> pl.Series:
    """The smallest integer is R's NA."""
    return pl.Series(integers).replace(np.iinfo(integers.dtype).min, None)


def _list_cell(item: object) -> object:
    """A vector is a list of numbers or words. A fitted model, say, is shown by its class."""
    if not isinstance(item, Vector):
        return None
    if item.type == "list" or item.length > _STRINGS_AT_ONCE:
        return f"<{[*item.words('class'), item.type][0]}>"
    if item.type == "double" and not item.attributes:  # the usual case, without polars' cost
        values = [json_value(value) for value in item.first(item.length).tolist()]
    else:
        values = [json_value(value) for value in _series(item, item.length)]
    return values[0] if len(values) == 1 else values or None


def _matrix_columns(
    name: str, matrix: Vector, height: int, width: int
) -> Iterator[tuple[str, Vector]]:
    def column(i: int) -> Vector:
        def first(n: int) -> Any:
            items = matrix.first(i * height + n)
            return (
                islice(items, i * height, None)
                if matrix.type == "character"
                else items[i * height :]
            )

        return replace(matrix, length=height, first=first)

    if height * width != matrix.length:
        raise ValueError("a matrix does not hold the items that it claims")
    return ((f"{name}.{i + 1}" if width > 1 else name, column(i)) for i in range(width))


def _calendar_times(times: Vector) -> Vector:
    """``strptime`` gives a list of seconds, minutes, hours, days, months and years."""
    parts = times.first(6)

    def first(n: int) -> Iterator[str | None]:
        second, minute, hour, day, month, year = (
            _plain(part, n).cast(pl.Int32, strict=False) for part in parts
        )
        moments = pl.select(pl.datetime(year + 1900, month + 1, day, hour, minute, second))
        return iter(cells_of_series(moments.to_series()).text)

    return Vector("character", parts[0].length, first)

"""The columns of an R data frame as cells: factors by their levels, and dates as dates."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import polars as pl

from ..moments import dates, durations, times
from ..table import Cells, Variable
from ..typed_cells import cells_of, cells_of_series, json_value, labelled
from .objects import Vector

_LONGEST_LIST = 100_000


def is_data_frame(found: object) -> bool:
    return (
        isinstance(found, Vector) and found.type == "list" and "data.frame" in found.words("class")
    )


def n_rows(frame: Vector) -> int:
    if (names := frame.attributes.get("row.names")) is None:
        return max((len(column) for _, column in named_columns(frame)), default=0)
    if names.type != "character" and len(names) == 2:
        mark, count = names.series()
        if mark is None:  # R's short form of 1:n
            return abs(int(count))
    return len(names)


def named_columns(frame: Vector, prefix: str = "") -> Iterator[tuple[str, Vector]]:
    """As ``write.csv`` has them: row names first, and each column of a column by itself."""
    names = frame.attributes.get("row.names")
    if not prefix and names and names.type == "character":
        yield "", names
    for name, column in zip(frame.words("names"), frame.items, strict=True):
        name = prefix + (name or "")
        if not isinstance(column, Vector):
            raise ValueError(f"its column {name} is no vector")
        if is_data_frame(column):
            yield from named_columns(column, f"{name}.")
        elif (shape := column.attributes.get("dim")) and (height := int(shape.items[0])):
            for i in range(width := len(column) // height):
                items = column.items[i * height : (i + 1) * height]
                yield f"{name}.{i + 1}" if width > 1 else name, replace(column, items=items)
        elif "POSIXlt" in column.words("class"):
            yield name, _calendar_times(column)
        elif column.type == "list" and "vctrs_rcrd" in column.words("class"):
            yield from named_columns(column, f"{name}.")
        else:
            yield name, column


def cells(column: Vector, n: int) -> Cells:
    """Of its first ``n`` rows."""
    if len(column) < n:
        raise ValueError("a column is shorter than its data frame")
    column = replace(column, items=column.items[:n])
    if column.type == "list":
        return cells_of(list(map(_list_cell, column.items)))
    values, labels = _series(column), column.attributes.get("labels")
    names = zip(labels.series(), labels.words("names"), strict=False) if labels else ()
    variable = Variable(
        label=next(iter(column.words("label")), None),
        value_labels={code: name for code, name in names if name and code == code},
    )
    if "factor" in column.words("class"):
        levels = column.attributes["levels"].series().cast(pl.String).fill_null("NA")
        variable = variable._replace(value_labels=dict(enumerate(levels, start=1)))
    elif _is_moment(column):
        return replace(cells_of_series(values), variable=variable)
    return labelled(values, variable)


def _is_moment(column: Vector) -> bool:
    return not {"Date", "POSIXt", "hms"}.isdisjoint(column.words("class"))


def _series(column: Vector) -> pl.Series:
    classes = column.words("class")
    if "integer64" in classes:
        return pl.Series(column.items.view(np.int64)).replace(np.iinfo(np.int64).min, None)
    values = _without_declared_missing(column)
    if not values.dtype.is_numeric():
        return values
    if "Date" in classes:
        return dates(values)
    if "POSIXct" in classes:
        return times(values, next(iter(column.words("tzone")), None))
    return durations(values) if "hms" in classes else values


def _without_declared_missing(column: Vector) -> pl.Series:
    """haven keeps the codes that SPSS declares missing, and lists them in two attributes."""
    values = column.series()
    is_missing = pl.repeat(False, len(values), eager=True)
    if codes := column.attributes.get("na_values"):
        is_missing |= values.is_in(codes.series().cast(values.dtype, strict=False).implode())
    if limits := column.attributes.get("na_range"):
        lowest, highest = limits.series()
        is_missing |= values.is_between(pl.lit(lowest), pl.lit(highest))
    return values.set(is_missing.fill_null(False), None)


def _list_cell(item: object) -> object:
    """A vector is a list of numbers or words. A fitted model, say, is shown by its class."""
    if not isinstance(item, Vector):
        return None
    if item.type == "list" or len(item) > _LONGEST_LIST:
        return f"<{[*item.words('class'), item.type][0]}>"
    is_plain = item.type in ("double", "character") and not item.attributes
    values = item.items if is_plain else _series(item)  # the usual case, without polars' cost
    if levels := item.words("levels"):
        values = [code and levels[code - 1] for code in values]
    shown = [json_value(float(v) if isinstance(v, float) else v) for v in values]
    return shown[0] if len(shown) == 1 else shown or None


def _calendar_times(column: Vector) -> Vector:
    """``strptime`` gives a list of seconds, minutes, hours, days, months and years."""
    second, minute, hour, day, month, year = (
        part.series().cast(pl.Int32, strict=False) for part in column.items[:6]
    )
    moments = pl.select(pl.datetime(year + 1900, month + 1, day, hour, minute, second))
    return replace(
        column, type="character", items=cells_of_series(moments.to_series()).text.to_list()
    )

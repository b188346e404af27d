"""The data sets of Stata and SPSS, as ReadStat reads them: some rows at a time."""

import io
from collections.abc import Callable, Mapping
from itertools import count
from typing import Any, NamedTuple

import polars as pl

from ..limits import Limits
from .encoding import redecoded
from .refusals import check_cell_length, check_shape, check_unpacked_size
from .table import Cells
from .typed_cells import cells_of, joined, json_value

_CELLS_AT_ONCE = 500_000


class Shape(NamedTuple):
    """What a file's header claims."""

    n_rows: int | None
    n_columns: int
    longest_row: int
    """In bytes."""


def read_in_steps(
    read: Callable[..., Any], data: bytes, shape: Shape, limits: Limits, *, is_latin_1: bool = False
) -> tuple[list[str], list[Cells]]:
    """The names and the columns. ``read`` is one of pyreadstat's functions.

    Many cells can point to one long string or label, so their text is measured as it is read.
    """
    step = max(1, min(_CELLS_AT_ONCE // shape.n_columns, limits.max_body // shape.longest_row))
    parts: list[list[Cells]] = []
    size = 0
    for start in count(0, step):
        values, meta = read(
            io.BytesIO(data), output_format="dict", row_offset=start, row_limit=step
        )
        shown = [_as_shown(values[name], name, meta) for name in meta.column_names]
        names = [name or "" for name in meta.column_names]
        if is_latin_1:
            names = list(map(redecoded, names))
            shown = [[redecoded(v) if type(v) is str else v for v in column] for column in shown]
        lengths = [len(value) for column in shown for value in column if type(value) is str]
        size += sum(lengths)
        check_cell_length(max(lengths, default=0), limits)
        check_unpacked_size(size, limits)
        parts.append(list(map(cells_of, shown)))
        n_rows = start + len(shown[0])
        check_shape(n_rows, len(names), limits)
        if n_rows < start + step or n_rows == shape.n_rows:
            break
    columns = [joined(column) for column in zip(*parts, strict=True)]
    lengths = [*map(len, columns), n_rows if shape.n_rows is None else shape.n_rows]
    if len(columns) != shape.n_columns or set(lengths) != {n_rows}:
        raise ValueError("it does not hold the rows and columns that it claims")
    return names, columns


def _as_shown(values: list[Any], name: str, meta: Any) -> list[object]:
    """A column as its program shows it: with labels in place of their codes, and dates as dates."""
    labels: Mapping[object, str] = meta.variable_value_labels.get(name, {})
    if meta.readstat_variable_types[name] == "float":
        values = _shortest(values)
    return [json_value(labels.get(value, value)) for value in values]


def _shortest(values: list[Any]) -> list[Any]:
    """Single-precision numbers by their shortest digits: 0.1, and not 0.10000000149."""
    if not set(map(type, values)) <= {float, type(None)}:
        return values  # dates
    return pl.Series(values, dtype=pl.Float32).cast(pl.String).cast(pl.Float64).to_list()

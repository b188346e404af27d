"""Stata data sets."""

import io
import re
import struct
from collections.abc import Mapping
from typing import Any

import polars as pl
import pyreadstat

from ...limits import Limits
from ..encoding import redecoded
from ..refusals import (
    BYTES_PER_CHARACTER,
    check_cell_length,
    check_shape,
    check_unpacked_size,
    refusing_damage,
    unreadable,
)
from ..table import Cells, Table
from ..typed_cells import cells_of, joined, json_value

_FORMATS = range(111, 120)
_HEADER = re.compile(
    rb"<stata_dta><header><release>(\d{3})</release><byteorder>([LM])SF</byteorder>"
    rb"<K>(.{2}|.{4})</K><N>(.{4}|.{8})</N>",
    re.DOTALL,
)
_CELLS_AT_ONCE = 500_000
_FIRST_IN_UTF8 = 118
"""Older formats state no encoding: Stata wrote the system's, and R writes UTF-8."""


def read_dta(data: bytes, limits: Limits) -> Table:
    with refusing_damage("Stata file"):
        release, order, n_columns, n_rows = _read_header(data)
        if release not in _FORMATS:
            raise unreadable(f"Stata's format {release} is not read; save it with a newer Stata")
        check_shape(n_rows, n_columns, limits)
        if not n_columns or n_rows * n_columns > len(data):
            raise ValueError("it does not hold the rows and columns that it claims")
        # Many cells can point to one long string or label, so their text is measured as it is read.
        longest_strl = _longest_strl(data, release, order, limits)
        encoding = "latin1" if release < _FIRST_IN_UTF8 else None
        step = max(1, min(_CELLS_AT_ONCE, limits.max_body // longest_strl) // n_columns)
        parts: list[list[Cells]] = []
        size = 0
        for start in range(0, max(n_rows, 1), step):
            values, meta = pyreadstat.read_dta(
                io.BytesIO(data),
                output_format="dict",
                row_offset=start,
                row_limit=step,
                encoding=encoding,
            )
            shown = [_as_shown(values[name], name, meta) for name in meta.column_names]
            names = [name or "" for name in meta.column_names]
            if encoding:
                names = list(map(redecoded, names))
                shown = [
                    [redecoded(v) if type(v) is str else v for v in column] for column in shown
                ]
            lengths = [len(value) for column in shown for value in column if type(value) is str]
            size += sum(lengths)
            check_cell_length(max(lengths, default=0), limits)
            check_unpacked_size(size, limits)
            parts.append(list(map(cells_of, shown)))
        columns = [joined(column) for column in zip(*parts, strict=True)]
        if len(columns) != n_columns or any(len(cells) != n_rows for cells in columns):
            raise ValueError("it does not hold the rows and columns that it claims")
        return Table(names, columns, n_rows, {"format": "dta"})


def _read_header(data: bytes) -> tuple[int, str, int, int]:
    """The file's format and byte order, and the columns and rows that it claims."""
    if not data.startswith(b"<"):
        order = ">" if data[1] == 1 else "<"
        n_columns, n_rows = struct.unpack_from(order + "HI", data, 4)
        return data[0], order, n_columns, n_rows
    if not (header := _HEADER.match(data)):
        raise ValueError("its header is incomplete")
    order = ">" if header[2] == b"M" else "<"
    n_columns, n_rows = (
        int.from_bytes(count, "big" if order == ">" else "little") for count in header.group(3, 4)
    )
    return int(header[1]), order, n_columns, n_rows


def _longest_strl(data: bytes, release: int, order: str, limits: Limits) -> int:
    """The bytes in the longest of the strings that are stored apart from their cells."""
    entry = struct.Struct(order + ("3sIIBI" if release == 117 else "3sIQBI"))
    place, most = data.find(b"<strls>GSO") + len(b"<strls>"), 1
    while data.startswith(b"GSO", place):
        length = entry.unpack_from(data, place)[-1]
        place, most = place + entry.size + length, max(most, length)
        if length > limits.max_cell_length:
            text = data[place - length : place][
                : BYTES_PER_CHARACTER * (limits.max_cell_length + 1)
            ]
            check_cell_length(len(text.decode(errors="ignore").rstrip("\0")), limits)
    return most


def _as_shown(values: list[Any], name: str, meta: Any) -> list[object]:
    """A column as Stata shows it: with labels in place of their codes, and dates as dates."""
    labels: Mapping[object, str] = meta.variable_value_labels.get(name, {})
    if meta.readstat_variable_types[name] == "float":
        values = _shortest(values)
    return [json_value(labels.get(value, value)) for value in values]


def _shortest(values: list[Any]) -> list[Any]:
    """Single-precision numbers by their shortest digits: 0.1, and not 0.10000000149."""
    if not set(map(type, values)) <= {float, type(None)}:
        return values  # dates
    return pl.Series(values, dtype=pl.Float32).cast(pl.String).cast(pl.Float64).to_list()

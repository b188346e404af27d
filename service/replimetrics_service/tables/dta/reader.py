"""Stata data sets."""

import re
import struct
from dataclasses import replace
from functools import partial
from typing import Any

import polars as pl
import pyreadstat

from ...limits import Limits
from ..data_sets import read_in_steps
from ..encoding import find_encoding
from ..moments import DAY, dates, durations, times
from ..refusals import (
    BYTES_PER_CHARACTER,
    check_cell_length,
    check_shape,
    refusing_damage,
    unreadable,
)
from ..table import Cells, Table, Variable
from ..typed_cells import cells_of_series, labelled

DAYS_TO_1970 = 3653
"""Stata counts from 1960."""

_FORMATS = range(111, 120)
_HEADER = re.compile(
    rb"<stata_dta><header><release>(\d{3})</release><byteorder>([LM])SF</byteorder>"
    rb"<K>(.{2}|.{4})</K><N>(.{4}|.{8})</N>",
    re.DOTALL,
)
_NEWER = (
    "Stata 18 and later write it for data with alias variables. Run frunalias and save again, "
    "or use export delimited"
)
_FIRST_IN_UTF8 = 118
"""Older formats state no encoding: Stata wrote the system's, and R writes UTF-8."""


def read_dta(data: bytes, encoding: str | None, limits: Limits) -> Table:
    with refusing_damage("Stata file"):
        release, order, n_columns, n_rows = _read_header(data)
        if release not in _FORMATS:
            cure = _NEWER if release > _FORMATS[-1] else "save it with a newer Stata"
            raise unreadable(f"Stata's format {release} is not read; {cure}")
        check_shape(n_rows, n_columns, limits)
        if not n_columns or n_rows * n_columns > len(data):
            raise ValueError("it does not hold the rows and columns that it claims")
        longest_row = n_columns * _longest_strl(data, release, order, limits)

        def read(encoding: str | None) -> Table:
            step = partial(pyreadstat.read_dta, encoding=encoding, user_missing=True)
            names, columns = read_in_steps(step, data, _column, longest_row, limits)
            if len(columns[0]) != n_rows:
                raise ValueError("it does not hold the rows and columns that it claims")
            return Table(names, columns, n_rows, {"format": "dta"})

        if encoding or release >= _FIRST_IN_UTF8:
            return read(encoding)
        text = _all_text(table := read("latin1"))  # which keeps its bytes
        return table if text.isascii() else read(find_encoding(text.encode("latin-1")))


def _all_text(table: Table) -> str:
    text = list(table.header)
    for cells in table.columns:
        text += [cells.strings().str.join("\n").item(), cells.variable.label or ""]
        text += cells.variable.value_labels.values()
    return "\n".join(text)


def _column(items: list[Any], name: str, meta: Any) -> Cells:
    kind, format = meta.readstat_variable_types[name], meta.original_variable_types[name] or ""
    label, labels = meta.column_names_to_labels[name], meta.variable_value_labels.get(name, {})
    if kind == "string":
        return labelled(pl.Series(items, dtype=pl.String), Variable(label))
    # The missing codes from .a to .z come as letters.
    letters = pl.Series([item if type(item) is str else None for item in items], dtype=pl.String)
    values = pl.Series([None if type(item) is str else item for item in items], dtype=pl.Float64)
    if kind == "float":  # by its shortest digits: 0.1, and not 0.10000000149
        values = values.cast(pl.Float32).cast(pl.String).cast(pl.Float64)
    variable = Variable(label, labels, format or None)
    if re.match(r"%-?t?d", format):
        cells = cells_of_series(dates(values - DAYS_TO_1970))
    elif re.match(r"%-?t[cC][Hh][^DdYy]*$", format):
        cells = cells_of_series(durations(values / 1000))
    elif re.match(r"%-?t[cC]", format):
        cells = cells_of_series(times(values / 1000 - DAYS_TO_1970 * DAY))
    else:
        cells = labelled(values, variable)
    return replace(cells, variable=variable, codes=letters.fill_null(cells_of_series(values).text))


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

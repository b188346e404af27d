"""Stata data sets."""

import re
import struct
from functools import partial

import pyreadstat

from ...limits import Limits
from ..data_sets import Shape, read_in_steps
from ..refusals import (
    BYTES_PER_CHARACTER,
    check_cell_length,
    check_shape,
    refusing_damage,
    unreadable,
)
from ..table import Table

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


def read_dta(data: bytes, limits: Limits) -> Table:
    with refusing_damage("Stata file"):
        release, order, n_columns, n_rows = _read_header(data)
        if release not in _FORMATS:
            cure = _NEWER if release > _FORMATS[-1] else "save it with a newer Stata"
            raise unreadable(f"Stata's format {release} is not read; {cure}")
        check_shape(n_rows, n_columns, limits)
        if not n_columns or n_rows * n_columns > len(data):
            raise ValueError("it does not hold the rows and columns that it claims")
        longest_row = n_columns * _longest_strl(data, release, order, limits)
        is_old = release < _FIRST_IN_UTF8
        read = partial(pyreadstat.read_dta, encoding="latin1" if is_old else None)
        shape = Shape(n_rows, n_columns, longest_row)
        names, columns = read_in_steps(read, data, shape, limits, is_latin_1=is_old)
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

"""A CSV file's separator and header, found from its first lines."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ...limits import Limits
from ..header import SEARCHED_ROWS, NamesField, find_header, is_number, refuse_settings
from ..refusals import BYTES_PER_CHARACTER, check_cell_length, check_shape, unreadable
from .records import Records

_SEPARATORS = ",;\t|"
_DECLARED = re.compile(rb'"?sep=([^\w"\r\n\x00\x80-\xff])"?[,;\t]*+(?:\r\n?|\n)', re.IGNORECASE)
_EMPTY_LINES = re.compile(rb"[\s,;|]*[\r\n]")
# Spaces separate cells only as R's write.table has it by default, with every header quoted.
_SPACED_HEADER = re.compile(rb'"[^"\r\n]*+"(?: "[^"\r\n]*+")++[\r\n]')
_SAMPLE = 2**18
_LONG_LINE = 2**17


class Layout(NamedTuple):
    separator: str
    header: list[str]
    header_start: int
    data_start: int
    is_padded: bool
    """Whether rows go on past the header with empty cells, as a habit of the file."""

    @property
    def mark(self) -> str:
        """The separator in a pattern."""
        return rf"\x{ord(self.separator):02x}"


class _Row(NamedTuple):
    start: int
    cells: list[str]


def find_layout(data: bytes, names_field: NamesField, limits: Limits) -> Layout:
    separators, start = _SEPARATORS + " " * bool(_SPACED_HEADER.match(data, 0, _SAMPLE)), 0
    if declared := _DECLARED.match(data):
        separators, start = declared[1].decode(), declared.end()
    if empty := _EMPTY_LINES.match(data, start, _SAMPLE * 64):
        start = empty.end()
    sample = data[start : start + _SAMPLE].decode(errors="ignore").encode()
    readings = {
        mark: list(islice(_rows(sample, mark, limits), SEARCHED_ROWS)) for mark in separators
    }
    if not all(readings.values()):
        raise unreadable("the file is empty")

    headers = {
        mark: find_header([row.cells for row in rows], names_field)
        for mark, rows in readings.items()
    }

    def merit(separator: str) -> tuple[float, bool, int, int]:
        header = headers[separator]
        rows = [row.cells for row in readings[separator][header.position :]]
        return header.merit, len(rows[0]) > 1, *_fit(rows, separator)

    separator = max(separators, key=merit)
    _check_long_lines(data, separator.encode(), limits)
    position = headers[separator].position
    above, (first, *rows) = readings[separator][:position], readings[separator][position:]
    # The sample may end inside the header, so it is read again.
    header, end, damaged = Records(data, separator, limits.max_columns).at(start + first.start)
    if damaged:
        raise unreadable('the header has a stray quote ("), so its columns cannot be told apart')
    if len(header) > limits.max_columns and not header[-1].strip(separator):
        header.pop()
    refuse_settings([row.cells for row in above], names_field)
    if (names := headers[separator].names) != first.cells:
        header = names + header[len(names) :]
    if len(sample) > _SAMPLE - BYTES_PER_CHARACTER:
        rows = rows[:-1]  # perhaps cut short
    if _has_row_names(sample, separator, first, rows):
        header.insert(0, "")
    check_shape(0, len(header), limits)
    check_cell_length(max(map(len, header)), limits)
    return Layout(separator, header, start + first.start, end, _is_padded(sample, header, rows))


def _fit(rows: list[list[str]], separator: str) -> tuple[int, int]:
    """How well a separator splits a header and its rows, whatever the headers are.

    First by the rows that fit under the header, less those that do not. Then by the cells that
    are whole: split at its decimal commas, ``0,52;0,21`` leaves ``52;0``.
    """
    width = len(rows[0])
    n_fitting = sum(1 if min(2, width) <= len(row) <= width or not row[-1] else -1 for row in rows)
    other = re.compile(f"[{_SEPARATORS.replace(separator, '')}]")
    cells = (cell for row in rows for cell in row if cell)
    return n_fitting, sum(1 for cell in cells if not other.search(cell) or is_number(cell))


def _check_long_lines(data: bytes, separator: bytes, limits: Limits) -> None:
    """Refuse an endless line from a part of it that is longer than any cell may be."""
    size = max(BYTES_PER_CHARACTER * (limits.max_cell_length + 1), _LONG_LINE)
    for start in range(0, len(data) - size + 1, size):
        if all(data.find(end, start, start + size) < 0 for end in b"\n\r"):
            part = data[start : start + size]
            n_cells = part.count(separator) + 1
            check_cell_length(size // n_cells // BYTES_PER_CHARACTER, limits)
            if b'"' not in part or n_cells > limits.max_cell_length:
                check_shape(0, n_cells, limits)


def _rows(sample: bytes, separator: str, limits: Limits) -> Iterator[_Row]:
    records, start = Records(sample, separator, limits.max_columns), 0
    while start < len(sample):
        cells, end, _ = records.at(start)
        if any(map(str.strip, cells)):
            yield _Row(start, cells)
        start = end


def _has_row_names(sample: bytes, separator: str, header: _Row, rows: list[_Row]) -> bool:
    """Whether this is R's write.table, which gives its row names no header.

    Taking a nameless last column for row names would shift every value into the wrong field,
    so all of R's habits must show: quoted headers, quoted and distinct names, no empty end.
    """
    quoted_header = separator.join(f'"{name}"' for name in header.cells).encode()
    return (
        sample.startswith(quoted_header, header.start)
        and len({row.cells[0] for row in rows}) == len(rows) > 0
        and all(len(row.cells) == len(header.cells) + 1 for row in rows)
        and all(sample.startswith(b'"', row.start) for row in rows)
        and any(row.cells[-1] for row in rows)
    )


def _is_padded(sample: bytes, header: list[str], rows: list[_Row]) -> bool:
    """One cell more is no padding if the first may be a row name, and the last a missing value."""
    longer = [row for row in rows if len(row.cells) > len(header)]
    may_have_row_names = all(
        len(row.cells) == len(header) + 1
        and (row.cells[0].isdecimal() or sample.startswith(b'"', row.start))
        for row in longer
    )
    return len(longer) > len(rows) / 2 and not may_have_row_names

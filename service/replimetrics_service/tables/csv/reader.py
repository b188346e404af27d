"""CSV and its relatives.

polars reads only the lines that it cannot misread. The others (a cell of several lines, a stray
quote, a cell too many) are first read one by one, and written again as regular lines.
"""

import io
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import polars as pl

from ...limits import Limits
from ..header import NamesField
from ..refusals import check_lines, check_shape
from ..table import Cells, Table, without_empty_margin
from .layout import Layout, find_layout
from .lines import count_lines, is_filled, is_regular, lines_of, with_lf
from .records import Record, Records
from .size import check_record, check_size

_BLOCK = 2**22
_LINE_END = re.compile(rb"\r\n?|\n|\Z")


class _Block(NamedTuple):
    rows: pl.Series
    """Each data row as regular CSV."""
    lines: pl.Series
    faults: dict[int, str]
    end: int


def read_csv(data: bytes, names_field: NamesField, limits: Limits) -> Table:
    """Read UTF-8 text with one row on a line, in blocks so that it is never copied whole."""
    n_lines = count_lines(data, 0, len(data))
    check_lines(n_lines, limits)
    layout = find_layout(data, names_field, limits)
    check_size(data, n_lines, layout, limits)

    frames, n_rows = [_parse(pl.Series(dtype=pl.String), layout)], 0
    lines = pl.Series(dtype=pl.UInt32)
    faults: dict[int, str] = {}
    for block in _blocks(data, layout, limits):
        faults |= {n_rows + row: fault for row, fault in block.faults.items()}
        n_rows += len(block.rows)
        check_shape(n_rows, len(layout.header), limits)
        frames.append(_parse(block.rows, layout))
        lines.append(block.lines)
    columns = [Cells(column) for column in pl.concat(frames, rechunk=False)]
    found: dict[str, str | int] = {
        "format": "csv",
        "separator": layout.separator,
        "header_row": count_lines(data, 0, layout.header_start) + 1,
    }
    return without_empty_margin(Table(layout.header, columns, n_rows, found, faults, lines))


def _blocks(data: bytes, layout: Layout, limits: Limits) -> Iterator[_Block]:
    start, line = layout.data_start, count_lines(data, 0, layout.data_start) + 1
    while start < len(data):
        yield (block := _block(data, start, line, layout, limits))
        start, line = block.end, line + count_lines(data, start, block.end)


def _block(data: bytes, start: int, first_line: int, layout: Layout, limits: Limits) -> _Block:
    """Some whole rows, from the line that begins at ``start``."""
    line_end = _LINE_END.search(data, start + _BLOCK)
    assert line_end
    text, width = with_lf(data[start : line_end.end()]), len(layout.header)
    lines = lines_of(text)
    is_row = is_filled(lines, layout)
    irregular = np.flatnonzero(is_row & ~is_regular(text, lines, layout, limits))

    faults: dict[int, str] = {}
    end = start
    if irregular.size:
        places = start + np.flatnonzero(np.frombuffer(b"\n" + text, np.uint8) == ord("\n"))
        records = Records(data, layout.separator, limits.max_columns)
        rewritten: dict[int, str] = {}
        for line, place in zip(irregular.tolist(), places[irregular].tolist(), strict=True):
            if place < end:
                continue
            record = records.at(place, width)
            end = record.end
            is_row[line + 1 : line + 1 + text.count(b"\n", place - start, end - start - 1)] = False
            check_record(record, layout.separator, limits)
            if fault := _fault(record, layout):
                faults[line] = f"line {first_line + line} {fault}"
            rewritten[line] = _regular_line(record.cells[:width], layout.separator)
        lines = lines.scatter(list(rewritten), list(rewritten.values()))
    row_of_line = np.cumsum(is_row) - 1
    faults = {int(row_of_line[line]): fault for line, fault in faults.items()}
    numbers = pl.Series(first_line + np.flatnonzero(is_row), dtype=pl.UInt32)
    return _Block(lines.filter(is_row), numbers, faults, max(end, line_end.end()))


def _fault(record: Record, layout: Layout) -> str | None:
    if record.damaged:
        return (
            'has a stray quote ("), so its cells cannot be told apart; put the whole cell in '
            "quotes and double each quote inside it"
        )
    width = len(layout.header)
    # Unless every row ends so, even an empty cell too many means that the others have moved.
    if any(cell.strip(" ,;\t|") or not layout.is_padded for cell in record.cells[width:]):
        return (
            f"has more cells than the header's {width}; put quotes around a cell that holds the "
            "separator, and give every column a header (in R, use row.names = FALSE)"
        )
    return None


def _regular_line(cells: list[str], separator: str) -> str:
    return separator.join(['"' + cell.replace('"', '""') + '"' for cell in cells])


def _parse(rows: pl.Series, layout: Layout) -> pl.DataFrame:
    schema = {str(i): pl.String for i in range(len(layout.header))}
    text = io.BytesIO()
    # A header keeps polars from taking the first cell for a byte-order mark or a signature.
    text.write(_regular_line(list(schema), layout.separator).encode() + b"\n")
    rows.to_frame().write_csv(text, include_header=False, quote_style="never")
    return pl.read_csv(
        text.getvalue(),
        separator=layout.separator,
        schema=schema,
        null_values="",
        truncate_ragged_lines=True,
    )

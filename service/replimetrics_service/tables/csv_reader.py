"""CSV and its relatives.

polars reads only the lines that it cannot misread. The others (a cell of several lines, a stray
quote, a cell too many) are first read one by one, and written again as regular lines.
"""

import io

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ..errors import quote
from ..limits import Limits
from .csv_layout import Layout, find_layout
from .csv_records import Record, Records
from .header import NamesField
from .refusals import check_cell_length, check_lines, check_shape
from .table import Cells, Table, without_empty_margin

_BLOCK = 2**24
_LONG_LINE = 2**17
_BYTES_PER_CHARACTER = 4
_CR, _LF = b"\r\n"


def read_csv(data: bytes, names_field: NamesField, limits: Limits) -> Table:
    """Read UTF-8 text with one row on a line."""
    with_lf = _without_lone_cr(data)
    check_lines(with_lf.count(b"\n"), limits)
    layout = find_layout(data, names_field, limits)
    _check_long_lines(with_lf, layout.separator.encode(), limits)
    rows, faults = _regular_rows(data, with_lf, layout, limits)
    columns = [Cells(column) for column in _parse(rows, layout)]
    found: dict[str, str | int] = {
        "format": "csv",
        "separator": layout.separator,
        "header_row": with_lf.count(b"\n", 0, layout.header_start) + 1,
    }
    return without_empty_margin(Table(layout.header, columns, len(rows), found, faults))


def _without_lone_cr(data: bytes) -> bytes:
    """The text with LF wherever a CR alone ends a line. Every byte keeps its place."""
    if b"\r" not in data:
        return data
    codes = np.frombuffer(data, np.uint8)
    lone = codes == _CR
    lone[:-1] &= codes[1:] != _LF
    return np.where(lone, np.uint8(_LF), codes).tobytes() if lone.any() else data


def _check_long_lines(data: bytes, separator: bytes, limits: Limits) -> None:
    """Refuse an endless line from a part of it that is longer than any cell may be."""
    size = max(_BYTES_PER_CHARACTER * (limits.max_cell_length + 1), _LONG_LINE)
    for start in range(0, len(data) - size + 1, size):
        if data.find(b"\n", start, start + size) < 0:
            part = data[start : start + size]
            n_cells = part.count(separator) + 1
            check_cell_length(size // n_cells // _BYTES_PER_CHARACTER, limits)
            if b'"' not in part or n_cells > limits.max_cell_length:
                check_shape(0, n_cells, limits)


def _regular_rows(
    data: bytes, with_lf: bytes, layout: Layout, limits: Limits
) -> tuple[pl.Series, dict[int, str]]:
    """Each data row as regular CSV, and the faults of those that were not."""
    width, mark = len(layout.header), rf"\x{ord(layout.separator):02x}"
    first = with_lf.count(b"\n", 0, layout.data_start - 1) + 1
    lines = pl.read_lines(with_lf).to_series().slice(first)
    cell = rf'(?:[^"{mark}]*|"(?:[^"]|"")*")'
    empty = rf'^(?:\s*|"\s*")(?:{mark}(?:\s*|"\s*"))*$'
    is_row = ~lines.str.contains(empty).to_numpy()
    if is_row.sum() > min(limits.max_rows, limits.max_cells // width):
        check_shape(_fewest_rows(lines, is_row, mark), width, limits)
    regular = lines.str.contains(rf"^{cell}(?:{mark}{cell}){{0,{width - 1}}}{mark}*$")
    regular &= lines.str.len_bytes() <= limits.max_cell_length
    irregular = np.flatnonzero(is_row & ~regular.to_numpy())

    faults: dict[int, str] = {}
    if irregular.size:
        starts = np.flatnonzero(np.frombuffer(with_lf, np.uint8) == _LF)[first - 1 :] + 1
        records = Records(data, layout.separator, limits.max_columns)
        rewritten: dict[int, str] = {}
        end = 0
        for line, start in zip(irregular.tolist(), starts[irregular].tolist(), strict=True):
            if start < end:
                continue
            record = records.at(start, width)
            end = record.end
            is_row[line + 1 : line + 1 + with_lf.count(b"\n", start, end - 1)] = False
            _check_size(record, layout.separator, limits)
            if fault := _fault(record, width):
                faults[line] = f"line {first + line + 1} {fault}"
            rewritten[line] = _regular_line(record.cells[:width], layout.separator)
        lines = lines.scatter(list(rewritten), list(rewritten.values()))
    check_shape(int(is_row.sum()), width, limits)
    row_of_line = np.cumsum(is_row) - 1
    return lines.filter(is_row), {int(row_of_line[line]): text for line, text in faults.items()}


def _fewest_rows(lines: pl.Series, is_row: NDArray[np.bool_], mark: str) -> int:
    """The lines that cannot be inside a cell, since the next unpaired quote closes none."""
    paired = lines.str.contains(r'^[^"]*(?:"[^"]*"[^"]*)*$')
    closes = lines.str.contains(rf'^(?:[^"]|"")*" *(?:{mark}|$)').set(paired, None)
    may_be_inside = closes.fill_null(strategy="backward").fill_null(False).to_numpy()
    return int((is_row & ~may_be_inside).sum())


def _check_size(record: Record, separator: str, limits: Limits) -> None:
    cells = record.cells
    if len(cells) > limits.max_columns and cells[-1].strip(separator):
        # In a table of the greatest width, one cell too many is still the fault of a row.
        check_shape(0, limits.max_columns + cells[-1].count(separator), limits)
        check_cell_length(len(cells[-1]), limits)
    check_cell_length(max(map(len, cells[: limits.max_columns])), limits)


def _fault(record: Record, width: int) -> str | None:
    if record.damaged:
        return (
            'has a stray quote ("), so its cells cannot be told apart; put the whole cell in '
            "quotes and double each quote inside it"
        )
    if extra := next((cell for cell in record.cells[width:] if cell.strip(" ,;\t|")), None):
        return (
            f"has more cells than the header's {width}, such as {quote(extra)}; give every "
            "column a header, and put quotes around a cell that holds the separator"
        )
    return None


def _regular_line(cells: list[str], separator: str) -> str:
    return separator.join(['"' + cell.replace('"', '""') + '"' for cell in cells])


def _parse(rows: pl.Series, layout: Layout) -> list[pl.Series]:
    """The columns of regular rows, read in blocks so that the text is never copied whole."""
    schema = {str(i): pl.String for i in range(len(layout.header))}
    frames = [pl.DataFrame(schema=schema)]
    step = max(1, _BLOCK * len(rows) // max(1, int(rows.str.len_bytes().sum())))
    for start in range(0, len(rows), step):
        block = io.BytesIO()
        # A header keeps polars from taking the first cell for a byte-order mark or a signature.
        block.write(layout.separator.join(f'"{name}"' for name in schema).encode() + b"\n")
        rows.slice(start, step).to_frame().write_csv(
            block, include_header=False, quote_style="never"
        )
        frames.append(
            pl.read_csv(
                block.getvalue(),
                separator=layout.separator,
                schema=schema,
                null_values="",
                truncate_ragged_lines=True,
            )
        )
    return pl.concat(frames, rechunk=False).get_columns()

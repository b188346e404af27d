"""Checking CSV text against the size limits before it is parsed."""

import polars as pl

from ...limits import Limits
from ..refusals import check_cell_length, check_shape
from .layout import Layout
from .lines import count_lines, is_filled, lines_of
from .records import Record, Records


def check_size(data: bytes, n_lines: int, layout: Layout, limits: Limits) -> None:
    width = len(layout.header)
    n_above = count_lines(data, 0, layout.data_start)
    n_below = n_lines - n_above + (not data.endswith((b"\n", b"\r")))
    if n_below > min(limits.max_rows, limits.max_cells // width):
        check_shape(_fewest_rows(lines_of(data).slice(max(n_above, 1)), layout), width, limits)
    _check_long_records(data, layout, limits)


def check_record(record: Record, separator: str, limits: Limits) -> None:
    cells = record.cells
    if len(cells) > limits.max_columns and cells[-1].strip(separator):
        # In a table of the greatest width, one cell too many is still the fault of a row.
        check_shape(0, limits.max_columns + cells[-1].count(separator), limits)
        check_cell_length(len(cells[-1]), limits)
    check_cell_length(max(map(len, cells[: limits.max_columns])), limits)


def _fewest_rows(lines: pl.Series, layout: Layout) -> int:
    """The lines that cannot be inside a cell, since the next unpaired quote closes none."""
    unpaired = (lines.str.count_matches('"', literal=True) % 2 == 1).arg_true()
    closing = lines.gather(unpaired).str.contains(rf'^(?:[^"]|"")*" *(?:{layout.mark}|$)')
    closes = pl.repeat(None, len(lines), dtype=pl.Boolean, eager=True).scatter(unpaired, closing)
    may_be_inside = closes.fill_null(strategy="backward").fill_null(False).to_numpy()
    return int((is_filled(lines, layout) & ~may_be_inside).sum())


def _check_long_records(data: bytes, layout: Layout, limits: Limits) -> None:
    """Look at the long lines first, so that one at the end is refused without delay."""
    records = Records(data, layout.separator, limits.max_columns)
    start = layout.data_start
    while (end := start + limits.max_cell_length) < len(data):
        last = max(data.rfind(b"\n", start, end), data.rfind(b"\r", start, end))
        if last < 0:
            record = records.at(start, len(layout.header))
            check_record(record, layout.separator, limits)
            start = record.end
        else:
            start = last + 1

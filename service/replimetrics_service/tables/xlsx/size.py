"""How much memory a worksheet would take, measured in its XML."""

import re
from collections.abc import Iterator
from functools import cache, reduce
from xml.parsers import expat

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ...limits import Limits
from ..archives import refuse_doctype
from ..refusals import check_cell_length, check_shape, check_unpacked_size, too_large

_BLOCK = 2**21
_SPARSE_AREA = 10_000_000  # cells; calamine spends 32 bytes on each, filled or not
_USUAL_CELL = r'<c r="[A-Z]{1,3}[0-9]{1,7}"(?: (?:s|t|cm|vm)="[0-9A-Za-z]*")*'
_ANY_CELL = r"<(?:[^\s<>:]*:)?c[\s/>]"
_FILLED_ROW_ENDS = (b"</v></c></row>", b"</is></c></row>")
_ESCAPE = re.compile(r"&#?\w{1,8};|_x[0-9A-Fa-f]{4}_")
_LONGEST_ESCAPE = len("&#x1F600;")
_SHORT_TEXT = 2**12
_REFERENCE = re.compile(r"([A-Z]{1,3})([0-9]{1,9})")
_SHARED_STRING = re.compile(rb"<(?:[^\s<>:]*+:)?si[\s/>]")
_SHARED_CELL = re.compile(rb"""t\s*=\s*["']s["'][^<>]*+>[^>]*+>\s*+(\d{1,9})""")

_Places = tuple[list[int], list[int], int]
"""Rows and columns that hold something, and the number of such cells."""


class _UnusualCell(Exception):
    """A cell is not written as Excel writes it, so patterns cannot find its place."""


def check_extent(xml: bytes, limits: Limits) -> None:
    """Titles count as rows here, since the header is not known yet."""
    check_shape(sum(map(xml.count, _FILLED_ROW_ENDS)) - 1, 0, limits)
    try:
        _check_places(_usual_places(xml), limits)
    except _UnusualCell:
        _check_places(_parsed_places(xml), limits)


def check_text_lengths(xml: bytes, limits: Limits) -> None:
    """Refuse a long text early. It covers one of these stretches, which then holds no tag."""
    size, end = max(limits.max_cell_length // 2, _SHORT_TEXT), 0
    for start in range(0, len(xml) - size, size):
        if start >= end and xml.find(b"<", start, start + size) < 0:
            start, end = xml.rfind(b">", 0, start) + 1, _next_tag(xml, start)
            check_cell_length((end - start) // _LONGEST_ESCAPE, limits)
            text = xml[start:end].decode(errors="ignore")
            if len(text) > limits.max_cell_length:
                check_cell_length(len(_ESCAPE.sub("_", text)), limits)


def string_sizes(xml: bytes) -> NDArray[np.int64]:
    """The bytes that each of a workbook's shared strings takes, with its markup."""
    if xml.count(b"si>") + xml.count(b"si/>") > _SPARSE_AREA:
        raise too_large("the workbook holds too many different texts; send the table as CSV")
    starts = np.fromiter((tag.start() for tag in _SHARED_STRING.finditer(xml)), np.int64)
    return np.diff(starts, append=len(xml))


def check_shared_text(xml: bytes, sizes: NDArray[np.int64], limits: Limits) -> None:
    """A shared string is stored once, but is copied into every cell that shows it."""
    most_cells = len(xml) // len('<c t="s"><v>0</v></c>')
    if sizes.size and int(sizes.max()) * most_cells > 2 * limits.max_body:
        shown = np.fromiter(map(int, _SHARED_CELL.findall(xml)), np.int64)
        check_unpacked_size(int(sizes.take(shown, mode="clip").sum()), limits)


def _check_places(blocks: Iterator[_Places], limits: Limits) -> None:
    rows: set[int] = set()
    columns: set[int] = set()
    n_cells = 0
    for new_rows, new_columns, count in blocks:
        rows.update(new_rows)
        columns.update(new_columns)
        n_cells += count
        check_shape(len(rows) - 1, 0, limits)
        check_shape(0, len(columns), limits)
    last_row, last_column = max(rows, default=0), max(columns, default=0)
    if last_row * last_column > min(
        max(_SPARSE_AREA, 4 * n_cells), _SPARSE_AREA + limits.max_cells
    ):
        raise too_large(
            f"a sheet reaches to row {last_row:,} and column {last_column:,}, which is too many "
            "cells; delete whatever lies far outside the table"
        )


def _next_tag(xml: bytes, start: int) -> int:
    place = xml.find(b"<", start)
    return len(xml) if place < 0 else place


def _usual_places(xml: bytes) -> Iterator[_Places]:
    start = 0
    while start < len(xml):
        end = _next_tag(xml, start + _BLOCK)
        block, start = pl.Series([xml[start:end].decode(errors="replace")]), end
        cells = block.str.extract_all(f"{_USUAL_CELL} ?/?>").explode().drop_nulls()
        if len(cells) != block.str.count_matches(_ANY_CELL).item():
            raise _UnusualCell
        filled = cells.filter(~cells.str.ends_with("/>"))
        references = filled.str.slice(len('<c r="')).str.split_exact('"', 0).struct[0]
        letters = references.str.strip_chars_end("0123456789").unique()
        rows = references.str.strip_chars_start("".join(set("".join(letters)))).cast(pl.Int64)
        yield rows.unique().to_list(), [_column_number(name) for name in letters], len(filled)


def _parsed_places(xml: bytes) -> Iterator[_Places]:
    """A row or cell that does not say where it is follows the one before."""
    rows: list[int] = []
    columns: list[int] = []
    row = column = 0

    def visit(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column
        tag = tag.rpartition(":")[2]
        if tag == "row":
            row, column = int(attributes.get("r", row + 1)), 0
        elif tag == "c" and "r" in attributes:
            if not (place := _REFERENCE.fullmatch(attributes["r"].upper())):
                raise ValueError("a cell has no valid address")
            row, column = int(place[2]), _column_number(place[1])
        elif tag == "c":
            column += 1
        elif tag in ("v", "is"):
            rows.append(row)
            columns.append(column)

    parser = expat.ParserCreate()
    parser.StartElementHandler = visit
    parser.StartDoctypeDeclHandler = refuse_doctype
    for start in range(0, len(xml), _BLOCK):
        parser.Parse(xml[start : start + _BLOCK])
        yield rows, columns, len(rows)
        rows, columns = [], []


@cache
def _column_number(letters: str) -> int:
    return reduce(lambda number, letter: 26 * number + ord(letter) - ord("A") + 1, letters, 0)

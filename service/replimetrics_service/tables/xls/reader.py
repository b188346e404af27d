"""Workbooks of Excel 2003 and earlier.

xlrd reads them, and not calamine, which takes an error value such as #DIV/0! for an empty cell
and ends the process if a sheet's corners are far apart.
"""

import io
from datetime import time
from functools import partial
from typing import Any

import olefile
import xlrd

from ...limits import Limits
from ..header import NamesField
from ..refusals import check_shape, other_kind
from ..sheets import Sheet
from ..worksheet import Grid, Merged, Rows, worksheet

_STREAMS = ("Workbook", "Book")
_LOCKED = "a workbook with a password"
_OTHER_STREAMS = {
    "EncryptedPackage": _LOCKED,
    "WordDocument": "a Word document",
}


def xls_sheets(data: bytes, names_field: NamesField, limits: Limits) -> list[Sheet]:
    try:
        book = xlrd.open_workbook(
            file_contents=_stream(data),
            logfile=io.StringIO(),  # it would print parts of the file
            formatting_info=True,  # for the merged cells
            ragged_rows=True,
        )
    except xlrd.XLRDError as error:
        raise other_kind(_LOCKED) if "encrypted" in str(error) else error from None
    return [
        worksheet(
            sheet.name,
            not sheet.visibility,
            partial(_grid, sheet, limits),
            "xls",
            names_field,
            limits,
        )
        for sheet in book.sheets()
    ]


def _stream(data: bytes) -> bytes:
    """The workbook out of its container, in which xlrd would follow a loop of sectors for ever."""
    with olefile.OleFileIO(io.BytesIO(data), raise_defects=olefile.DEFECT_FATAL) as container:
        for name in filter(container.exists, _STREAMS):
            if not 0 < container.get_size(name) <= len(data):
                raise ValueError("it does not hold the bytes that it claims")
            return bytes(container.openstream(name).read())
        kinds = (kind for name, kind in _OTHER_STREAMS.items() if container.exists(name))
        raise other_kind(next(kinds, "an old Office file, but no workbook"))


def _grid(sheet: Any, limits: Limits) -> Grid:
    filled = {
        number: [i for i, kind in enumerate(sheet.row_types(number)) if _is_filled(kind)]
        for number in range(sheet.nrows)
    }
    first = min((columns[0] for columns in filled.values() if columns), default=0)
    end = max((columns[-1] + 1 for columns in filled.values() if columns), default=0)
    check_shape(0, end - first, limits)

    def rows() -> Rows:
        for number in filter(filled.get, filled):
            row: list[Any] = [""] * (end - first)
            for i in filled[number]:
                row[i - first] = _value(sheet.cell(number, i), sheet.book.datemode)
            yield number, row

    merged = [
        Merged(top, left - first, below - 1, after - 1 - first)
        for top, below, left, after in sheet.merged_cells
    ]
    return Grid(rows, merged)


def _is_filled(kind: int) -> bool:
    return kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK)


def _value(cell: Any, datemode: int) -> object:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#VALUE!")
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE:
        moment = xlrd.xldate_as_datetime(cell.value, datemode)
        if 0 <= cell.value < 1:
            return moment.time()
        return moment.date() if moment.time() == time() else moment
    return cell.value

"""An answer as an Excel workbook.

xlsxwriter makes the empty workbook, and the rows are streamed into it. It would keep them in
temporary files, which a killed process leaves behind, or else in hundreds of bytes a cell.
"""

import re
from collections.abc import Iterable, Iterator
from io import BytesIO
from typing import BinaryIO
from zipfile import ZIP_DEFLATED, ZipFile

import polars as pl
import xlsxwriter
from xlsxwriter.utility import xl_col_to_name, xl_range

from ...errors import quote
from ..flat_columns import flat, numbers, whole_columns
from ..refusals import too_large
from ..table import Cells, Chunk
from .own_values import MOMENTS, moments, typed_numbers

_LONGEST_CELL = 32_767
_CELLS_AT_ONCE = 200_000
_SHEET = "xl/worksheets/sheet1.xml"
# What XML cannot hold is written as _xHHHH_ (ECMA-376, part 1, 22.9.2.19).
_NOT_IN_XML = (*range(9), *range(11, 32), 0xFFFE, 0xFFFF)
_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"} | {chr(c): f"_x{c:04X}_" for c in _NOT_IN_XML}


def write_xlsx(sink: BinaryIO, chunks: Iterable[Chunk], *, decimal_comma: bool) -> None:
    columns = whole_columns(chunks)
    n_rows = len(next(iter(columns.values())))
    contents = [_contents(name, column, decimal_comma) for name, column in columns.items()]
    with ZipFile(_empty_workbook(contents)) as empty, ZipFile(sink, "w", ZIP_DEFLATED) as workbook:
        for name in empty.namelist():
            if name != _SHEET:
                workbook.writestr(empty.getinfo(name), empty.read(name))
        head, tail = re.split("<sheetData>.*</sheetData>", empty.read(_SHEET).decode())
        cells = xl_range(0, 0, n_rows, len(columns) - 1)
        head = re.sub("<dimension [^>]*>", f'<dimension ref="{cells}"/>', head)
        with workbook.open(_SHEET, "w") as sheet:
            sheet.write(f"{head}<sheetData>".encode())
            sheet.writelines(_sheet_data(list(columns), contents, n_rows))
            sheet.write(f"</sheetData>{tail}".encode())


def _empty_workbook(contents: list[pl.Series]) -> BytesIO:
    """Its styles are those of ``MOMENTS``, and its columns are wide enough for their dates."""
    with xlsxwriter.Workbook(file := BytesIO(), {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet("results")
        sheet.freeze_panes(1, 0)
        for style, shown in enumerate(MOMENTS, start=1):
            sheet.write_blank(0, style, None, workbook.add_format({"num_format": shown}))
            for i, column in enumerate(contents):
                if column.str.starts_with(f' s="{style}"').any():
                    sheet.set_column(i, i, len(shown) + 2)
    return file


def _sheet_data(names: list[str], contents: list[pl.Series], n_rows: int) -> Iterator[bytes]:
    header = _texts(pl.Series([name[:_LONGEST_CELL] for name in names]))
    yield _rows([header.slice(i, 1) for i in range(len(header))], first=1)
    step = max(1, _CELLS_AT_ONCE // len(names))
    for start in range(0, n_rows, step):
        yield _rows([column.slice(start, step) for column in contents], first=start + 2)


def _rows(contents: list[pl.Series], first: int) -> bytes:
    """The XML of the rows from number ``first`` on. An empty cell is left out."""
    frame = pl.DataFrame({xl_col_to_name(i): column for i, column in enumerate(contents)})
    number = pl.int_range(first, first + frame.height, eager=True).cast(pl.String)
    cells = [pl.format(f'<c r="{letter}{{}}"{{}}</c>', "row", letter) for letter in frame.columns]
    row = pl.concat_str(
        pl.format('<row r="{}">', "row"), *cells, pl.lit("</row>"), ignore_nulls=True
    )
    return "".join(frame.with_columns(row=number).select(row).to_series()).encode()


def _contents(name: str, column: Cells | pl.Series, decimal_comma: bool) -> pl.Series:
    """Each cell's XML, from its type to its value."""
    values = flat(column)
    if values.dtype == pl.Boolean:
        return _booleans(values)
    if values.dtype.is_numeric():
        return _numbers(values)
    contents = _whole_texts(name, values)
    if isinstance(column, pl.Series) or column.variable.is_text:
        return contents
    # Each cell of a worksheet has its own type, so the caller's keep theirs.
    contents = _numbers(typed_numbers(values, decimal_comma)).fill_null(contents)
    for style, days in enumerate(moments(values), start=1):
        contents = (f' s="{style}"' + _numbers(days)).fill_null(contents)
    if column.literal is None:
        return contents
    is_boolean = column.text.is_in(["true", "false"]).fill_null(False)
    own = _booleans(column.text == "true").zip_with(is_boolean, _numbers(numbers(column.text)))
    return pl.select(pl.when(column.literal).then(own).fill_null(contents)).to_series()


def _booleans(values: pl.Series) -> pl.Series:
    return ' t="b"><v>' + values.cast(pl.Int8).cast(pl.String) + "</v>"


def _numbers(values: pl.Series) -> pl.Series:
    return "><v>" + values.cast(pl.String).str.strip_suffix(".0") + "</v>"


def _whole_texts(name: str, values: pl.Series) -> pl.Series:
    text = values.cast(pl.String)
    if (text.str.len_chars() > _LONGEST_CELL).any():
        raise too_large(
            f"a cell of {quote(name)} is longer than the {_LONGEST_CELL:,} characters that "
            "XLSX can hold; ask for csv or json",
            "format",
        )
    return _texts(text)


def _texts(text: pl.Series) -> pl.Series:
    literal = text.str.replace_all("_(x[0-9A-Fa-f]{4})", "_x005F_$1")
    escaped = literal.str.replace_many(_ESCAPES)
    return ' t="inlineStr"><is><t xml:space="preserve">' + escaped + "</t></is>"

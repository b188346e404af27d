"""An answer as an Excel workbook."""

from collections.abc import Iterable
from tempfile import TemporaryDirectory
from typing import BinaryIO

import polars as pl
import xlsxwriter

from ...errors import quote
from ..flat_columns import numbers, typed, whole_columns
from ..refusals import too_large
from ..table import Cells, Chunk

_LONGEST_CELL = 32_767


def write_xlsx(sink: BinaryIO, chunks: Iterable[Chunk]) -> None:
    columns = {name: _values(name, column) for name, column in whole_columns(chunks).items()}
    # The folder is ours, so that no scratch file outlives a failure.
    with (
        TemporaryDirectory() as folder,
        xlsxwriter.Workbook(sink, {"constant_memory": True, "tmpdir": folder}) as workbook,
    ):
        sheet = workbook.add_worksheet("results")
        sheet.freeze_panes(1, 0)

        def write_text(row: int, column: int, text: str) -> None:
            if text.startswith("<r>") and text.endswith("</r>"):
                # xlsxwriter would take this for its own markup, and copy it into the XML.
                sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:])
            else:
                sheet.write_string(row, column, text)

        for column, name in enumerate(columns):
            write_text(0, column, name[:_LONGEST_CELL])
        write = {
            str: write_text,
            bool: sheet.write_boolean,
            int: sheet.write_number,
            float: sheet.write_number,
        }
        for row, values in enumerate(zip(*columns.values(), strict=True), start=1):
            for column, value in enumerate(values):
                if value is not None:
                    write[type(value)](row, column, value)


def _values(name: str, column: Cells | pl.Series) -> list[object]:
    series = typed(column)
    if series.dtype == pl.String and (series.str.len_chars() > _LONGEST_CELL).any():
        raise too_large(
            f"a cell of {quote(name)} is longer than the {_LONGEST_CELL:,} characters that "
            "XLSX can hold; ask for csv or json",
            "format",
        )
    if isinstance(column, pl.Series) or column.literal is None:
        return series.to_list()
    # Each cell of a worksheet has its own type, so the caller's keep theirs.
    values = series.to_list()
    literals = zip(column.literal, column.text, numbers(column.text), strict=True)
    for row, (is_literal, text, number) in enumerate(literals):
        if is_literal and text in ("true", "false"):
            values[row] = text == "true"
        elif is_literal and number is not None:
            values[row] = number
    return values

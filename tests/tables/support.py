"""Short ways to make, read and write tables."""

import io
import struct
import zipfile
from tempfile import TemporaryFile
from xml.sax.saxutils import escape

import polars as pl
import pyreadstat
import xlsxwriter
import xlwt

from replimetrics_service.limits import Limits
from replimetrics_service.tables.reading import read_table
from replimetrics_service.tables.scratch import nameless_path
from replimetrics_service.tables.writing import write_table

FIELDS = {"z_o", "z_r", "c", "alpha", "power", "method", "stat_o", "stat_r"}


def read(data, sheet=None, encoding=None, **limits):
    return read_table(
        data.encode() if isinstance(data, str) else data,
        names_field=lambda cell: cell.strip().lower() in FIELDS,
        sheet=sheet,
        encoding=encoding,
        limits=Limits(**limits),
    )


def grid(table):
    """The header, then the rows."""
    assert all(len(cells) == table.n_rows for cells in table.columns)
    return [table.header, *map(list, zip(*(cells.text for cells in table.columns), strict=True))]


def chunk_of(table):
    return dict(zip(table.header, table.columns, strict=True))


def written(format, *chunks, escape=True, summary=dict):
    with TemporaryFile() as sink:
        write_table(sink, format, iter(chunks), summary=summary, escape=escape)
        sink.seek(0)
        return sink.read()


def workbook(edit=None, **sheets):
    """An XLSX file with these rows on each sheet. `edit` is given the first worksheet."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "yyyy-mm-dd"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        if edit:
            edit(book.worksheets()[0])
    return file.getvalue()


def xls(edit=None, **sheets):
    """The same as a workbook of Excel 97."""
    book, file = xlwt.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for number, row in enumerate(rows):
            for column, value in enumerate(row):
                sheet.write(number, column, value)
    if edit:
        edit(book.get_sheet(0))
    book.save(file)
    return file.getvalue()


def ods(**sheets):
    """The same as an OpenDocument file. A row that is a string is its own XML."""

    def cell(value):
        if isinstance(value, str):
            lines = "".join(f"<text:p>{escape(line)}</text:p>" for line in value.split("\n"))
            return f'<table:table-cell office:value-type="string">{lines}</table:table-cell>'
        number = "" if value is None else f' office:value-type="float" office:value="{value}"'
        return f"<table:table-cell{number}/>"

    def row(values):
        if isinstance(values, str):
            return values
        return f"<table:table-row>{''.join(map(cell, values))}</table:table-row>"

    tables = (
        f'<table:table table:name="{name}">{"".join(map(row, rows))}</table:table>'
        for name, rows in sheets.items()
    )
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("content.xml", f"<office:body>{''.join(tables)}</office:body>")
    return file.getvalue()


def frame_of(rows):
    return pl.DataFrame(rows[1:], schema=rows[0], orient="row")


def parquet(frame, **options):
    frame.write_parquet(file := io.BytesIO(), **options)
    return file.getvalue()


def sav(frame, **options):
    with nameless_path() as path:
        pyreadstat.write_sav(frame, path, **options)
        return path.read_bytes()


def rds(frame):
    """A data frame of numbers and strings, as R's `saveRDS(compress = FALSE)` writes it."""

    def integers(*values):
        return struct.pack(f">{len(values)}i", *values)

    def string(text):
        return integers(0x8009, len(text.encode())) + text.encode()

    def vector(values):
        if isinstance(values[0], str):
            return integers(16, len(values)) + b"".join(map(string, values))
        return integers(14, len(values)) + struct.pack(f">{len(values)}d", *values)

    attributes = {
        "names": vector(frame.columns),
        "class": vector(["data.frame"]),
        "row.names": integers(13, 2, -(2**31), -frame.height),
    }
    return b"".join(
        [
            b"X\n" + integers(2, 0x40202, 0x20300, 0x313, frame.width),
            *(vector(column.to_list()) for column in frame),
            *(integers(0x402, 1) + string(name) + value for name, value in attributes.items()),
            integers(254),
        ]
    )


def rezipped(data, edit, member="xl/worksheets/sheet1.xml"):
    """The archive, with one member's bytes passed through `edit`."""
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, edit(old.read(name)) if name == member else old.read(name))
    return file.getvalue()

"""Short ways to make, read and write tables."""

import io
import zipfile
from tempfile import TemporaryFile

import xlsxwriter

from replimetrics_service.limits import Limits
from replimetrics_service.tables.reading import read_table
from replimetrics_service.tables.writing import write_table

FIELDS = {"z_o", "z_r", "c", "alpha", "power", "method", "stat_o", "stat_r"}


def read(data, sheet=None, **limits):
    return read_table(
        data.encode() if isinstance(data, str) else data,
        names_field=lambda cell: cell.strip().lower() in FIELDS,
        sheet=sheet,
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

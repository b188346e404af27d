"""Raised, lowered and struck characters in the cells of each kind of workbook."""

import io

import openpyxl
import pytest
import xlsxwriter
import xlwt
from odf import opendocument, style, table, text
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from tests.tables.support import grid, read, xls


def shared_strings(runs):
    fonts = {"": {}, "^": {"font_script": 1}, "_": {"font_script": 2}, "~": {"font_strikeout": 1}}
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["z_o", "z_r"])
        sheet.write(1, 0, 1)
        if len(runs) == 1:
            sheet.write(1, 1, runs[0][1], book.add_format(fonts[runs[0][0]]))
        else:
            parts = (part for how, run in runs for part in (book.add_format(fonts[how]), run))
            sheet.write_rich_string(1, 1, *parts)
    return file.getvalue()


def inline_strings(runs):
    fonts = {"": {}, "^": {"vertAlign": "superscript"}, "_": {"vertAlign": "subscript"}}
    fonts["~"] = {"strike": True}
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["z_o", "z_r"])
    book.active.append([1, CellRichText([TextBlock(InlineFont(**fonts[h]), r) for h, r in runs])])
    book.save(file)
    return file.getvalue()


def excel_97(runs):
    fonts = {"": "", "^": "escapement superscript", "_": "escapement subscript"}
    fonts["~"] = "struck_out on"
    parts = [(run, xlwt.easyfont(fonts[how])) for how, run in runs]
    return xls(lambda sheet: sheet.write_rich_text(1, 1, parts), data=[["z_o", "z_r"], [1]])


def open_document(runs):
    fonts = {"": {}, "^": {"textposition": "33% 58%"}, "_": {"textposition": "sub 58%"}}
    fonts["~"] = {"textlinethroughtype": "single"}  # as LibreOffice writes it
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="data")
    cell = text.P()
    for i, (how, run) in enumerate(runs):
        book.automaticstyles.addElement(own := style.Style(name=f"T{i}", family="text"))
        own.addElement(style.TextProperties(**fonts[how]))
        cell.addElement(text.Span(stylename=own, text=run))
    for paragraphs in ([text.P(text="z_o"), text.P(text="z_r")], [text.P(text="1"), cell]):
        sheet.addElement(row := table.TableRow())
        for paragraph in paragraphs:
            row.addElement(holder := table.TableCell(valuetype="string"))
            holder.addElement(paragraph)
    book.spreadsheet.addElement(sheet)
    book.write(file := io.BytesIO())
    return file.getvalue()


each_format = pytest.mark.parametrize(
    "make", [shared_strings, inline_strings, excel_97, open_document]
)


@each_format
@pytest.mark.parametrize(
    ("runs", "seen"),
    [
        ([("", "40"), ("^", "1")], "40¹"),
        ([("^", "2"), ("", "40")], "²40"),
        ([("", "2.5"), ("_", "1")], "2.5₁"),
        ([("", "1.2×10"), ("^", "-3")], "1.2×10⁻³"),
        ([("", "χ"), ("^", "2"), ("", "(1) = 4")], "χ²(1) = 4"),
        ([("", "n"), ("_", "1"), ("", " = 20")], "n1 = 20"),
        ([("", "t = "), ("^", "-"), ("", "2")], "t = -2"),
        ([("", "t = "), ("~", "-1"), ("", "2.5")], "t = 2.5"),
    ],
)
def test_a_cell_is_read_as_it_is_seen(make, runs, seen):
    found = read(make(runs))
    assert (grid(found)[1], found.faults) == (["1", seen], {})


@each_format
def test_a_value_that_is_struck_out_whole_fails_its_row(make):
    found = read(make([("~", "2.5")]))
    assert grid(found)[1] == ["1", "2.5"]
    assert '"z_r" is struck out' in found.faults[0]

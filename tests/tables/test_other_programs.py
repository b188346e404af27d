"""Workbooks of Excel 97 and LibreOffice, SPSS data sets and Parquet files."""

import datetime
import io
from decimal import Decimal

import pandas as pd
import polars as pl
import pytest
import xlwt

from replimetrics_service.errors import InvalidInput
from tests.tables.support import grid, ods, parquet, read, sav, written, xls

DAY, MOMENT = datetime.date(2024, 2, 1), datetime.datetime(2024, 2, 1, 9, 30)
ROWS = [["study", "z_o", "z_r"], ["007", 2.5, 3.0], ["Müller", 1.234e-12, -1]]
GRID = [["study", "z_o", "z_r"], ["007", "2.5", "3"], ["Müller", "1.234e-12", "-1"]]


@pytest.mark.parametrize("make", [xls, ods])
def test_a_table_is_found_among_sheets_and_titles(make):
    rows = [[], ["Title"], ROWS[0], ROWS[1], [], ROWS[2]]
    table = read(make(notes=[["Read me"]], data=[[None, *row] for row in rows]))
    assert grid(table) == GRID
    assert table.found == {"format": make.__name__, "sheet": "data", "header_row": 3}
    assert table.lines.to_list() == [4, 6]


def test_xls_has_dates_errors_and_merged_cells():
    def edit(sheet):
        sheet.write(1, 0, DAY, xlwt.easyxf(num_format_str="DD.MM.YYYY"))
        sheet.write(2, 0, True)
        sheet.row(1).set_cell_error(1, "#DIV/0!")
        sheet.write_merge(1, 2, 2, 2, 0.05)

    assert grid(read(xls(edit, data=[["when", "z_o", "alpha"]])))[1:] == [
        ["2024-02-01", "#DIV/0!", "0.05"],
        ["true", None, "0.05"],
    ]


def test_an_ods_file_that_another_program_wrote_is_read():
    frame = pd.DataFrame({"z_o": [2.5], "when": [MOMENT], "ok": [True], "note": ["a  b & c"]})
    frame.to_excel(file := io.BytesIO(), engine="odf", index=False)
    assert grid(read(file.getvalue()))[1] == ["2.5", "2024-02-01T09:30:00", "true", "a  b & c"]


def test_an_ods_formula_that_gave_empty_text_is_empty():
    row = (
        "<table:table-row><table:table-cell><text:p>1</text:p></table:table-cell>"
        '<table:table-cell table:formula="of:=T(1)"><text:p/></table:table-cell></table:table-row>'
    )
    assert grid(read(ods(data=[["z_o", "alpha"], row])))[1] == ["1", None]


def test_ods_repeats_rows_and_cells_and_keeps_comments_out():
    number = 'office:value-type="float" office:value="2"'
    rows = [
        ["z_o", "z_r", "alpha"],
        '<table:table-row table:number-rows-repeated="2">'
        f'<table:table-cell table:number-columns-repeated="2" {number}/>'
        '<table:table-cell table:number-columns-repeated="16000"/></table:table-row>',
        f'<table:table-row><table:table-cell {number} calcext:value-type="error">'
        "<text:p>#DIV/0!</text:p></table:table-cell>"
        "<table:table-cell><office:annotation><text:p>Ask</text:p></office:annotation>"
        '</table:table-cell><table:table-cell table:formula="of:=1/20"/></table:table-row>',
        '<table:table-row table:number-rows-repeated="1048000"><table:table-cell/>'
        "</table:table-row>",
    ]
    assert grid(read(ods(data=rows)))[1:] == [*[["2", "2", None]] * 2, ["#DIV/0!", None, "=1/20"]]


@pytest.mark.parametrize("options", [{}, {"row_compress": True}, {"compress": True}])
def test_spss_shows_labels_and_leaves_out_codes_declared_missing(options):
    frame = pl.DataFrame({"z_o": [2.5, -99], "role": [1, 2], "study": ["Müller", ""]})
    labels, missing = {"role": {1: "original"}}, {"z_o": [-99]}
    data = sav(frame, variable_value_labels=labels, missing_ranges=missing, **options)
    assert grid(read(data))[1:] == [["2.5", "original", "Müller"], [None, "2", None]]


def test_an_spss_file_need_not_say_how_many_rows_it_has():
    data = sav(pl.DataFrame({"z_o": [2.5, 1]}))
    assert grid(read(data[:80] + b"\xff" * 4 + data[84:])) == [["z_o"], ["2.5"], ["1"]]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b"\4\0\0\0\1\0\0\0\2", b"\4\0\0\0\1\0\0\0\x7f"),
        (b"\x08\5\0", b"\x08\1\0"),
        (b"a       \1A", b"a\xff      \1A"),
    ],
    ids=["labels of no variable", "a number shown as text", "a labelled value that is no text"],
)
def test_an_spss_file_that_may_crash_its_library_is_refused(api, old, new):
    data = sav(pl.DataFrame({"z_o": [2.5], "u": ["a"]}), variable_value_labels={"u": {"a": "A"}})
    response = api.post("/v1/read/batch", content=data.replace(old, new))
    assert response.status_code in (413, 422)
    assert response.json()["errors"][0]["field"] == "file"


def test_parquet_keeps_every_type():
    columns = {
        "single": pl.Series([0.1, float("nan")], dtype=pl.Float32),
        "double": [1e-7, float("inf")],
        "whole": [2**60, None],
        "exact": [Decimal("0.25"), None],
        "level": pl.Series(["a", None], dtype=pl.Categorical),
        "day": [DAY, None],
        "moment": [MOMENT, None],
        "items": [[0.5, 2.0], None],
        "yes": [True, None],
    }
    table = read(parquet(pl.DataFrame(columns), row_group_size=1))
    assert written("json", dict(zip(table.header, table.columns, strict=True))).startswith(
        b'{"rows":[{"single":0.1,"double":1e-7,"whole":1152921504606846976,"exact":0.25,'
        b'"level":"a","day":"2024-02-01","moment":"2024-02-01T09:30:00","items":[0.5,2.0],'
        b'"yes":true},{"single":null,"double":"inf","whole":null,'
    )


@pytest.mark.parametrize(
    "data",
    [
        b"RIFF\x24\x01\0\0WEBPVP8X" + b"a,b\n" * 99,
        b"BM\x46\x01\0\0\0\0\0\0\x36" + b"a,b\n" * 99,
        b'<svg xmlns="http://www.w3.org/2000/svg">\n<path d="M 1,2"/></svg>',
        b'<?xml version="1.0"?>\n<!-- drawn -->\n<svg>\n</svg>',
        b"II*\0" + b"a,b\n" * 99,
    ],
)
def test_an_image_is_no_table(data):
    with pytest.raises(InvalidInput, match="this is an image"):
        read(data)


def test_a_header_may_begin_as_an_image_does():
    assert read("BMI,z_o\n22,1").header == ["BMI", "z_o"]


@pytest.mark.parametrize("release", [b"120", b"121"])
def test_the_newest_formats_of_stata_get_a_true_cure(release):
    data = written("dta", {"z_o": pl.Series([1.5])}).replace(b">118<", b">%b<" % release)
    with pytest.raises(InvalidInput, match=r"alias variables\. Run frunalias"):
        read(data)

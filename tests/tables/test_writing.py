import csv
import io
import json

import openpyxl
import pandas as pd
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from replimetrics_service.errors import TooLarge
from replimetrics_service.tables.formats import TABLE_FORMATS, escape_formula
from replimetrics_service.tables.table import Cells
from tests.support import loaded_modules
from tests.tables.support import chunk_of, grid, read, written

RISKY = ["=1+1", "@x", "007", "-1.5", "+a", "{=A1}", "<r><t>a</t></r>", "http://a.example"]


def text(*cells):
    return Cells(pl.Series(cells, dtype=pl.String))


def results():
    return {
        "id": text("007", None),
        "p": pl.Series([0.1 + 0.2, None]),
        "n": pl.Series([3_000_000_000, None]),
        "success": pl.Series([True, None]),
        "shares": pl.Series([[0.5, 1e-300], None]),
        "error": pl.Series([None, "bad, row"]),
    }


def worksheet(data):
    return openpyxl.load_workbook(io.BytesIO(data)).active


def csv_rows(data):
    return list(csv.reader(io.StringIO(data.decode(), newline="")))


@pytest.mark.parametrize("extra", [{}, chunk_of(read('{"z_o": [1, "a"]}'))])
def test_json_joins_chunks_and_ends_with_the_summary(extra):
    chunk = extra | results()
    empty = {name: column.slice(0, 0) for name, column in chunk.items()}
    answer = json.loads(written("json", empty, chunk, empty, chunk, summary=lambda: {"n_rows": 4}))
    first = {"id": "007", "p": 0.1 + 0.2, "n": 3e9, "success": True, "shares": [0.5, 1e-300]}
    assert answer["rows"][2] == dict.fromkeys(extra, 1) | first | {"error": None}
    assert (len(answer["rows"]), answer["input"]) == (4, {"n_rows": 4})


def test_csv_has_one_header_and_full_precision():
    rows = b'007,0.30000000000000004,3000000000,1,0.5 1e-300,\n,,,,,"bad, row"\n'
    assert written("csv", results(), results()) == b"id,p,n,success,shares,error\n" + rows * 2


@pytest.mark.parametrize("format", TABLE_FORMATS)
def test_an_answer_may_have_no_rows(format):
    empty = {name: column.slice(0, 0) for name, column in results().items()}
    assert read(written(format, empty)).n_rows == 0


def test_white_space_does_not_hide_a_formula():
    rows = csv_rows(written("csv", {"a": text(" =1+1", "\xa0@x", "\n+a", " -1.5", " a=1")}))
    assert [row[0] for row in rows[1:]] == ["' =1+1", "'\xa0@x", "'\n+a", " -1.5", " a=1"]


def test_csv_escapes_formulas_but_not_numbers():
    chunk = {"=a": text("=1+1", "@x", "-1.5e-3", "-0,5", "-1+1", "\tx", "007")}
    escaped = ["'=a", "'=1+1", "'@x", "-1.5e-3", "-0,5", "'-1+1", "'\tx", "007"]
    assert [row[0] for row in csv_rows(written("csv", chunk))] == escaped
    assert csv_rows(written("csv", chunk, escape=False))[:2] == [["=a"], ["=1+1"]]


@given(st.lists(st.text('=+-@\t\r\n1.,e" ', min_size=1, max_size=4), min_size=1))
def test_one_cell_and_a_column_are_escaped_alike(cells):
    rows = csv_rows(written("csv", {"a": text(*cells)}))
    assert [row[0] for row in rows[1:]] == list(map(escape_formula, cells))


@pytest.mark.parametrize("format", TABLE_FORMATS)
def test_text_stays_text(format):
    table = read(written(format, {"z_o": text(*RISKY)}, escape=False))
    assert table.columns[0].text.to_list() == RISKY
    assert format == "csv" or not table.columns[0].literal.any()


def test_xlsx_has_typed_cells_under_a_frozen_header():
    sheet = worksheet(written("xlsx", chunk_of(read('{"z_o": [1.5, "=a"]}')) | results()))
    assert [cell.value for cell in sheet[2]] == [
        1.5,
        "007",
        0.1 + 0.2,
        3e9,
        True,
        "0.5 1e-300",
        None,
    ]
    assert (sheet["A3"].data_type, sheet["C2"].number_format) == ("s", "General")
    assert sheet.freeze_panes == "A2"


def test_xlsx_text_comes_back_as_it_was():
    texts = [" a <b> & c ", "_x0041_", "_x0041_x0042_", "\x01\r\n\t", "<r>x</r>", "{}", "𝑡"]
    workbook = written("xlsx", {"z_o": pl.Series(texts)})
    assert read(workbook).columns[0].text.to_list() == texts


def test_xlsx_does_not_cut_a_long_list_short():
    with pytest.raises(TooLarge, match="ask for csv or json"):
        written("xlsx", {"shares": pl.Series([[0.125] * 10_000])})


@pytest.mark.parametrize("format", ["xlsx", "dta"])
@pytest.mark.parametrize(
    ("cell", "is_number"),
    [
        *((cell, True) for cell in ["0.80", "-.5", "1e-05", "0", "0.30000000000000004", None]),
        *((cell, False) for cell in ["007", "1.10", "12E3", "+49", "1" * 16, "1.0e-999", "1 a"]),
    ],
)
def test_a_column_of_plain_numbers_comes_out_numeric(format, cell, is_number):
    table = read(written(format, {"z_o": text("1.1")}, {"z_o": text(cell)}))
    assert table.columns[0].literal[0] == is_number


def test_dta_names_are_legal_and_the_originals_are_labels():
    names = ["p value", "p_value", "Größe (ü)", "1st", "if", "", "x" * 40, "x" * 41, "é" * 90]
    chunk = {name: text("a") for name in [*names, "strategy", "error "]} | {
        "error": pl.Series([""])
    }
    data = written("dta", chunk)
    assert data.startswith(b"<stata_dta><header><release>118<")
    with pd.read_stata(io.BytesIO(data), iterator=True) as reader:
        labels = reader.variable_labels()
    assert list(labels.values()) == [name[:80] for name in chunk]
    assert list(labels) == [
        *["p_value_2", "p_value", "Gro_e_u", "v_1st", "v_if", "v"],
        *["x" * 32, "x" * 30 + "_2", "e" * 32, "strategy", "error_2", "error"],
    ]


def test_dta_keeps_doubles_and_long_text_whole():
    chunk = results() | {"note": text("ü" * 3000, None), "huge": pl.Series([1e308, -1.7e308])}
    assert grid(read(written("dta", chunk)))[1:] == [
        ["007", "0.30000000000000004", "3000000000", "1", "0.5 1e-300", None, "ü" * 3000, None],
        [None, None, None, None, None, "bad, row", None, None],
    ]


def test_the_light_modules_load_no_table_library():
    code = "import replimetrics_service.tables.formats, replimetrics_service.tables.json.text"
    libraries = {"polars", "openpyxl", "charset_normalizer", "pyreadstat", "xlsxwriter"}
    assert libraries.isdisjoint(loaded_modules(code))

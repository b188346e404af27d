import csv
import gzip
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from replimetrics_service.errors import InvalidInput
from tests.tables.support import grid, read

CLEAN = "study,z_o,z_r\nMüller – 1,2.5,1.5\n007,-3,0.25\n"
GRID = [["study", "z_o", "z_r"], ["Müller – 1", "2.5", "1.5"], ["007", "-3", "0.25"]]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"])
@pytest.mark.parametrize("separator", ",;\t|")
def test_encoding_and_separator_are_found(encoding, separator):
    table = read(CLEAN.replace(",", separator).encode(encoding))
    assert grid(table) == GRID
    assert table.found["separator"] == separator
    assert encoding.startswith(table.found["encoding"])


@pytest.mark.parametrize("cell", ["r² = –2.5±×", "χ² ≤ ½", "η²p = .12 ± ½", "é", "😀"])
def test_short_utf_8_with_many_signs_is_taken_for_nothing_else(cell):
    for text in (f"s,stat\nA,{cell}\n", f"s,stat\nAB,{cell}\n"):
        assert grid(read(text))[1][1] == cell


@pytest.mark.parametrize("encoding", ["gbk", "euc-kr", "shift_jis", "big5"])
def test_any_other_encoding_is_named(encoding):
    text = "study,stat_o\n王,t(9) = " + ("−2" if encoding == "shift_jis" else "－2")
    assert grid(read(text.encode(encoding), encoding=encoding)) == grid(read(text))


@pytest.mark.parametrize("encoding", ["gbk", "euc-kr"])
def test_a_minus_that_is_garbled_out_of_sight_fails_its_row(encoding):
    table = read("stat_o\nt(9) = 2\nt(9) = －2".encode(encoding))
    assert list(table.faults) == [1]
    assert "`encoding`" in table.faults[1]


@pytest.mark.parametrize("name", ["", "klingon", "base64", "punycode", "unicode_escape", "a\0"])
def test_an_unknown_encoding_is_refused(name):
    with pytest.raises(InvalidInput, match=r"encoding: .* is no encoding"):
        read(CLEAN, encoding=name)


def test_text_that_is_not_in_the_named_encoding_is_refused():
    with pytest.raises(InvalidInput, match="no text in utf-8"):
        read(CLEAN.encode("cp1252"), encoding="UTF8")


SAVED = {
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "cr-cr-lf": CLEAN.replace("\n", "\r\r\n"),
    "mixed line ends": CLEAN.replace("\n", "\r", 1).replace("\n", "\r\n", 1),
    "no final newline": CLEAN.rstrip(),
    "end-of-file mark": CLEAN + "\x1a",
    "sep line": "sep=;\r\n" + CLEAN.replace(",", ";"),
    "title": 'Table 1; "all" pairs, 2024\n\n' + CLEAN,
    "title with an open quote": '"Table 1\n' + CLEAN,
    "title in brackets": "[draft]\n" + CLEAN,
    "title that is a field": "Power\nExported in 2024\n" + CLEAN,
    "comment listing the columns": "# columns: study, z_o, z_r\n" + CLEAN,
    "notes in two cells": "exported by,Lee\nyear,2024\n" + CLEAN,
    "markdown fence": f"```csv\n{CLEAN}```\n",
    "group headings": ",Original,Replication\n" + CLEAN,
    "empty rows": "\n,,\n" + CLEAN.replace("\n", '\n\n , ,\n"","",""\n  \n'),
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "trailing separators in rows": CLEAN.replace("5\n", "5,\n"),
    "a worksheet's width of separators": CLEAN.replace("\n", "," * 16_381 + "\n"),
    "spaces around quotes": CLEAN.replace("007,-3", ' "007" , "-3"'),
    "gzip": gzip.compress(CLEAN.encode()),
}


@pytest.mark.parametrize("data", SAVED.values(), ids=SAVED)
def test_a_file_saved_another_way_is_the_same_table(data):
    table = read(data)
    assert grid(table) == GRID
    assert not table.faults


def test_what_was_found_is_reported():
    assert read(gzip.compress(b"Title\r\rz_o;z_r\r1;2")).found == {
        "format": "csv",
        "separator": ";",
        "header_row": 3,
        "encoding": "utf-8",
        "compression": "gzip",
    }


def test_headers_and_cells_are_kept_as_written():
    text = ',z_o,z_o, c\n a ,5" disk,NA,\x00\n1\n'
    assert grid(read(text)) == [
        ["", "z_o", "z_o", " c"],
        [" a ", '5" disk', "NA", "\x00"],
        ["1", None, None, None],
    ]


@pytest.mark.parametrize("cell", ["x^2", "\ufeffa"])
def test_a_first_cell_is_no_signature(cell):
    assert grid(read(f"study,z_o\n{cell},1\n"))[1] == [cell, "1"]


def test_decimal_commas_are_not_taken_for_separators():
    assert grid(read("z_o;z_r\n1,5;2,5\n"))[1] == ["1,5", "2,5"]
    assert grid(read("z_o\n1,5\n2\n")) == [["z_o"], ["1,5"], ["2"]]


@pytest.mark.parametrize("row", ["1,2,", "t(9) = 2,t(8) = 3,"])
def test_a_later_header_does_not_drop_the_rows_above_it(row):
    assert read(f"stat_o,stat_r,note\n{row}\nstat_o,stat_r,c\n{row}\n").n_rows == 3


def test_with_no_known_name_the_likeliest_table_is_returned():
    assert grid(read("My data\na;b;d\n1;2;3\n4;5;6\n"))[0] == ["a", "b", "d"]


@pytest.mark.parametrize("title", ["Survey;by Lee;2024;v3", "Survey;by Lee;final;checked"])
def test_a_title_as_wide_as_the_table_is_no_header(title):
    assert read(f"{title}\nName;b;s;n\nA;0,5;0,2;30\nB;0,6;0,1;40\n").header[0] == "Name"


def test_a_row_of_units_is_no_header():
    assert read("Name;b;s;n\n-;ms;ms;-\nA;0,5;0,2;30\nB;0,6;0,1;40\n").header[1][0] == "b"


def test_a_stray_quote_leaves_a_later_cell_of_several_lines_whole():
    table = read('study,z_o,z_r\n"a,1,2\nb,3,4\n"c\nd",5,6\n')
    assert (grid(table)[3], list(table.faults)) == (["c\nd", "5", "6"], [0])


def test_a_cell_too_many_is_the_fault_of_its_row():
    table = read("z_o,z_r\n1,2\n\n1,5,2\n3,4\n")
    assert table.n_rows == 3
    assert list(table.faults) == [1]
    assert "line 4 has more cells" in table.faults[1]


def test_an_empty_last_column_does_not_hide_a_cell_too_many():
    table = read("study,year,z_o,note\nLee,2019,2.5,\nSmith, Jones,2019,2.5,\nLi,2020,1.5,\n")
    assert list(table.faults) == [1]


@pytest.mark.parametrize(
    "text",
    [
        "study,z_o,z_r\n1,2,5,3\n2,1,5,4\n",
        "z_o\tz_r\tnote\n1\t2.5\t2\t\n2\t1.5\t3\t\n",
        '"z_o" "z_r" "note"\n"a" 2.5 2 \n"b" 1.5 3 \n',
    ],
)
def test_a_cell_too_many_in_every_row_is_not_guessed_to_be_a_row_name_or_padding(text):
    assert list(read(text).faults) == [0, 1]


def test_a_column_may_be_named_in_the_upper_of_two_header_rows():
    assert read("Results,,alpha\nz_o,z_r,\n1,2,0.05\n").header == ["z_o", "z_r", "alpha"]


def test_a_setting_above_the_header_is_not_ignored():
    with pytest.raises(InvalidInput, match='"alpha" is set above the header'):
        read("alpha,0.05\n" + CLEAN)


@pytest.mark.parametrize(
    "rows",
    [
        '"a,1,2\nb,3,4\nc,5,6',
        '"a,1,2\nb,3,4\n"c",5,6',
        '"a,1,2\nb,3,4\nc",5,6',
        '"a,1\nb,3,4\nc",5,6',
        'a,1,"2\nb,3,4\nc",5,6',
        '"a" b,1,2\nb,3,4\nc,5,6',
    ],
)
def test_a_stray_quote_swallows_no_rows(rows):
    table = read("study,z_o,z_r\n" + rows)
    assert [row[1:] for row in grid(table)[2:]] == [["3", "4"], ["5", "6"]]
    assert list(table.faults) == [0]
    assert "stray quote" in table.faults[0]


def test_a_cell_may_hold_separators_quotes_and_lines():
    table = read('"the\nstudy",z_o,z_r\r\n"a, ""b""\r\n\r\nc\rd",1,2\r\ne,3,4\r\n')
    assert grid(table) == [
        ["the\nstudy", "z_o", "z_r"],
        ['a, "b"\r\n\r\nc\rd', "1", "2"],
        ["e", "3", "4"],
    ]
    assert not table.faults


@given(
    notes=st.lists(st.text('ab1 ,;|\t"\\\r\né\ufeff', max_size=8), min_size=1, max_size=6),
    separator=st.sampled_from(",;\t|"),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_what_the_csv_module_writes_is_read_back_or_flagged(notes, separator, quoting):
    rows = [["note", "z_o", "z_r", "c"], *([note, "1", "2", "3"] for note in notes)]
    file = io.StringIO()
    csv.writer(file, delimiter=separator, quoting=quoting).writerows(rows)
    table = read(file.getvalue())
    assert table.faults or grid(table) == [[cell or None for cell in row] for row in rows]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b" \r\n\n", "empty"),
        (b"%PDF-1.7", "PDF"),
        (b"$FL2@(#) SPSS", "SPSS"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", r"\.xls"),
        (b"<!DOCTYPE html>", "HTML"),
        (bytes(range(256)), "binary"),
        (gzip.compress(CLEAN.encode())[:-9], "damaged"),
        (CLEAN.encode("utf-16")[:-1], "binary"),
        (b"study,z_o\n\x81\x7c,1\n", "name its `encoding`"),
        (b'"study,z_o,z_r\n1,2,3', "stray quote"),
    ],
)
def test_what_is_no_table_is_refused_by_name(data, message):
    with pytest.raises(InvalidInput, match=f"file: .*{message}"):
        read(data)


def test_only_a_workbook_has_sheets():
    with pytest.raises(InvalidInput, match="sheet: only a workbook"):
        read(CLEAN, sheet="1")


def test_utf_16_without_its_mark_must_be_named(api):
    data = "z_o,z_r\n3,2\n".encode("utf-16-le")
    assert "encoding" in api.post("/v1/assess/batch", content=data).json()["detail"]
    assert (
        api.post("/v1/assess/batch?encoding=utf-16-le", content=data).json()["rows"][0]["z_r"] == 2
    )

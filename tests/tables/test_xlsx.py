import datetime
import io
import re
import zipfile

import openpyxl
import pytest

from replimetrics_service.errors import InvalidInput, TooLarge
from tests.tables.support import grid, read, rezipped, workbook

ROWS = [["study", "z_o", "z_r"], ["007", 2.5, 3.0], ["b", 1.234e-12, -1]]
GRID = [["study", "z_o", "z_r"], ["007", "2.5", "3"], ["b", "1.234e-12", "-1"]]


def test_cells_keep_their_type_and_digits():
    row = [datetime.date(2024, 2, 1), datetime.datetime(2024, 2, 1, 9, 30), True, "1.50", 1.5]
    table = read(workbook(data=[["z_o", "z_r", "c", 2024, "alpha"], row]))
    assert grid(table) == [
        ["z_o", "z_r", "c", "2024", "alpha"],
        ["2024-02-01", "2024-02-01T09:30:00", "true", "1.50", "1.5"],
    ]
    assert [cells.literal[0] for cells in table.columns] == [False, False, True, False, True]


def test_a_table_is_found_away_from_the_corner():
    rows = [[], [], ["Title"], [], ROWS[0], ROWS[1], [], [" "], ROWS[2]]
    table = read(workbook(data=[[None, None, *row] for row in rows]))
    assert grid(table) == GRID
    assert table.found == {"format": "xlsx", "sheet": "data", "header_row": 5}


def test_the_sheet_with_the_fields_is_chosen():
    codebook = [["name", "meaning"], ["z_o", "original"], ["z_r", "replication"]]
    table = read(workbook(notes=[["Read me"]], empty=[], data=ROWS, codebook=codebook))
    assert (table.found["sheet"], grid(table)) == ("data", GRID)


def test_several_candidate_sheets_need_a_choice():
    data = workbook(First=ROWS[:2], Second=ROWS)
    with pytest.raises(InvalidInput, match=r'sheet: several .*"First", "Second"'):
        read(data)
    assert [read(data, sheet).n_rows for sheet in ("First", "second", "1", "2")] == [1, 2, 1, 2]
    with pytest.raises(InvalidInput, match='sheet: no sheet is "3"; there are "First"'):
        read(data, "3")


def test_error_values_and_uncalculated_formulas_are_not_empty_cells():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["z_o", "alpha", "c"])
    book.active.append([1, "#DIV/0!", "=A2*2"])
    book.save(file)
    assert grid(read(file.getvalue()))[1] == ["1", "#DIV/0!", "=A2*2"]


def test_a_formula_gives_its_result_but_not_a_placeholder():
    def add_formulas(sheet):
        sheet.write_formula("A2", "=1+1", value=2)
        sheet.write_formula("B2", "=2+2")

    data = workbook(add_formulas, data=[["z_o", "z_r"]])
    assert grid(read(data))[1] == ["2", "=2+2"]
    calculated = rezipped(
        data, lambda xml: xml.replace(b'Load="1"', b'Load="0"'), "xl/workbook.xml"
    )
    assert grid(read(calculated))[1] == ["2", "0"]


@pytest.mark.parametrize(("result", "seen"), [(b"", "=1/20"), (b"<v></v>", None)])
def test_a_formula_without_a_result_is_told_from_one_that_gave_empty_text(result, seen):
    cell = b'<c r="B2" t="str"><f>1/20</f>%b</c></row></sheetData>' % result
    data = workbook(data=[["z_o", "alpha"], [1]])
    assert grid(read(rezipped(data, lambda xml: xml.replace(b"</row></sheetData>", cell))))[1] == [
        "1",
        seen,
    ]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b"xl/", b""),
        (b"schemas.openxmlformats.org/spreadsheetml/2006", b"purl.oclc.org/ooxml/spreadsheetml"),
    ],
    ids=["parts at the root", "strict"],
)
def test_a_package_may_be_laid_out_in_another_way(old, new):
    data = workbook(data=[["z_o", "day"], [1, datetime.date(2024, 2, 1)]])
    with (
        zipfile.ZipFile(io.BytesIO(data)) as usual,
        zipfile.ZipFile(file := io.BytesIO(), "w") as other,
    ):
        for name in usual.namelist():
            other.writestr(
                name.encode().replace(old, new).decode(), usual.read(name).replace(old, new)
            )
    assert grid(read(file.getvalue()))[1] == ["1", "2024-02-01"]


def test_formulas_filled_down_past_the_data_are_no_rows():
    spare = [f'=IF(Raw!{column}9="","",Raw!{column}9)' for column in "ABC"]
    assert grid(read(workbook(data=[*ROWS, spare, spare]))) == GRID
    assert grid(read(workbook(data=[ROWS[0], spare])))[1:] == [spare]


def test_a_cell_merged_over_rows_holds_for_each():
    rows = [[], [None, "z_o", "alpha"], [None, 1], [None, 2], [None, 3]]
    data = workbook(lambda sheet: sheet.merge_range("C3:C4", 0.05), data=rows)
    assert grid(read(data))[1:] == [["1", "0.05"], ["2", "0.05"], ["3", None]]


def test_a_header_merged_over_two_rows_names_its_column():
    def merge(sheet):
        sheet.merge_range("A1:B1", "Results")
        sheet.merge_range("C1:C2", "alpha")

    data = workbook(merge, data=[[], ["z_o", "z_r"], [1, 2, 0.05]])
    assert grid(read(data)) == [["z_o", "z_r", "alpha"], ["1", "2", "0.05"]]


def test_the_longest_cell_is_counted_in_characters():
    data = workbook(data=[["z_o"], ["&é\x01" * 5_000]])
    assert len(grid(read(data, max_cell_length=15_000))[1][0]) == 15_000
    with pytest.raises(TooLarge, match="characters"):
        read(data, max_cell_length=14_999)


@pytest.mark.parametrize(
    "edit",
    [
        lambda xml: re.sub(rb' r="\w+"', b"", xml),
        lambda xml: re.sub(rb'<c (r="\w+") (t="s")', rb"<c \2 \1", xml),
        lambda xml: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x="),
    ],
    ids=["no addresses", "attributes in another order", "prefixed tags"],
)
def test_other_programs_spell_the_xml_differently(edit):
    assert grid(read(rezipped(workbook(data=ROWS), edit))) == GRID


@pytest.mark.parametrize("address", [b'r="XFD1048576"', b"s='0' r='xfd1048576'"])
def test_a_far_cell_is_refused_only_in_the_sheet_that_is_read(address):
    far = b"<row r='1048576'><c %b><v>1</v></c></row></sheetData>" % address
    data = rezipped(workbook(far=ROWS, data=ROWS), lambda xml: xml.replace(b"</sheetData>", far))
    with pytest.raises(TooLarge, match="1,000 columns"):
        read(data, "far")
    assert grid(read(data, "data")) == GRID


def test_a_shared_string_counts_each_time_that_it_is_shown():
    with pytest.raises(TooLarge, match="decompressed"):
        read(workbook(data=[["z_o"], *[["a" * 30_000]] * 100]), max_body=1_000_000)


@pytest.mark.parametrize(("member", "kind"), [("a.csv", "zip archive"), ("content.xml", "ods")])
def test_other_archives_are_refused_by_name(member, kind):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr(member, "z_o\n1\n")
    with pytest.raises(InvalidInput, match=kind):
        read(file.getvalue())

import pytest

from tests.tables.support import read, workbook

ROWS = [["study", "z_o", "z_r"], ["a", 2.5, 1], ["b", 1.5, 2]]


def faults_with(*rows):
    """The same in a workbook and in CSV."""
    text = "\n".join(",".join(map(str, row)) for row in [*ROWS, *rows])
    faults = read(text).faults
    assert read(workbook(data=[*ROWS, *rows])).faults == faults
    return faults


@pytest.mark.parametrize("row", [["Total", 4, 3], ["MEAN:", 2, 1.5]])
def test_a_total_is_no_study(row):
    assert "sums up the rows above" in faults_with(row)[2]


@pytest.mark.parametrize("row", [["Total", 2.2, 1.1], ["c", 4, 3]])
def test_a_total_takes_both_the_label_and_the_sum(row):
    assert not faults_with(row)


@pytest.mark.parametrize(
    "rows",
    [
        [["Mean", 2.67, 2.33], ["SD", 1.26, 1.53], ["Note. Invented.", "", ""]],
        [["Median", 2.5, 2], ["N", 3, 3], ["Source: none", "", ""]],
        [["Mean of all studies", 2.7, 2.3], ["Max", 4, 4], ["", "see text", ""]],
    ],
)
def test_summaries_are_no_studies_though_a_note_follows(rows):
    assert list(faults_with(["c", 4, 4], *rows)) == [3, 4]


def test_a_summary_is_found_beside_a_row_number():
    assert list(read(",study,z_o\n1,a,1\n2,b,2\n3,c,6\n4,Median,2").faults) == [3]


@pytest.mark.parametrize("table", ["a,F,1,5\nb,F,3,6\nc,M,2,9", "F,a,1,5\nF,b,3,6\nM,c,2,9"])
def test_a_category_is_no_summary_though_one_number_agrees(table):
    assert not read(f"x,y,z_o,z_r\n{table}").faults


def test_a_subtotal_is_of_the_rows_since_the_last():
    rows = [["Mean", 2, 1.5], ["c", 4, 4], ["d", 6, 2], ["Mean", 5, 3]]
    assert list(faults_with(*rows)) == [2, 5]


def test_a_study_may_have_the_name_of_a_statistic():
    assert not faults_with(["Min", 1.5, 3], ["Median", 2, 7], ["c", 1, 1])


def test_rows_under_a_second_header_in_another_order_are_at_fault():
    assert list(faults_with(["study", "z_r", "z_o"], ["c", 1, 2])) == [2, 3]
    assert not faults_with(ROWS[0], ["c", 1, 2])

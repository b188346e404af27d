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


def test_rows_under_a_second_header_in_another_order_are_at_fault():
    assert list(faults_with(["study", "z_r", "z_o"], ["c", 1, 2])) == [2, 3]
    assert not faults_with(ROWS[0], ["c", 1, 2])

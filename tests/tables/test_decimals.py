import pytest

from replimetrics_service.tables.decimals import with_decimal_points
from tests.tables.support import read


def converted(*rows, **hints):
    """The rows of z_o and z_r after conversion, the decimal mark, and the rows at fault."""
    table = read("\n".join(["z_o;z_r", *rows]))
    rewritten, mark = with_decimal_points(table, [0, 1], **hints)
    columns = [rewritten.get(i, cells).text.fill_null("") for i, cells in enumerate(table.columns)]
    return list(map(";".join, zip(*columns, strict=True))), mark, list(table.faults)


@pytest.mark.parametrize(
    ("rows", "expected", "mark"),
    [
        (["0,35;-1,5E-05", " ,5 ;2"], ["0.35;-1.5E-05", " .5 ;2"], ","),
        (["1,146;0,35"], ["1.146;0.35"], ","),
        (["1,146;0,350"], ["1.146;0.350"], ","),
        (["1,5 2 -0,25;1"], ["1.5 2 -0.25;1"], ","),
        (["1.146,5;2.000"], ["1146.5;2000"], ","),
        (["1,146.5;2,000"], ["1146.5;2000"], "."),
        (["0.35;1,146", "0.5;87"], ["0.35;1146", "0.5;87"], "."),
        (["1'146.5;1\u202f146"], ["1146.5;1146"], "."),
        (["0,5;0,25", "0.5;1"], ["0.5;0.25", "0.5;1"], ","),
    ],
)
def test_what_is_certain_is_rewritten(rows, expected, mark):
    assert converted(*rows) == (expected, mark, [])


@pytest.mark.parametrize(
    "rows",
    [
        ["0.35;1.146"],
        ["0.350;1.146", "2;3"],
        ["1,146;2"],
        ["0.35;1,146"],
        ["0.35;1", "1,146;2", "2;3"],
        ["0.35;0.5", "0,35;1"],
        ["1,2,3;1, 2", "0.1,0.2;F(1,19) = 4,44"],
        ["1 146;2"],
    ],
)
def test_what_is_not_certain_is_left_alone(rows):
    assert converted(*rows) == (rows, ".", [])


@pytest.mark.parametrize("first", ["0,35;87", "1,146;87", "950;87"])
def test_a_point_that_may_mark_thousands_is_the_fault_of_its_row(first):
    rows, _, faults = converted(first, "2;1.146")
    assert (rows[1], faults) == ("2;1.146", [1])


def test_a_count_of_5_000_is_not_taken_for_five():
    assert converted("0.35;120", "0.5;5.000", counts=[1])[2] == [1]
    assert converted("120;5.000", "80;0.5", counts=[0, 1])[2] == [0]
    assert converted("0.350;120.000", "0.500;50.000", counts=[1])[2] == []


def test_what_a_column_holds_can_settle_it():
    assert converted("0,35;1.146", counts=[1]) == (["0.35;1146"], ",", [])
    assert converted("0.35;1,146", counts=[1]) == (["0.35;1146"], ".", [])
    assert converted("1 146,5;1 146", single=[0]) == (["1146.5;1 146"], ",", [])


def test_only_text_in_numeric_columns_is_rewritten():
    table = read('{"z_o": ["0,35", 1.146, [1,2]], "z_r": [1, 2, 3], "note": ["0,5", "", ""]}')
    rewritten, _ = with_decimal_points(table, [0, 1])
    assert {i: cells.text.to_list() for i, cells in rewritten.items()} == {
        0: ["0.35", "1.146", "[1,2]"]
    }
    assert not table.faults

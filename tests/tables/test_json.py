import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from replimetrics_service.errors import InvalidInput, TooLarge
from replimetrics_service.limits import Limits
from replimetrics_service.tables.json.text import load_json
from tests.tables.support import chunk_of, grid, read, written

ROWS = '[{"id": "007", "z_o": 2.5},\n {"z_o": -3, "id": "é"}]'
SHAPES = {
    "array": ROWS,
    "rows": f'{{"rows": {ROWS}}}',
    "our output": f'{{"input": {{"columns": {{"z_o": "z"}}}}, "rows": {ROWS}, "more": [1]}}',
    "columns": '{"id": ["007", "\\u00e9"], "z_o": [2.5, -3]}',
    "pandas": '{"id": {"0": "007", "5": "é"}, "z_o": {"0": 2.5, "5": -3}}',
    "markdown fence": f"```json\n{ROWS}\n```\n",
    "lines": '{"id": "007", "z_o": 2.5}\r\n\r\n{"z_o": -3, "id": "é"}\r\n',
}
VALUES = st.recursive(
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats(allow_nan=False, allow_infinity=False)
    | st.text('a"\\,:[]{}\né😀'),
    lambda values: st.lists(values, max_size=3) | st.dictionaries(st.text('a:"'), values),
    max_leaves=4,
)


def load(text, **limits):
    return load_json(text.encode(), Limits(**limits), field="body")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("text", SHAPES.values(), ids=SHAPES)
def test_every_shape_is_the_same_table(text, encoding):
    table = read(text.encode(encoding))
    assert grid(table) == [["id", "z_o"], ["007", "2.5"], ["é", "-3"]]
    assert [cells.literal.to_list() for cells in table.columns] == [[False] * 2, [True] * 2]


def test_scalars_are_a_table_of_one_row():
    assert grid(read('{"z_o": 2, "c": [1], "alpha": []}')) == [
        ["z_o", "c", "alpha"],
        ["2", "1", None],
    ]


def test_nan_is_missing_and_infinity_stays_visible():
    table = read('{"z_o": [NaN, Infinity, -Infinity, 1e999]}')
    assert table.columns[0].text.to_list() == [None, "Infinity", "-Infinity", "1e999"]
    assert not table.columns[0].literal[1:].any()


def test_a_bad_row_is_a_row_with_a_fault():
    table = read('[{"z_o": 1}, 5, {"z_o": 1, "z_o": 2}, null, {"z_o": 3}]')
    assert table.n_rows == 5
    assert list(table.faults) == [1, 2, 3]
    assert '"z_o" is given more than once' in table.faults[2]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"z_o": [1, 2], "c": 1}', '"c" has 1 of 2 values'),
        ('{"z_o": [1], "c": [1], "z_o": [2]}', "more than once"),
        ('{"rows": [{"z_o": 1}], "rows": [{"z_o": 2}]}', "more than once"),
        ('{"rows": [{"z_o": 1}], "alpha": 0.05}', '"alpha" stands beside "rows"'),
        ('{"0": {"z_o": 1}, "1": {"z_o": 2}}', "records"),
        ('{"z_o": {"0": 1, "1": 2}, "z_r": {"1": 1, "0": 2}}', "records"),
        ('{"columns": ["z_o", "z_r"], "index": [0], "data": [[1, 2]]}', "records"),
        ('{"data": [{"z_o": 1}]}', 'under "rows"'),
        ("[[1, 2], [3, 4]]", "records"),
        ('// exported today\n[{"z_o": 1}]', "no comments"),
        ('[{"z_o": 1},\n {"z_o": 2},\n {"z_o" 3}]', "line 3, column 9"),
        ('{"rows": [{"z_o": 1},\n {"z_o": 2}],\n "input": x}', "line 3, column 11"),
        ('{"z_o": 1}\n{"z_o": 2}\n{"z_o": }', "line 3, column 9"),
        ('{"rows": [{"z_o": 1}, {"z_o": 2}', "where the text ends"),
        ('[{"z_o": 1}] [{"z_o": 2}]', "extra data"),
        ('[{"z_o": 1},,{"z_o": 2}]', "invalid JSON"),
        ('[{"z_o": 1}, {"z_o": 2},  ]', "invalid JSON"),
        ('[{"z_o": "\\ud800"}]', "half of a character"),
    ],
)
def test_what_cannot_be_read_with_certainty_is_refused(text, message):
    with pytest.raises(InvalidInput, match=message):
        read(text)


@given(st.lists(st.fixed_dictionaries({"z_o": VALUES, '^a"$': VALUES}), min_size=1, max_size=3))
def test_values_are_written_back_as_they_came(rows):
    table = read(json.dumps(rows), max_json_depth=50)
    assert json.loads(written("json", chunk_of(table)))["rows"] == rows


def test_a_long_integer_keeps_its_digits():
    assert grid(read(f'[{{"id": {10**30 + 1}}}]'))[1] == [str(10**30 + 1)]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_request_is_loaded_in_any_encoding(encoding):
    data = '{"a": "é:", "b": [1, NaN, Infinity]}'.encode(encoding)
    assert load_json(data, Limits(), field="body") == {"a": "é:", "b": [1, None, "Infinity"]}


@pytest.mark.parametrize(
    "text",
    [
        '{"a": 1, "a": 1}',
        '{"a": 1, "\\u0061": 2}',
        '{"b": [{"a": 1, "a": 2}]}',
        '{"a": 1, "a": "\\u003a"}',
    ],
)
def test_a_request_may_not_repeat_a_key(text):
    with pytest.raises(InvalidInput, match='body: the key "a" is given more than once'):
        load(text)


def test_limits_on_a_request_count_nothing_inside_strings():
    assert load('{"a": ["[[[,,\\"[[", 1]}', max_json_depth=2, max_list_items=2)["a"][1] == 1
    with pytest.raises(TooLarge, match="nested more than 2 deep"):
        load('{"a": [[1]]}', max_json_depth=2)
    with pytest.raises(TooLarge, match="more than 2 items"):
        load('{"a": [1, 2], "b": [3]}', max_list_items=2)

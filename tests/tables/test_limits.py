"""Each limit lets a table of exactly its size through, in every format."""

import gzip
import json

import pytest

from replimetrics_service.errors import TooLarge
from tests.tables.support import chunk_of, read, workbook, written

HEADER = ["z_o", "z_r", "note"]
ROWS = [[1, 2, 'é"\n' * 4], [3, 4, "b"], [5, 6, "c"], [7, 8, "d"]]
OBJECTS = [dict(zip(HEADER, row, strict=True)) for row in ROWS]
CHUNK = chunk_of(read(json.dumps(OBJECTS)))
FILES = {
    "csv": b"Title\n\n" + written("csv", CHUNK) + b"\n,,\n",
    "json": json.dumps(OBJECTS),
    "json rows": written("json", CHUNK),
    "json columns": json.dumps({name: [row[name] for row in OBJECTS] for name in HEADER}),
    "json lines": "\n\n".join(map(json.dumps, OBJECTS)),
    "xlsx": workbook(data=[[], HEADER, *ROWS]),
    "dta": written("dta", CHUNK),
}


@pytest.mark.parametrize("data", FILES.values(), ids=FILES)
@pytest.mark.parametrize(
    ("limit", "size", "things"),
    [
        ("max_rows", 4, "rows"),
        ("max_columns", 3, "columns"),
        ("max_cells", 12, "cells"),
        ("max_cell_length", 12, "characters"),
    ],
)
def test_a_limit_is_exact(data, limit, size, things):
    assert read(data, **{limit: size}).n_rows == 4
    with pytest.raises(TooLarge, match=f"{size - 1} {things}"):
        read(data, **{limit: size - 1})


@pytest.mark.parametrize("shape", ["[%s]", '{"rows": [%s]}'])
def test_list_items_are_counted_over_all_rows(shape):
    text = shape % '{"z_r": [1, 2]}, {"z_r": [3]}'
    assert read(text, max_list_items=3).n_rows == 2
    with pytest.raises(TooLarge, match="2 items"):
        read(text, max_list_items=2)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (gzip.compress(b"z_o\n" + b"1" * 2_000_000), "decompressed"),
        (workbook(data=[[str(i) * 10_000] for i in range(100)]), "decompressed"),
        ("z_o,z_r\n" + "a" * 400_000, "characters"),
        ("z_o,z_r\n" + "a," * 400_000, "columns"),
        ("z_o,z_r\n" + '"1,2\n' * 2_000, "rows"),
        ("z_o\n" + "\n" * 2_000_000, "lines"),
        ('z_o,z_r\n1,"' + "a\n" * 100_000 + '"', "characters"),
        ("[" * 100_000, "deep"),
        ("[" + "[]," * 2_000, "rows"),
        (json.dumps([{f"key {i}": 1} for i in range(900)]), "columns"),
    ],
    ids=lambda value: value if len(value) < 20 else "",
)
def test_a_small_file_cannot_ask_for_much_memory(data, message):
    with pytest.raises(TooLarge, match=message):
        read(data, max_body=1_000_000, max_rows=1_000, max_columns=100)

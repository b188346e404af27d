"""Each limit lets a table of exactly its size through, in every format."""

import bz2
import gzip
import json
import lzma

import polars as pl
import pytest

from replimetrics_service.errors import TooLarge
from tests.tables.support import (
    chunk_of,
    frame_of,
    ods,
    parquet,
    rds,
    read,
    sav,
    workbook,
    written,
    xls,
)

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
    "xls": xls(data=[[], HEADER, *ROWS]),
    "ods": ods(data=[[], HEADER, *ROWS]),
    **{make.__name__: make(frame_of([HEADER, *ROWS])) for make in (parquet, rds, sav)},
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


def test_list_items_are_counted_in_parquet():
    data = parquet(pl.DataFrame({"z_r": [[1, 2], [3], None]}))
    assert read(data, max_list_items=3).n_rows == 3
    with pytest.raises(TooLarge, match="2 items"):
        read(data, max_list_items=2)


def repeated(rows=1, columns=1, text="a"):
    return (
        f'<table:table-row table:number-rows-repeated="{rows}">'
        f'<table:table-cell table:number-columns-repeated="{columns}"><text:p>{text}</text:p>'
        "</table:table-cell></table:table-row>"
    )


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (gzip.compress(b"z_o\n" + b"1" * 2_000_000), "decompressed"),
        (workbook(data=[[str(i) * 10_000] for i in range(100)]), "decompressed"),
        (bz2.compress(b"z_o\n" + b"1" * 2_000_000), "decompressed"),
        (lzma.compress(b"z_o\n" + b"1" * 2_000_000, preset=0), "decompressed"),
        (parquet(pl.DataFrame({"z_o": [f"{i:>20000}" for i in range(100)]})), "decompressed"),
        (parquet(pl.DataFrame({"z_o": ["a" * 20_000] * 100})), "decompressed"),
        (parquet(pl.DataFrame({"z_o": [["a" * 20_000] * 100]})), "decompressed"),
        (sav(pl.DataFrame({"z_o": ["a" * 20_000] * 100}), compress=True), "decompressed"),
        (xls(data=[["a" * 20_000]] * 100), "decompressed"),
        (ods(data=[["z_o"], repeated(rows=10**9)]), "rows"),
        (ods(data=[["z_o"], repeated(columns=10**9)]), "columns"),
        (ods(data=[["z_o"], repeated(rows=100, text="a" * 20_000)]), "decompressed"),
        (ods(data=[["z_o"], repeated(text='<text:s text:c="1000000000"/>')]), "characters"),
        ("z_o,z_r\n" + "a" * 400_000, "characters"),
        ("z_o,z_r\n" + "a," * 400_000, "columns"),
        ("z_o,z_r\n" + '"1,2\n' * 2_000, "rows"),
        ("z_o\n" + "\n" * 2_000_000, "lines"),
        ('z_o,z_r\n1,"' + "a\n" * 100_000 + '"', "characters"),
        ("[" * 100_000, "deep"),
        ("[" + "[]," * 2_000 + "[]]", "rows"),
        (json.dumps([{f"key {i}": 1} for i in range(900)]), "columns"),
    ],
    ids=lambda value: value if len(value) < 20 else "",
)
def test_a_small_file_cannot_ask_for_much_memory(data, message):
    with pytest.raises(TooLarge, match=message):
        read(data, max_body=1_000_000, max_rows=1_000, max_columns=100)

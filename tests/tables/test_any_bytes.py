"""Whatever the bytes, the answer is a table or a clear refusal."""

import gzip
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from replimetrics_service.errors import RequestError
from replimetrics_service.tables.decimals import with_decimal_points
from tests.tables.support import (
    chunk_of,
    frame_of,
    grid,
    ods,
    parquet,
    rds,
    read,
    rezipped,
    sav,
    workbook,
    written,
    xls,
)

CSV = b'study,z_o,z_r\n"a, b",2.5,1\nc,-3,0.25\n'
CHUNK = chunk_of(read(CSV))
XLSX = workbook(data=[["study", "z_o"], ["a", 2.5]])
SAMPLES = [CSV, gzip.compress(CSV), XLSX, *(written(name, CHUNK) for name in ("json", "dta"))]
ROWS = [["study", "z_o"], ["a", 2.5], ["é", -1.0]]
ODS = ods(data=ROWS)
SHIPPED = {
    "xls": xls(data=ROWS),
    "ods": ODS,
    "rds": rds(frame_of(ROWS)),
}
MAY_CRASH = {
    "sav": sav(frame_of(ROWS), row_compress=True),
    "zsav": sav(frame_of(ROWS), compress=True),
    "parquet": parquet(frame_of(ROWS), compression="uncompressed"),
}
PIECES = [
    *'"\\,;\t| \r\n\0\x1a\ufeff\xa0\u2028[]{}:#é',
    *[
        "z_o",
        "z_r",
        "1",
        "0,5",
        "1.146",
        '"rows":',
        '"z_o":',
        "NaN",
        "null",
        "sep=",
        "```",
        "Total",
        "\\ud800",
    ],
]
EDITS = st.lists(st.tuples(st.floats(0, 1), st.integers(0, 2), st.binary(max_size=2)), max_size=3)


def check(data):
    try:
        table = read(data)
    except RequestError as refusal:
        (fault,) = refusal.faults
    else:
        assert len(table.header) == len(table.columns)
        assert len(grid(table)) - 1 == table.n_rows or not table.header
        with_decimal_points(table, range(len(table.header)))
        assert set(table.faults) <= set(range(table.n_rows))
        if any(table.header):
            assert len(json.loads(written("json", chunk_of(table)))["rows"]) == table.n_rows
        return
    assert fault.field in ("file", "sheet")
    assert 10 < len(fault.message.encode()) < 500


def edited(data, edits):
    for place, removed, inserted in edits:
        start = int(place * len(data))
        data = data[:start] + inserted + data[start + removed :]
    return data


@given(st.binary())
def test_any_bytes(data):
    check(data)


@settings(max_examples=300)
@given(
    st.sampled_from(["", "z_o,z_r\n", "[{", '{"rows":[', "{}\n{"]),
    st.lists(st.sampled_from(PIECES)),
)
def test_any_text(start, pieces):
    check((start + "".join(pieces)).encode())


@settings(max_examples=150)
@given(st.sampled_from(SAMPLES), EDITS)
def test_any_damage_to_a_file(data, edits):
    check(edited(data, edits))


@given(EDITS)
def test_any_damage_to_a_worksheet(edits):
    check(rezipped(XLSX, lambda xml: edited(xml, edits)))


@pytest.mark.parametrize("data", SHIPPED.values(), ids=SHIPPED)
@given(EDITS, st.lists(st.tuples(st.floats(0, 1), st.binary(min_size=1, max_size=4)), max_size=3))
def test_any_damage_to_a_file_of_another_program(data, edits, overwritten):
    check(edited(data, edits))
    check(edited(data, [(place, len(new), new) for place, new in overwritten]))


@pytest.mark.parametrize("data", MAY_CRASH.values(), ids=MAY_CRASH)
@given(st.lists(st.tuples(st.floats(0, 1), st.binary(min_size=1, max_size=4)), max_size=3))
def test_any_damage_that_may_end_a_worker(api, data, overwritten):
    damaged = edited(data, [(place, len(new), new) for place, new in overwritten])
    assert api.post("/v1/assess/batch?z_r=2&c=1", content=damaged).status_code in (200, 413, 422)


@given(EDITS)
def test_any_damage_to_the_content_of_an_ods_file(edits):
    check(rezipped(ODS, lambda xml: edited(xml, edits), "content.xml"))

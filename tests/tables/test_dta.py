import io
import struct

import numpy as np
import pandas as pd
import pytest

from replimetrics_service.errors import InvalidInput, TooLarge
from replimetrics_service.tables import data_sets
from tests.tables.support import grid, read


def dta(columns, version=118, **options):
    file = io.BytesIO()
    pd.DataFrame(columns).to_stata(file, write_index=False, version=version, **options)
    return file.getvalue()


@pytest.mark.parametrize("byteorder", ["little", "big"])
@pytest.mark.parametrize("version", [114, 117, 118, 119])
def test_values_are_read_as_stata_shows_them(version, byteorder, monkeypatch):
    monkeypatch.setattr(data_sets, "_CELLS_AT_ONCE", 12)
    columns = {
        "study": ["Müller", "", "007"],
        "z_o": np.array([0.1, np.nan, 1.5e-12], np.float32),
        "z_r": [0.1 + 0.2, 2, np.nan],
        "method": pd.Categorical(["golden", None, "nominal"]),
        "n": [20, 999, 30],
        "day": pd.to_datetime(["2024-02-01", None, "1959-12-31"]),
    }
    options = {"value_labels": {"n": {999: "unknown"}}, "convert_dates": {"day": "td"}}
    assert grid(read(dta(columns, version, byteorder=byteorder, **options))) == [
        list(columns),
        ["Müller", "0.1", "0.30000000000000004", "golden", "20", "2024-02-01"],
        [None, None, "2", None, "unknown", None],
        ["007", "1.5e-12", None, "nominal", "30", "1959-12-31"],
    ]


@pytest.mark.parametrize("version", [111, 113])
def test_old_formats_are_read(version):
    header = struct.pack("<4BHI81s18s", version, 2, 1, 0, 1, 2, b"", b"")
    variable = struct.pack("<B33s4s12s33s81s5s", 255, b"z_o", b"", b"%10.0g", b"", b"", b"")
    data = header + variable + struct.pack("<2d", 2.5, 2.0**1023)
    assert grid(read(data)) == [["z_o"], ["2.5"], [None]]


def test_an_old_format_s_encoding_may_be_named():
    data = dta({"study": ["Müller"]}, 114)
    assert grid(read(data, encoding="cp1251"))[1] == ["Mьller"]


@pytest.mark.parametrize(("claimed", "error"), [(10**9, TooLarge), (3, InvalidInput)])
def test_the_header_is_not_believed(claimed, error):
    data = dta({"z_o": [1.0, 2.0]})
    start = data.index(b"<N>") + 3
    with pytest.raises(error):
        read(data[:start] + claimed.to_bytes(8, "little") + data[start + 8 :])


def test_a_long_string_counts_each_time_that_it_is_shown():
    data = dta({"note": ["a" * 30_000] * 100}, convert_strl=["note"])
    assert read(data).n_rows == 100
    with pytest.raises(TooLarge, match="decompressed"):
        read(data, max_body=1_000_000)

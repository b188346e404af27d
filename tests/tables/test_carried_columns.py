"""Columns that are only carried along fail no file, and come back as what they were."""

import datetime
import io

import openpyxl
import pandas as pd
import polars as pl
import pyreadstat
import pytest

from replimetrics_service.errors import InvalidInput
from replimetrics_service.tables.scratch import nameless_path
from tests.tables.support import chunk_of, grid, parquet, read, sav, written

DAY, MOMENT = datetime.date(2024, 2, 1), datetime.datetime(2024, 2, 1, 9, 30, 0, 250_000)
LONG = datetime.timedelta(hours=26, minutes=30)


def answered(data, format):
    return written(format, chunk_of(read(data)))


def as_stored(data):
    """What ReadStat finds in a Stata file, with nothing converted."""
    options = {"user_missing": True, "disable_datetime_conversion": True}
    values, meta = pyreadstat.read_dta(io.BytesIO(data), output_format="dict", **options)
    declared = meta.variable_value_labels, meta.original_variable_types
    return dict(values), meta.column_labels, *declared


def dta(columns, **options):
    with nameless_path() as path:
        pyreadstat.write_dta(pl.DataFrame(columns), path, **options)
        return path.read_bytes()


def test_a_stata_file_comes_back_as_it_went_in(api):
    columns = {
        "z_o": [2.5, 3.0],
        "z_r": [2.0, 1.0],
        "code": ["12", "13"],
        "field": pl.Series([1.0, "a"], dtype=pl.Object),
        "twins": [1.0, 2.0],
        "day": [23_407.0, 9e9],
        "month": [769.0, None],
        "when": [2.0224e12, None],
    }
    data = dta(
        columns,
        column_labels={"field": "Field of study"},
        variable_value_labels={"field": {1: "Memory", "a": "refused"}, "twins": {1: "x", 2: "x"}},
        missing_user_values={"field": ["a"]},
        variable_format={"day": "%tdDD/NN/CCYY", "month": "%tm", "when": "%tc"},
    )
    answer = api.post("/v1/assess/batch?c=1&format=dta", content=data).raise_for_status()
    (values, labels, names, formats), sent = as_stored(answer.content), as_stored(data)
    for name in list(columns)[2:]:
        assert (values[name], formats[name]) == (sent[0][name], sent[3][name])
    assert (labels[3], names) == ("Field of study", sent[2])


def test_a_labelled_missing_code_of_stata_is_empty():
    column = {"z_o": pl.Series([1.5, "b"], dtype=pl.Object)}
    labels = {"variable_value_labels": {"z_o": {"b": "0"}}, "missing_user_values": {"z_o": ["b"]}}
    assert grid(read(dta(column, **labels)))[1:] == [["1.5"], [None]]


def test_spss_keeps_its_labels_and_dates_in_stata():
    frame = pl.DataFrame({"z_o": [1.0, 2.0], "half": [0.5, 1.0], "day": [DAY, None]})
    labels = {"z_o": {1: "one"}, "half": {0.5: "half"}}
    stata = pd.read_stata(io.BytesIO(answered(sav(frame, variable_value_labels=labels), "dta")))
    assert stata["z_o"].tolist() == ["one", 2]
    assert stata["half"].tolist() == ["half", "1"]  # Stata labels only whole numbers
    assert stata["day"][0].date() == DAY


def test_a_mistyped_year_does_not_fail_an_spss_file():
    days = pl.Series([19_754, 6_518_262]) + 141_428
    data = sav(pl.DataFrame({"day": days * 86_400.0}), variable_format={"day": "DATE11"})
    assert grid(read(data))[1:] == [["2024-02-01"], ["+19816-05-25"]]


def in_a_workbook(row):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(list(row))
    book.active.append(list(row.values()))
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize("make", [in_a_workbook, lambda row: parquet(pl.DataFrame([row]))])
def test_dates_times_and_durations_stay_what_they_are(make):
    data = make({"z_o": 1, "day": DAY, "when": MOMENT, "at": datetime.time(9, 30), "took": LONG})
    sheet = openpyxl.load_workbook(io.BytesIO(answered(data, "xlsx"))).active
    midnight = datetime.datetime(2024, 2, 1)
    assert [cell.value for cell in sheet[2]] == [1, midnight, MOMENT, datetime.time(9, 30), LONG]
    stata = pd.read_stata(io.BytesIO(answered(data, "dta"))).iloc[0]
    start = datetime.datetime(1960, 1, 1)
    assert [stata["day"], stata["when"], stata["took"] - start] == [midnight, MOMENT, LONG]


def test_a_data_set_s_text_is_no_number_and_no_date():
    data = parquet(pl.DataFrame({"z_o": ["12"], "day": ["2024-02-01"]}))
    sheet = openpyxl.load_workbook(io.BytesIO(answered(data, "xlsx"))).active
    assert [cell.value for cell in sheet[2]] == ["12", "2024-02-01"]
    assert as_stored(answered(data, "dta"))[0] == {"z_o": ["12"], "day": ["2024-02-01"]}


def test_bytes_and_far_dates_do_not_fail_a_parquet_file():
    far = pl.Series([2**31 - 1], dtype=pl.Int32).cast(pl.Date)
    frame = pl.DataFrame({"z_o": [1.5], "key": [b"\xff"], "keys": [[b"\xff"]], "until": far})
    assert grid(read(parquet(frame)))[1][:2] == ["1.5", "b'\\xff'"]


@pytest.mark.filterwarnings("ignore")
def test_a_type_of_r_s_own_is_carried_but_is_no_field():
    own = pl.Series([1.0, -99.0]).ext.to(pl.Extension("arrow.r.vctrs", pl.Float64))
    assert grid(read(parquet(pl.DataFrame({"z_o": [2, 3], "area": own}))))[1] == ["2", "1"]
    with pytest.raises(InvalidInput, match="missing codes are not read"):
        read(parquet(pl.DataFrame({"z_o": own})))

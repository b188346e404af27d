"""The Python client, against the real server."""

from datetime import date
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import polars.testing
import pytest

from replimetrics_service.client import (
    Client,
    FailedRowsWarning,
    InvalidInputError,
    ReplimetricsError,
    UnauthorizedError,
)
from tests.support import ROOT, loaded_modules

EXAMPLE = ROOT / "examples/replications.csv"
PAIR = {"statistic_o": "t(38) = 2.5", "statistic_r": "t(98) = 2.1"}
LONG = {
    "study": ["a", "b", "a"],
    "estimate_o": [0.4, 0.5, 0.4],
    "se_o": [0.1, 0.1, 0.1],
    "estimate_r": [0.3, 0.1, 0.2],
    "se_r": [0.1, 0.2, 0.1],
}
frames = pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame], ids=["pandas", "polars"])


@pytest.fixture(scope="module")
def client(server):
    with Client(server.url) as client:
        yield client


def test_importing_it_loads_no_heavy_library():
    modules = loaded_modules("import replimetrics_service.client")
    assert {"numpy", "fastapi", "pandas", "polars", "pydantic"}.isdisjoint(modules)


def test_a_call_gives_the_services_answer(client, api):
    assert client.call("assess", **PAIR) == api.post("/v1/assess", json=PAIR).json()
    assert client.call("methods") == api.get("/v1/methods").json()


def test_numpy_values_arrive_with_every_digit(client):
    fields = {"estimate_o": np.float32(0.1), "se_o": Decimal("3.4e-5"), "alpha": np.array(0.1 / 3)}
    lists = {"estimate_r": np.array([0.1 + 0.2, 1]), "se_r": pd.Series([np.int64(1), 2])}
    inputs = client.call("multi/assess", **fields, **lists, pooling=pd.NA)["inputs"]
    assert [inputs[name] for name in fields] == [float(np.float32(0.1)), 3.4e-5, 0.1 / 3]
    assert [inputs[name] for name in lists] == [[0.1 + 0.2, 1], [1, 2]]


def test_an_infinity_is_refused_and_not_taken_for_missing(client):
    with pytest.raises(InvalidInputError, match="alpha: must be a finite number"):
        client.call("power", z_o=2, c=1, alpha=np.inf)


def test_an_error_has_its_status_field_and_cause(client):
    with pytest.raises(InvalidInputError) as caught:
        client.call("power", z_o=2, c=1, aplha=0.05, shrinkag=0)
    error = caught.value
    assert (error.status, error.field) == (422, "aplha")
    assert error.cause == "is not a field here; did you mean alpha?"
    assert [field for field, _ in error.errors] == ["aplha", "shrinkag"]


def test_an_unknown_route_suggests_the_nearest(client):
    with pytest.raises(ReplimetricsError, match="did you mean /v1/assess") as caught:
        client.call("asess", **PAIR)
    assert (caught.value.status, caught.value.field) == (404, None)


def test_a_key_opens_a_locked_server(locked):
    with Client(locked.url, api_key="k") as client:
        assert client.call("power", z_o=2, c=1)["power"] > 0
    with Client(locked.url, api_key="wrong") as client, pytest.raises(UnauthorizedError):
        client.call("power", z_o=2, c=1)


def test_pandas_keeps_its_index_order_and_types(client):
    table = pd.DataFrame(
        {
            "z_o": [3.0, 0.1 + 0.2, 2.5],
            "c": pd.array([2, 1, None], dtype="Int64"),
            "method": pd.Categorical(["fisher", None, "edgington"]),
            "power": ["007", "", "=1+1"],
            7: pd.to_datetime(["2020-01-02", None, "2021-03-04"]),
        },
        index=pd.Index(["z", "a", "z"], name="study"),
    )
    before = table.copy()
    answer = client.batch("power", table, c=np.float64(1 / 3))
    pd.testing.assert_frame_equal(table, before)
    pd.testing.assert_frame_equal(
        answer.iloc[:, :5], table.rename(columns={"power": "power_input"})
    )
    assert answer["power"].tolist() == [
        client.call("power", z_o=z_o, c=c, method=method)["power"]
        for z_o, c, method in [(3, 2, "fisher"), (0.1 + 0.2, 1, None), (2.5, 1 / 3, "edgington")]
    ]


def test_polars_keeps_its_order_and_types(client):
    table = pl.DataFrame(
        {
            "estimate_o": pl.Series([0.5, 0.25], dtype=pl.Float32),
            "estimate_r": [[0.3, 0.2], [0.1]],
            "se_r": [[0.1, 0.1], [0.2]],
            "pooling": pl.Series(["fixed", None], dtype=pl.Categorical),
            "alpha": [float("nan"), 0.05],
            "day": [date(2020, 1, 2), None],
            "rows": [{"a": 1}, {"a": 2}],
        }
    )
    answer = client.batch("multi/assess", table, se_o=0.1)
    polars.testing.assert_frame_equal(answer.select(table.columns), table)
    assert answer["n_replications"].to_list() == [2, 1]
    types = [answer[name].dtype for name in ("p_r", "fisher_success", "error")]
    assert types == [pl.List(pl.Float64), pl.Boolean, pl.String]


def test_a_failed_row_warns_and_its_verdict_cannot_pass_for_true(client):
    table = pd.DataFrame({"z_o": [3, np.inf], "z_r": 3, "c": 1})
    with pytest.warns(FailedRowsWarning, match="1 of 2 rows failed.*z_o: must be a fin") as caught:
        verdicts = client.batch("assess", table)["two_trials_success"]
    assert caught[0].filename == __file__
    assert verdicts.tolist() == [True, pd.NA]
    with pytest.warns(FailedRowsWarning, match="1 of 2 rows failed"):
        assert client.summary(table)["n_failed"].tolist() == [1]


def test_dicts_come_back_with_their_own_values(client):
    rows = [{"z": 3, "day": date(2020, 1, 2)}, {"z": 2, "c": 4}]
    first, second = client.batch("power", rows, c=1, columns={"z": "z_o", "day": None})
    assert (first["day"], first["c"], second["day"]) == (date(2020, 1, 2), None, None)
    assert second["power"] == client.call("power", z_o=2, c=4)["power"]
    assert client.batch("power", []) == []


@pytest.mark.parametrize(
    "file", [EXAMPLE, str(EXAMPLE), EXAMPLE.read_bytes()], ids=["path", "text", "bytes"]
)
def test_a_file_gives_dicts(client, api, file):
    query = "methods=fisher&methods=pearson"
    expected = api.post(f"/v1/assess/batch?{query}", content=EXAMPLE.read_bytes()).json()["rows"]
    assert client.batch("assess", file, methods=["fisher", "pearson"]) == expected


@frames
def test_no_rows_give_the_same_columns(client, frame):
    table = frame({name: [value] for name, value in PAIR.items()})
    empty = client.batch("assess", table[:0])
    assert len(empty) == 0
    assert list(empty.columns) == list(client.batch("assess", table).columns)


@frames
def test_by_gives_one_row_for_each_group(client, frame):
    answer = client.batch("multi/assess", frame(LONG), by="study")
    assert list(answer["n_replications"]) == [2, 1]
    assert list(map(str, answer["estimate_r"])) == ["0.3 0.2", "0.1"]
    summary = client.summary(frame(LONG), by="study")
    assert isinstance(summary, frame)
    assert (list(summary["group"]), list(summary["n"])) == (["a", "b"], [2, 1])


@pytest.mark.parametrize(
    ("table", "error", "message"),
    [
        (pd.DataFrame([[1, 2]], columns=["c", "c"]), InvalidInputError, "2 columns are called 'c'"),
        ([{}], InvalidInputError, "has no columns"),
        ({"c": [1]}, TypeError, "not this dict"),
        ("no such file.csv", FileNotFoundError, "no such file.csv"),
    ],
)
def test_what_is_no_table_is_refused(client, table, error, message):
    with pytest.raises(error, match=message):
        client.batch("power", table, z_o=2)


def test_reports_plots_and_files_are_bytes(client):
    assert b"t(38) = 2.5" in client.download("report", **PAIR)
    assert client.download("plots/pair", format="png", **PAIR).startswith(b"\x89PNG")
    assert b"<svg" in client.download("plots/effects", pl.read_csv(EXAMPLE), alpha=0.05)
    assert client.download("assess/batch", EXAMPLE, format="xlsx").startswith(b"PK")

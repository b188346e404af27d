"""`Client.local()` gives what a server gives."""

import polars as pl
import pytest

from replimetrics_service.client import Client, InvalidInputError, ReplimetricsError
from tests.support import ROOT, loaded_modules

FILE = ROOT / "examples/replications.csv"
PAIR = {"statistic_o": "t(38) = 2.5", "statistic_r": "t(98) = 2.1"}
CALLS = {
    "call": lambda client: client.call("assess", **PAIR, alpha=0.05),
    "catalogue": lambda client: client.call("methods"),
    "batch": lambda client: client.batch("assess", FILE, methods=["fisher", "edgington"]),
    "frame": lambda client: client.batch("power", pl.DataFrame({"z_o": [2, 3]}), c=2).to_dicts(),
    "summary": lambda client: client.summary(FILE, by="field"),
    "table": lambda client: client.download("assess/batch", FILE, format="csv"),
    "report": lambda client: client.download("report", **PAIR, format="markdown"),
    "plot": lambda client: client.download("plots/pair", **PAIR),
}


@pytest.mark.parametrize("name", CALLS)
def test_it_answers_as_a_server_does(server, name):
    with Client(server.url) as remote, Client.local() as local:
        assert CALLS[name](local) == CALLS[name](remote)


def test_it_refuses_as_a_server_does(monkeypatch):
    with pytest.raises(InvalidInputError) as refused:
        Client.local().call("power", z_o=2, c=-1)
    assert (refused.value.status, refused.value.field) == (422, "c")
    with pytest.raises(ReplimetricsError, match="did you mean assess"):
        Client.local().call("asess", **PAIR)
    monkeypatch.setenv("REPLIMETRICS_MAX_ROWS", "2")
    with pytest.raises(InvalidInputError) as refused:
        Client.local().batch("assess", FILE)
    assert refused.value.status == 413


def test_it_loads_no_web_framework():
    code = "from replimetrics_service.client import Client; Client.local().call('methods')"
    assert {"fastapi", "starlette", "uvicorn"}.isdisjoint(loaded_modules(code))

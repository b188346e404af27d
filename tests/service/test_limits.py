"""Input past a limit is 413, and the next request is answered."""

import gzip

import pytest

from tests.support import running_server

ROWS = "z_o,z_r,lab\n" + "".join(f"3,2,{i}\n" for i in range(6))


@pytest.fixture(scope="module")
def small():
    limits = {"max_body": "100KiB", "max_rows": 20, "max_columns": 8, "max_cells": 100}
    limits |= {"max_cell_length": 50, "max_list_items": 10, "max_groups": 5}
    with running_server(**limits) as server, server.client() as client:
        yield client


@pytest.mark.parametrize(
    ("route", "body", "limit"),
    [
        ("assess/batch", b" " * 102_401, "102,400 bytes"),
        ("assess", b" " * 102_401, "102,400 bytes"),
        ("assess/batch", iter([b" " * 60_000] * 2), "102,400 bytes"),
        ("assess", iter([b" " * 60_000] * 2), "102,400 bytes"),
        ("assess/batch", gzip.compress(b" " * 102_401), "once decompressed"),
        ("assess/batch", "z_o,z_r\n" + "3,2\n" * 21, "20 rows"),
        ("assess/batch", "z_o,z_r,a,b,d,e,f,g,h\n3,2,1,1,1,1,1,1,1", "8 columns"),
        ("assess/batch", "z_o,z_r,a,b,d,e\n" + "3,2,1,1,1,1\n" * 17, "100 cells"),
        ("assess/batch", "z_o,z_r,a\n3,2," + "x" * 51, "50 characters"),
        ("assess", '{"statistic_o": "%s"}' % ("x" * 51), "50 characters"),
        ("assess", '{"z_o": [[[[[[[[3]]]]]]]]}', "8"),
        ("multi/assess", '{"estimate_r": [1,1,1,1,1,1], "se_r": [1,1,1,1,1,1]}', "10 "),
        (
            "multi/assess/batch",
            "estimate_o,se_o,estimate_r,se_r\n" + "1,1,1 1,1 1\n" * 3,
            "10 list",
        ),
        ("assess/summary?by=lab", ROWS, "5 groups"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 25 else "",
)
def test_past_a_limit(small, route, body, limit):
    response = small.post(f"/v1/{route}", content=body)
    assert response.status_code == 413, response.text
    assert limit in response.json()["errors"][0]["message"]
    assert small.post("/v1/assess/batch", content=ROWS).json()["input"]["n_rows"] == 6


def test_at_the_limits(small):
    table = "z_o,z_r,a,b,d\n" + f"3,2,1,1,{'x' * 50}\n" * 20
    assert small.post("/v1/assess/batch", content=table).json()["input"]["n_failed"] == 0


@pytest.mark.parametrize(
    ("route", "rows", "limit"),
    [("assess/batch?format=xlsx", 20_001, "20,000"), ("type1-error/batch", 100_001, "100,000")],
)
def test_slow_formats_and_calculators_state_a_lower_limit(api, route, rows, limit):
    response = api.post(f"/v1/{route}", content="z_o,z_r,c\n" + "3,2,1\n" * rows)
    assert response.status_code == 413
    assert limit in response.json()["detail"]

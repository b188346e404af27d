"""Every calculator gives one answer, whether it is asked by GET, by POST or in a table."""

import csv
import io
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy.stats import norm

from replimetrics import METHODS, __version__
from replimetrics_service.calculators import calculators
from tests.asking import ask

PAIR = {"estimate_o": 0.5, "se_o": 0.2, "estimate_r": 0.25, "se_r": 0.1}


def csv_rows(response):
    assert response.status_code == 200, response.text
    return list(csv.DictReader(io.StringIO(response.text)))


@pytest.mark.parametrize("name", calculators())
def test_the_three_forms_agree_to_the_last_bit(api, name):
    example = dict(calculators()[name].example)
    posted = api.post(f"/v1/{name}", json=example)
    assert posted.status_code == 200, posted.text
    assert posted.headers["X-Replimetrics-Version"] == __version__
    assert api.get(f"/v1/{name}", params=example).json() == posted.json()

    batch = api.post(f"/v1/{name}/batch", json=[example, example])
    if calculators()[name].each:
        assert batch.status_code == 404
        return
    results = {key: value for key, value in posted.json().items() if key != "inputs"}
    for row in batch.json()["rows"]:
        assert {key: row[key] for key in results} == results


@pytest.mark.parametrize("name", calculators())
def test_the_inputs_of_an_answer_reproduce_it(api, name):
    first = api.post(f"/v1/{name}", json=dict(calculators()[name].example)).json()
    assert api.post(f"/v1/{name}", json=first["inputs"]).json() == first


def test_assess_agrees_with_arithmetic_by_hand(api):
    result = api.get("/v1/assess", params=PAIR | {"margin": 0.7}).json()
    se = np.hypot(0.2, 0.1)
    expected = {
        "c": 4,
        "relative_effect": 0.5,
        "two_trials_p": norm.sf(2.5) ** 2,
        "edgington_p": (2 * norm.sf(2.5)) ** 2 / 2,
        "difference_p": 2 * norm.sf(0.25 / se),
        "equivalence_p": norm.sf(0.45 / se),
        "prediction_upper": 0.5 + norm.isf(0.025) * se,
        "pooled_estimate": 0.3,
    }
    assert {name: result[name] for name in expected} == pytest.approx(expected, rel=1e-13)
    assert result["correspondence"] == "equivalence"
    assert result["inputs"]["alpha"] == 0.025


def test_a_post_is_json_whatever_its_content_type(api):
    body = b'{"z_o": [3], "z_r": [2], "c": [1], "alpha": "NA", "direction": {}}'
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    plain = api.get("/v1/p-value?z_o=3&z_r=2&c=1&alpha=None").json()
    assert api.post("/v1/p-value", content=body, headers=form).json() == plain


def test_a_large_body_is_answered_like_a_small_one(api):
    body = b'{"z_o": 3, "z_r": 2, "c": 1}'
    large = api.post("/v1/p-value", content=body + b" " * 200_000)
    assert large.json() == api.post("/v1/p-value", content=body).json()


def test_csv_is_what_stata_reads(api):
    (row,) = csv_rows(api.get("/v1/assess", params=PAIR | {"format": "csv"}))
    result = api.get("/v1/assess", params=PAIR).json()
    assert (row["two_trials_success"], row["difference_significant"]) == ("1", "0")
    assert row["equivalent"] == row["error"] == ""
    assert float(row["sceptical_controlled_p"]) == result["sceptical_controlled_p"]
    assert list(row)[-3:] == ["version", "warnings", "error"]


@pytest.mark.parametrize(
    ("accept", "media_type"),
    [
        ("text/csv", "text/csv"),
        ("text/csv;q=0.5, application/json", "application/json"),
        ("text/html,*/*;q=0.8", "application/json"),
    ],
)
def test_accept_chooses_the_format(api, accept, media_type):
    response = api.get("/v1/assess", params=PAIR, headers={"Accept": accept})
    assert response.headers["Content-Type"].startswith(media_type)


def test_an_inline_error_is_a_row_with_the_usual_columns(api):
    query = PAIR | {"format": "csv", "errors": "inline"}
    (good,) = csv_rows(api.get("/v1/assess", params=query))
    (bad,) = csv_rows(api.get("/v1/assess", params=query | {"se_r": -1}))
    assert list(bad) == list(good)
    assert bad["error"] == 'se_r: must be greater than 0 (got "-1")'
    assert bad["two_trials_success"] == ""


def test_requests_that_arrive_together_get_their_own_answers(server):
    rng = np.random.default_rng(1)
    requests = [{"z_o": z, "z_r": 2, "c": c} for z, c in rng.uniform(-1, 4, (300, 2)).tolist()]
    with server.client() as client, ThreadPoolExecutor(24) as pool:
        responses = list(pool.map(lambda body: client.post("/v1/assess", json=body), requests))
    for request, response in zip(requests, responses, strict=True):
        if request["c"] < 0:
            assert str(request["c"]) in response.json()["detail"]
        else:
            alone = ask("assess", **request)
            assert response.json() | {"inputs": None} == alone | {"inputs": None}


def test_the_catalogue_describes_every_criterion(api):
    rows = api.get("/v1/methods").json()["rows"]
    assert tuple(row["name"] for row in rows) == METHODS
    assert all(row["assumptions"] and row["citation"] for row in rows)
    levels = {row["name"]: row["level"] for row in rows}
    assert (levels["sceptical_golden"], levels["edgington"]) == ("alpha", "alpha^2")

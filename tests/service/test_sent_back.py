"""An answer that is sent back gives the same verdicts, or says that it does not."""

import csv
import io
import json
import random

import pytest

from replimetrics_service.calculators import calculators
from tests.asking import nearby_requests

AGAINST = "estimate_o=-.5&se_o=.2&estimate_r=-.3&se_r=.1"
OPTIONS = "direction=positive&alpha=0.05&weight_ratio=4&limiting_effect=0.8&margin=0.7"
STUDIES = "estimate_o,se_o,estimate_r,se_r"


def rows(api, table, query="", route="assess"):
    response = api.post(f"/v1/{route}/batch?{query}", content=table)
    assert response.status_code == 200, response.text
    return response.json()["rows"]


def results(answer):
    return {k: v for k, v in answer.items() if k.endswith(("_p", "_success", "equivalent"))}


def without(table, *names):
    """A single answer in CSV as release 0.1.0 wrote it."""
    (row,) = csv.DictReader(io.StringIO(table))
    kept = {name: cell for name, cell in row.items() if name not in names}
    return f"{','.join(kept)}\n{','.join(kept.values())}\n"


def test_a_single_answer_in_csv_carries_its_options(api):
    first = api.get(f"/v1/assess?{AGAINST}&{OPTIONS}").json()
    saved = api.get(f"/v1/assess?{AGAINST}&{OPTIONS}&format=csv").text
    assert first["two_trials_success"] is False
    assert results(rows(api, saved)[0]) == results(first)
    (row,) = csv.DictReader(io.StringIO(saved))
    assert results(api.post("/v1/assess", json=row).json()) == results(first)


def test_a_file_without_its_options_still_shows_its_direction_and_alpha(api):
    query = f"{AGAINST}&direction=positive&alpha=0.05"
    saved = without(api.get(f"/v1/assess?{query}&format=csv").text, "direction", "alpha")
    assert results(rows(api, saved)[0]) == results(api.get(f"/v1/assess?{query}").json())


def test_a_verdict_that_cannot_be_had_again_is_marked(api):
    saved = api.get("/v1/assess?z_o=2.6&z_r=2.1&c=1&weight_ratio=9&format=csv").text
    assert rows(api, saved)[0]["warnings"] is None
    saved = api.get("/v1/assess?z_o=1.7&z_r=3.1&c=1&weight_ratio=1&format=csv").text
    assert "verdict_changed" in rows(api, without(saved, "weight_ratio"))[0]["warnings"]


@pytest.mark.parametrize(
    ("header", "cell", "query"),
    [
        ("side", "positive", "side:direction"),
        ("alpha", "0.45", "alpha:"),
        ("Alpha", "0.45", "Alpha:"),
    ],
)
def test_options_that_were_mapped_or_set_aside_stay_so(api, header, cell, query):
    table = f"{STUDIES},{header}\n-.5,.2,-.12,.1,{cell}\n-.5,.2,-.3,.1,{cell}"
    saved = api.post(f"/v1/assess/batch?columns={query}&format=csv", content=table).text
    assert list(map(results, rows(api, saved))) == list(
        map(results, rows(api, table, f"columns={query}"))
    )


def test_an_answer_goes_back_whatever_the_callers_headers_were(api):
    table = "Estimate (O),SE (O),Estimate (R),SE (R),Scale\n.5,.2,.3,.1,PHQ-9"
    saved = api.post("/v1/assess/batch?format=csv", content=table).text
    assert results(rows(api, saved)[0]) == results(rows(api, table)[0])


def test_any_table_of_verdicts_records_the_options_of_its_query(api):
    query = "method=two_trials&direction=positive&format=csv"
    saved = api.post(f"/v1/p-value/batch?{query}", content="z_o,z_r,c\n-3,-3,1").text
    assert rows(api, saved, route="p-value")[0]["success"] is False


F_TESTS = 'statistic_o,statistic_r\n"F(1, 40) = 9","F(1, 80) = 12"'
HALVED = f"{STUDIES}\n0.4,0.1,0.2,0.1"
SITES = (
    "effect_type,estimate_o,se_o,estimate_r,ci_lower_r,ci_upper_r\n"
    "raw,0.4,0.1,0.2 0.2,0.06 0.06,0.34 0.34"
)


@pytest.mark.parametrize(
    ("route", "table", "query", "verdict"),
    [
        ("p-value", F_TESTS, "same_direction=false", "success"),
        ("p-value", "z_o,z_r,n_o,n_r\n2.4,2.4,40,40", "c=40&method=sceptical_golden", "success"),
        ("bayes-factors", F_TESTS, "same_direction=false", "bf_replication_success"),
        ("small-telescopes", HALVED, "alpha=0.01", "verdict"),
        ("prediction-interval", HALVED, "conf_level=0.6", "in_prediction_interval"),
        ("multi/sequential", HALVED, "alpha=0.01", "decision"),
        ("multi/assess", SITES, "ci_level_r=0.6", "edgington_success"),
        ("plan/sequential-precision", "estimate,se,n,width\n0.3,0.1,90,0.45", "min_n=99", "stop"),
    ],
)
def test_a_verdict_that_rests_on_the_query_survives_without_it(api, route, table, query, verdict):
    first = rows(api, table, query, route)[0][verdict]
    assert first != rows(api, table, "", route)[0][verdict]
    saved = api.post(f"/v1/{route}/batch?{query}&format=csv", content=table).text
    assert rows(api, saved, "", route)[0][verdict] == first


@pytest.mark.parametrize(
    "route",
    [
        *("p-value", "bayes-factors", "credibility", "null-replication", "prediction-interval"),
        *("small-telescopes", "multi/assess", "multi/sequential", "plan/sequential-precision"),
    ],
)
def test_verdicts_go_back_whichever_fields_were_in_the_query(api, route):
    calculator, rng, n_answered = calculators()[route], random.Random(route), 0
    verdicts = [name for name, field in calculator.outputs.items() if field.type in (bool, str)]
    for request in nearby_requests(route, 60):
        sent = {name: value for name, value in request.items() if value is not None}
        names = sorted(sent.keys() - calculator.outputs.keys() - calculator.lists)
        query = {name: sent.pop(name) for name in rng.sample(names, min(2, len(names)))}
        path = f"/v1/{route}/batch"
        first = api.post(path, params=query, json=[sent]).json().get("rows", [{"error": 422}])[0]
        if not first["error"]:
            saved = api.post(path, params=query | {"format": "csv"}, json=[sent]).text
            (again,), n_answered = rows(api, saved, "", route), n_answered + 1
            assert [again[name] for name in verdicts] == [first[name] for name in verdicts], saved
    assert n_answered >= 10


def test_a_single_answer_keeps_the_warning_that_its_direction_was_assumed(api):
    first = api.post("/v1/assess", json={"statistic_o": "F(1, 38) = 9", "z_r": 3, "c": 1}).json()
    assert api.post("/v1/assess", json=first).json()["warnings"] == "direction_assumed"


@pytest.mark.parametrize(
    ("scale", "fits"),
    [("raw", False), ("smd_paired", False), ("log_odds_ratio", True), ("smd", True)],
)
def test_a_scale_must_fit_the_effect_type(api, scale, fits):
    pair = {"estimate_o": 1.1, "se_o": 0.2, "estimate_r": 1.05, "se_r": 0.1}
    (row,) = rows(api, json.dumps([pair | {"scale": scale, "effect_type": "odds_ratio"}]))
    assert row["error"] is None if fits else row["error"].startswith("scale: does not fit")


def test_a_scale_column_of_other_words_is_the_callers_own(api):
    first, second = rows(api, f"scale,{STUDIES}\nPHQ-9,.5,.2,.3,.1\nGAD-7,.5,.2,.1,.1")
    assert (first["scale_input"], first["scale"], first["two_trials_success"]) == (
        "PHQ-9",
        "raw",
        True,
    )
    assert second["warnings"].startswith("column_ignored: scale")
    assert (
        "did you mean fisher_z" in rows(api, f"scale,{STUDIES}\nfisher_y,.5,.2,.3,.1")[0]["error"]
    )

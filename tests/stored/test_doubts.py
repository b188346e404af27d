"""A doubt survives being saved and sent back, and a fact that is added then settles it."""

import csv
import io
import json
from importlib import import_module
from pkgutil import walk_packages

import pytest

from replimetrics_service import studies
from replimetrics_service.engine.notices import NOTICES, Notice
from replimetrics_service.stored.records import LASTING_WARNINGS
from tests.asking import ask, refusal
from tests.service.test_sent_back import rows


def printed(original, replication, **more):
    return {"statistic_o": original, "statistic_r": replication, **more}


def counts(suffix, *figures):
    names = "events1", "n1", "events2", "n2"
    return {name + suffix: figure for name, figure in zip(names, figures, strict=True)}


CURED = counts("_o", 79, 80, 79, 80) | counts("_r", 78, 80, 79, 80) | {"effect_type": "RD"}
UNSIGNED = printed("F(1, 38) = 7.1", "F(1, 98) = 6.2")
PAIRS = [
    UNSIGNED,
    printed("F(1, 38) = 7.1", "t(98) = -2.6"),
    printed("t(38) = -2.7", "F(1, 98) = 6.2"),
    printed("t(38) = -2.7", "F(1, 198) = 6.05, p = .15"),
    printed("t(38) = 2.9", "t(198) = 2.46, p = .15"),
    printed("t(38) = 2.9", "t(198) = 2.46, p = .15", se_from="test"),
    printed("t(38) = 2.9", "F < 1", n_r=100),
    printed("t(38) = 2.9", "t(98) = 2.6", same_direction=False),
    printed("t(38) = 2.9", "5.1 ± 1.2 vs 4.4 ± 1.3", n1_r=50, n2_r=50),
    printed("1.5 (SE 0.2)", "1.1 (SE 0.1)"),
    printed("d = 0.5, p < .05", "d = 0.4, SE = 0.1"),
    printed("t = 2.9, p = .004", "OR 1.8 (1.2, 2.7)"),
    printed("d = 0.6, N = 80", "r = .3, N = 200"),
    printed("b = 0.26, SE = 0.12, df = 8", "b = 0.3, SE = 0.1"),
    {"estimate_o": 1.5, "se_o": 0.2, "estimate_r": 1.1, "se_r": 0.1},
    {"estimate_o": 0.26, "se_o": 0.12, "df_o": 8, "estimate_r": 0.3, "se_r": 0.1},
    {"p_o": "<.05", "p_sides_o": 2, "p_r": 0.002, "p_sides_r": 1, "n_o": 40, "n_r": 90},
    CURED | {"non_inferiority_margin": "-10%"},
    CURED | {"non_inferiority_margin": -0.05},
    printed("RD -1% (-6% to 4%)", "RD -0.02 (-0.07, 0.03)", non_inferiority_margin="-10%"),
    printed("HR 1.02 (0.85, 1.22)", "HR 1.1 (0.95, 1.27)", non_inferiority_margin=1.3),
]
JUDGING = [
    *("p-value", "bayes-factors", "credibility", "prediction-interval", "small-telescopes"),
    "multi/assess",
]


def judgement(answer):
    """The verdicts, the nulls and the warnings."""
    names = list(answer)
    start = names.index("relative_effect") if "scale" in names else 0
    results = {k: answer[k] for k in names[start:] if k not in ("inputs", "error", "version")}
    return {k: pytest.approx(v) if isinstance(v, float) else v for k, v in results.items()}


def agrees(again, first):
    expected = {k: v for k, v in judgement(first).items() if not k.startswith("readings")}
    assert {name: again[name] for name in expected} == expected, again.get("error")


@pytest.mark.parametrize("pair", PAIRS)
def test_a_single_answer_gives_itself(pair):
    first = ask("assess", **pair)
    agrees(ask("assess", **ask("assess", **first)), first)


def test_single_answers_give_themselves_as_a_table(api):
    answers = [ask("assess", **pair) for pair in PAIRS]
    for again, first in zip(rows(api, json.dumps(answers)), answers, strict=True):
        agrees(again, first)
    for at in (0, 10, -4):
        saved = api.post("/v1/assess?format=csv", json=PAIRS[at]).text
        agrees(rows(api, saved)[0], answers[at])


@pytest.mark.parametrize("format", ["csv", "json", "xlsx", "dta"])
def test_a_table_gives_itself(api, format):
    saved = api.post(f"/v1/assess/batch?format={format}", json=PAIRS).content
    for again, pair in zip(rows(api, saved), PAIRS, strict=True):
        agrees(again, ask("assess", **pair))


@pytest.mark.parametrize("route", JUDGING)
def test_every_route_judges_an_answer_as_it_does_the_first_input(api, route):
    pairs = [pair for pair in PAIRS if "non_inferiority_margin" not in pair]
    saved = api.post("/v1/assess/batch?format=csv", json=pairs).content
    direct, n_compared = rows(api, json.dumps(pairs), route=route), 0
    for again, first in zip(rows(api, saved, route=route), direct, strict=True):
        if not first["error"]:
            names = [k for k in first if k.endswith(("success", "verdict", "review"))]
            names += first.keys() & {"in_prediction_interval"}
            assert {k: again[k] for k in names} == {k: first[k] for k in names}, (first, again)
            n_compared += 1
    assert n_compared >= 8


@pytest.mark.parametrize("pair", PAIRS[:3])
@pytest.mark.parametrize(
    "fact", [{"same_direction": True}, {"same_direction": False}, {"direction": "negative"}]
)
def test_a_fact_that_is_added_counts_as_in_the_first_input(api, pair, fact):
    first, expected = ask("assess", **pair), ask("assess", **pair, **fact)
    assert first["two_trials_success"] is None
    saved = api.post("/v1/assess/batch?format=csv", json=[pair]).content
    in_table = api.post("/v1/assess/batch", params=fact, content=saved).json()["rows"][0]
    for again in (ask("assess", **first | fact), in_table):
        assert again["two_trials_success"] == expected["two_trials_success"]
        assert again["z_r"] == pytest.approx(expected["z_r"])
        if "same_direction" in fact:
            agrees(again, expected)


def test_a_named_measure_settles_what_may_be_a_ratio():
    first = ask("assess", **printed("1.5 (SE 0.2)", "1.1 (SE 0.1)"))
    assert first["two_trials_success"] is None
    assert ask("assess", **first, effect_type="raw")["two_trials_success"] is True


@pytest.mark.parametrize(
    "text",
    ["F(1, 38) = 7.1", "t(198) = 2.46, p = .15", "p < .01", "F(2, 40) = 5", "b = 0.3, t = 2.2"],
)
def test_an_answer_of_read_gives_itself(api, text):
    first = ask("read", statistic=text)
    saved = api.post("/v1/read/batch?format=csv", json=[{"statistic": text}]).content
    for again in (ask("read", **first), rows(api, saved, route="read")[0]):
        assert {k: again[k] for k in first if k != "inputs"} == {
            k: first[k] for k in first if k != "inputs"
        }


@pytest.mark.parametrize(
    ("route", "format"), [("assess", "csv"), ("assess", "dta"), ("p-value", "csv")]
)
@pytest.mark.parametrize(
    ("margin", "own", "echoed"),
    [("-10%", None, ["-10%"] * 2), (-0.1, None, [-0.1] * 2), (-0.1, "-2%", ["-0.1", "-2%"])],
)
def test_a_margin_is_echoed_as_text_only_if_it_has_a_mark(api, route, format, margin, own, echoed):
    name, path = "non_inferiority_margin", f"/v1/{route}/batch"
    table, query = [CURED, CURED | {name: own}], {name: margin}
    first = api.post(path, params=query, json=table).json()["rows"]
    assert [row[name] for row in first] == echoed
    saved = api.post(path, params=query | {"format": format}, json=table).content
    verdict = "success" if route == "p-value" else "two_trials_success"
    assert [row[verdict] for row in rows(api, saved, route=route)] == [True, own is None]


@pytest.mark.parametrize(
    ("route", "table", "query"),
    [
        ("p-value", "p_r,p_sides_r\n0.002,1", "p_o=<.05&p_sides_o=2&method=two_trials"),
        ("p-value", "estimate_o,se_o,z_r\n.26,.12,3", "df_o=8&method=two_trials"),
        (
            "multi/assess",
            "estimate_o,se_o,estimate_r,se_r\n.5,.1,.1 .5 .3,.1 .1 .1",
            "pooling=fixed",
        ),
        (
            "multi/assess",
            "estimate_o,se_o,estimate_r,se_r\n.5,.1,.1 .5 .3,.1 .1 .1",
            "random_test=z",
        ),
    ],
)
def test_the_query_of_a_table_of_verdicts_travels_with_it(api, route, table, query):
    (first,) = rows(api, table, query, route)
    saved = api.post(f"/v1/{route}/batch?{query}&format=csv", content=table).content
    (again,) = rows(api, saved, route=route)
    names = [name for name in first if name.endswith(("success", "review", "warnings"))]
    assert first["error"] is None
    assert [again[name] for name in names] == [first[name] for name in names]


def test_a_changed_verdict_needs_review(api):
    saved = api.post("/v1/assess?format=csv", json={"z_o": 3, "z_r": 2.1, "c": 1}).text
    (row,) = csv.DictReader(io.StringIO(saved))
    assert row["needs_review"] == "0"
    (again,) = rows(api, saved, "alpha=0.01")
    assert (again["warnings"], again["needs_review"]) == ("verdict_changed", True)
    single = ask("assess", **row, alpha=0.01)
    assert (single["warnings"], single["needs_review"]) == ("verdict_changed", True)


@pytest.mark.parametrize("figures", ["1 0 1", "1 -1 1", "nan 1 1", "1 1 nan", "inf 1 1"])
def test_readings_that_no_answer_gives_are_refused(figures):
    edited = ask("assess", **UNSIGNED) | {"readings_r": f"sources_disagree {figures}"}
    assert refusal("assess", **edited).startswith("readings_r: has figures")


def test_every_warning_about_a_reading_lasts_or_follows_from_the_readings():
    modules = walk_packages(studies.__path__, f"{studies.__name__}.")
    values = [value for each in modules for value in vars(import_module(each.name)).values()]
    codes = {value.code for value in values if isinstance(value, Notice)}
    assert codes - set(LASTING_WARNINGS) == {"verdict_depends_on_pooling"}
    assert set(LASTING_WARNINGS) <= NOTICES.keys()

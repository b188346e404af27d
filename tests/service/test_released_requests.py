"""Requests that release 0.1.0 answered, at the edges of today's rules, with what it answered."""

import pytest

from tests.asking import ask
from tests.service.test_sent_back import rows


@pytest.mark.parametrize("route", ["sample-size", "sample-size/compare"])
def test_a_plan_shows_its_default_number_of_groups(route):
    assert ask(route, statistic_o="t(38) = 2.5")["inputs"]["groups"] == 1


@pytest.mark.parametrize(
    "typed", [{"statistic_o": "r = -.4", "n_o": 40}, {"statistic_o": "r(38) = -.4"}]
)
def test_a_typed_correlation_is_read_beside_eta_squared(typed):
    answer = ask("assess", **typed, statistic_r="t(98) = -2.1", effect_type="eta_squared")
    assert (answer["estimate_o"], answer["se_o"]) == pytest.approx((-0.42364893, 37**-0.5))


def test_a_trials_own_words_under_the_name_of_a_newer_field_are_carried_along(api):
    table = "statistic_o,allocation,dropout\nt(38) = 2.5,1:1,low\nt(38) = 2.5,concealed,\n"
    for row in rows(api, table, "effect_type=d", "sample-size"):
        assert row["n_r"] == ask("sample-size", statistic_o="t(38) = 2.5", effect_type="d")["n_r"]
        assert "column_ignored: allocation (no value in it is a number" in row["warnings"]
    first, second = rows(api, table.replace("1:1", "2"), "effect_type=d", "sample-size")
    assert first["n1_r"] > first["n2_r"]
    assert second["error"].startswith("allocation: ")


def test_a_saved_variance_ratio_does_not_contradict_a_corrected_standard_error(api):
    saved = (
        "statistic_o,statistic_r,p_o,c,intrinsic_held_p,sceptical_g,box_z\n"
        '"χ2(1, N = 80) = 6",t(98) = 2.1,0.00683,1.25974,0.0406,1.715,1.19\n'
    )
    first = ask("credibility", statistic_o="χ2(1, N = 80) = 6", statistic_r="t(98) = 2.1")
    assert rows(api, saved, route="credibility")[0]["box_p"] == first["box_p"]


@pytest.mark.parametrize(
    ("route", "query", "table"),
    [
        ("credibility", "c=3", "estimate_o,se_o\n0.5,0.18\n"),
        ("credibility", "", "estimate_o,p_o,p_sides\n0.5,0.01,2\n"),
        ("small-telescopes", "", "estimate_o,se_o,estimate_r,p_r,p_sides\n0.5,0.2,0.1,0.3,2\n"),
    ],
)
def test_results_with_the_names_of_fields_are_not_read_back(api, route, query, table):
    (first,) = rows(api, table, query, route)
    saved = api.post(f"/v1/{route}/batch?{query}&format=csv", content=table).content
    (again,) = rows(api, saved, route=route)
    assert first["error"] is None
    assert {name: again[name] for name in first if "_input" not in name} == {
        name: first[name] for name in first if "_input" not in name
    }

"""Saved answers whose results have the names of fields still open."""

import pytest

from tests.asking import ask
from tests.service.test_sent_back import rows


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

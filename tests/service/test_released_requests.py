"""Requests that release 0.1.0 answered, at the edges of today's rules, with what it answered."""

import pytest

from tests.asking import ask


@pytest.mark.parametrize("route", ["sample-size", "sample-size/compare"])
def test_a_plan_shows_its_default_number_of_groups(route):
    assert ask(route, statistic_o="t(38) = 2.5")["inputs"]["groups"] == 1


@pytest.mark.parametrize(
    "typed", [{"statistic_o": "r = -.4", "n_o": 40}, {"statistic_o": "r(38) = -.4"}]
)
def test_a_typed_correlation_is_read_beside_eta_squared(typed):
    answer = ask("assess", **typed, statistic_r="t(98) = -2.1", effect_type="eta_squared")
    assert (answer["estimate_o"], answer["se_o"]) == pytest.approx((-0.42364893, 37**-0.5))

"""A verdict only where the input settles it."""

import pytest
from scipy import stats

from replimetrics_service.engine.notices import NOTICES
from tests.asking import ask, refusal

UNSIGNED = {"statistic_o": "F(1, 44) = 8.3", "statistic_r": "F(1, 110) = 7.4"}
JUDGES = [
    ("p-value", "success", {}),
    ("assess", "two_trials_success", {}),
    ("bayes-factors", "bf_replication_success", {}),
    ("small-telescopes", "verdict", {}),
    ("prediction-interval", "in_prediction_interval", {}),
    ("multi/assess", "success", {"method": "edgington"}),
    ("multi/sequential", "decision", {}),
]


@pytest.mark.parametrize(("route", "verdict", "options"), JUDGES)
def test_results_without_a_sign_have_no_verdict_until_it_is_given(route, verdict, options):
    found = ask(route, **UNSIGNED, **options)
    same, opposite = (
        ask(route, **UNSIGNED, **options, same_direction=way) for way in (True, False)
    )
    assert (found[verdict], found["warnings"]) == (None, "direction_assumed")
    assert None is not same[verdict] != opposite[verdict] is not None


def test_what_fails_in_both_directions_fails_with_its_figures():
    found = ask("assess", **UNSIGNED | {"statistic_r": "F(1, 110) = 0.4"})
    assert found["two_trials_success"] is False
    assert found["significance_p"] == pytest.approx(stats.f.sf(0.4, 1, 110) / 2)
    directed = "same_sign", "relative_effect", "difference", "pooled_estimate", "prediction_lower"
    assert {found[name] for name in directed} == {None}


@pytest.mark.parametrize(
    ("pair", "success"),
    [
        ({"statistic_r": "t(110) = -2.7"}, None),
        ({"statistic_r": "t(110) = -2.7", "direction": "negative"}, True),
        ({"statistic_r": "t(110) = -2.7", "direction": "positive"}, False),
        ({"direction": "positive"}, None),
        ({"statistic_r": None, "p_r": 0.004, "p_sides": 1}, True),
    ],
)
def test_what_settles_an_originals_direction(pair, success):
    assert ask("p-value", **UNSIGNED | pair, method="two_trials")["success"] is success


@pytest.mark.parametrize(
    ("counts", "success"), [("60/150 vs 35/150", True), ("35/150 vs 60/150", False)]
)
def test_printed_groups_give_a_test_its_sign(counts, success):
    pair = {"statistic_o": "30/70 vs 14/70, χ2(1) = 8.5", "statistic_r": f"{counts}, χ2(1) = 9.6"}
    assert ask("p-value", **pair)["success"] is success


def test_tests_of_one_sign_beside_means_that_go_opposite_ways_are_a_doubt():
    up, down = "M = 5.0, SD = 1.0", "M = 4.2, SD = 1.0"
    original = {"statistic_o": f"{up} vs {down}, t(58) = 3.1"}
    assert ask("p-value", **original, statistic_r=f"{up} vs {down}, t(78) = 3.6")["success"]
    assert ask("p-value", **original, statistic_r=f"{down} vs {up}, t(78) = 3.6")["success"] is None


@pytest.mark.parametrize(
    ("original", "p_r", "two_trials", "edgington"),
    [
        # Edgington's sum must be at most 0.0354.
        ({"statistic_o": "p < .05"}, 0.01, True, True),
        ({"statistic_o": "p < .05"}, 0.015, True, None),
        ({"p_o": "<.01"}, 0.026, False, None),
        ({"p_o": "p &lt; .002"}, 0.026, False, True),
        ({"statistic_o": "p < .01"}, 0.04, False, False),
        ({"statistic_o": "p < .1"}, 0.001, None, None),
    ],
)
def test_a_bound_settles_what_holds_over_its_range(original, p_r, two_trials, edgington):
    found = ask("assess", **original, p_sides_o=1 if "p_o" in original else 2, p_r=p_r, p_sides_r=1)
    assert (found["two_trials_success"], found["edgington_success"]) == (two_trials, edgington)
    assert (found["z_o"], found["p_o"], found["edgington_p"]) == (None, None, None)
    assert found["significance_p"] == pytest.approx(p_r)
    assert "bounded_p" in found["warnings"]


@pytest.mark.parametrize("text", ["n.s.", "p > .05", "F < 1", "F(1, 80) < 1", "d = 0.1, p > .2"])
def test_a_replication_that_is_only_called_weak_is_not_significant(text):
    found = ask("assess", statistic_o="d = 0.8, SE = 0.2", statistic_r=text)
    assert (found["significance_success"], found["z_r"]) == (False, None)


def test_agreement_within_a_bound_is_not_missed_between_its_ends():
    found = ask("assess", z_o=6, statistic_r="p < .05", c=1, same_direction=True)
    assert found["in_prediction_interval"] is None


def test_a_plan_needs_more_than_a_bound():
    assert "is only a bound" in refusal("sample-size", statistic_o="p < .01", n_o=40)


@pytest.mark.parametrize(
    ("end", "success"),
    [("", None), (" (mean ± SD)", True), (", p = .01", True), (", p = .38", False)],
)
def test_a_plus_minus_is_a_doubt_until_a_label_or_a_p_settles_it(end, success):
    text = f"8.4 ± 0.9 (n = 10) vs 7.3 ± 0.8 (n = 10){end}"
    found = ask("p-value", statistic_o="d = 1.2, SE = 0.3", statistic_r=text, method="significance")
    assert found["success"] is success
    assert ("sd_assumed" in (found["warnings"] or "")) is (success is None)


def test_printed_cells_on_opposite_sides_of_one_may_be_ratios():
    cells = {"statistic_o": "1.61** (0.24)", "statistic_r": "0.66** (0.09)"}
    found = ask("p-value", **cells)
    assert (found["success"], found["warnings"]) == (None, "may_be_ratio")
    assert ask("p-value", **cells, effect_type="raw")["success"]


def test_a_bayes_factor_is_no_success_for_a_reversal():
    found = ask("bayes-factors", estimate_o=0.4, se_o=0.18, estimate_r=-0.7, se_r=0.07)
    assert (found["bf_replication"] < 1 / 3, found["bf_replication_success"]) == (True, False)


def test_a_raw_effect_has_no_default_prior():
    pair = {"estimate_o": 0.03, "se_o": 0.1, "estimate_r": 0.02, "se_r": 0.1, "margin": 0.3}
    found = ask("null-replication", **pair)
    assert (found["tost_success"], found["bf_success"], found["bf_o"]) == (True, None, None)
    assert ask("null-replication", **pair, effect_type="d")["bf_success"]
    assert ask("null-replication", **pair, prior_sd=2)["bf_success"]


@pytest.mark.parametrize("route", ["p-value", "assess", "multi/assess"])
def test_needs_review_follows_the_warnings_and_the_verdict(route):
    assert ask(route, z_o=3, z_r=2.5, c=1)["needs_review"] is False
    weak = ask(route, z_o=1.5, z_r=2.5, c=1)
    assert (weak["warnings"], weak["needs_review"]) == ("original_not_significant", True)
    noted = ask(route, statistic_o="d = 0.8, n = 60", statistic_r="d = 0.5, n = 120")
    assert (NOTICES[noted["warnings"]].level, noted["needs_review"]) == ("note", False)

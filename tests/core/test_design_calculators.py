"""Design questions as a researcher asks them, above all those that have no answer."""

import re
from math import ceil

import numpy as np
import pytest
from scipy.stats import norm

import replimetrics as rm
from replimetrics_service.errors import InvalidInput
from tests.asking import ask
from tests.core.support import every_method, z_of

Z_ALPHA = z_of(0.025)
SIZES = ("c", "n_r", "n_r_per_group", "conditional_type1_error")


def close(value):
    return pytest.approx(value, rel=1e-11)  # closed forms, or roots found to 1e-13


@pytest.mark.parametrize(
    ("question", "reason"),
    [
        ({"z_o": 1.8, "method": "two_trials"}, "p-value is 0.0359.*below 0.025"),
        ({"z_o": 1.5, "method": "sceptical_golden"}, "p-value is 0.0668.*below 0.0617"),
        ({"z_o": 1.8, "method": "edgington"}, "p-value is 0.0359.*below 0.0354"),
        ({"z_o": -2, "direction": "positive"}, "against the tested direction.*p-value is 0.977"),
        (
            {"p_o": 0.08, "p_sides": 2, "method": "two_trials"},
            r"one-sided p-value is 0.04 \(two-sided 0.08\).*0.025 \(two-sided 0.05\)",
        ),
        ({"z_o": 0, "method": "significance"}, "highest is 0.02"),
        ({"z_o": 0.001, "method": "significance"}, "million times"),
        # Predictive power tends to Phi(z_o) = 0.97725.
        (
            {"z_o": 2, "method": "two_trials", "design_prior": "predictive", "power": 0.99},
            "highest is 0.977",
        ),
        # Eq. 7 of Held et al. (2022) is 1 for a just significant original.
        (
            {"z_o": Z_ALPHA, "method": "sceptical_golden", "relative_effect_min": 0.9},
            "at least 1 times",
        ),
        ({"z_o": 0, "method": "fisher", "relative_effect_min": 1}, "no effect"),
        ({"z_o": 5e-324, "method": "stouffer", "relative_effect_min": 1}, "no effect"),
    ],
)
def test_a_sample_size_that_does_not_exist(question, reason):
    found = ask("sample-size", n_o=50, **question)
    assert found["achievable"] is False
    assert re.search(reason, found["reason"])
    assert [found[name] for name in SIZES] == [None] * 4


@pytest.mark.parametrize(
    "question",
    [{"z_o": 1.8, "method": "sceptical_golden"}, {"z_o": 4, "design_prior": "predictive"}],
)
def test_the_highest_power_in_a_reason_can_be_asked_for(question):
    reason = ask("sample-size", power=0.99999, **question)["reason"]
    highest = float(re.search(r"highest is (0\.\d+)", reason)[1])
    assert ask("sample-size", power=highest, **question)["achievable"]
    assert not ask("sample-size", power=highest + 0.0000999, **question)["achievable"]


@pytest.mark.parametrize("alpha", [0.005, 0.01, 0.025, 0.05, 0.1])
def test_an_original_that_spends_the_whole_budget_leaves_no_replication_a_chance(alpha):
    question = {"p_o": 2 * alpha, "p_sides": 1, "alpha": alpha, "method": "edgington_weighted"}
    assert not ask("threshold", **question)["achievable"]
    assert not ask("sample-size", **question)["achievable"]
    assert ask("power", c=1e6, **question)["power"] == 0


def test_an_original_with_p_equal_to_alpha_can_meet_the_two_trials_rule():
    found = ask("threshold", p_o=0.05, p_sides=2, method="two_trials")
    assert found["p_r_max"] == close(0.025)


def test_a_criterion_that_needs_no_replication_says_so():
    found = ask("sample-size", z_o=4.5, n_o=50, method="fisher")
    assert [found[name] for name in SIZES] == [0, None, None, 1]
    assert found["achievable"]
    assert "needs no replication" in found["reason"]


def test_a_power_that_starts_above_the_target_and_falls_for_good():
    question = {"z_o": 8, "method": "stouffer", "design_prior": "predictive", "shrinkage": 0.9}
    found = ask("sample-size", **question)
    assert (found["achievable"], found["c"], found["warnings"]) == (True, 0, "power_falls_back")
    assert "a large enough one does not" in found["reason"]
    assert (
        ask("power", c=1e6, **question)["power"] < 0.8 < ask("power", c=1000, **question)["power"]
    )


def test_a_power_that_peaks_gives_the_first_crossing_and_a_warning():
    question = {"z_o": 1.9, "method": "sceptical_golden"}
    found = ask("sample-size", power=0.2, **question)
    assert found["warnings"] == "power_falls_back"
    below, above = (ask("power", c=found["c"] * k, **question)["power"] for k in (0.99, 1.01))
    assert below < 0.2 < above


def test_a_power_that_dips_gives_the_crossing_after_the_dip():
    found = ask("sample-size", z_o=3.4, method="meta_analysis", power=0.95)
    # The power is Phi((z_o (1 + c) - z sqrt(1 + c)) / sqrt(c)), which starts at 1.
    c = found["c"] * np.array([1e-9, 0.99, 1, 1.01])
    power = norm.cdf((3.4 * (1 + c) - z_of(0.025**2) * np.sqrt(1 + c)) / np.sqrt(c))
    assert power[0] > power[3] > power[2] > power[1]
    assert (power[2], found["warnings"]) == (close(0.95), None)


@pytest.mark.parametrize(
    ("original", "z_o", "n_o", "lost"),
    [
        ({"z_o": 2.5, "n_o": 41}, 2.5, 41, 0),
        ({"estimate_o": 0.4, "effect_type": "r", "n_o": 41}, np.arctanh(0.4) * 38**0.5, 41, 3),
        (
            {"statistic_o": "F(1, 38) = 6.25", "se_from": "size"},
            np.arcsinh(2.5 / 38**0.5) * 37**0.5,
            40,
            3,
        ),
    ],
)
def test_participants(original, z_o, n_o, lost):
    question = {"method": "two_trials", **original}
    found = ask("sample-size", groups=4, **question)
    c = ((Z_ALPHA + z_of(0.2)) / z_o) ** 2
    n_r = ceil(c * (n_o - lost)) + lost
    assert [found[name] for name in SIZES] == [close(c), n_r, ceil(n_r / 4), close(0.025)]
    fewer, enough = (ask("power", n_r=n, **question)["power"] for n in (n_r - 1, n_r))
    assert fewer < 0.8 <= enough


def test_a_whole_ratio_costs_no_extra_participant():
    for c in (1, 2, 3, 10):
        z_o = (Z_ALPHA + z_of(0.2)) / c**0.5
        assert ask("sample-size", z_o=z_o, n_o=100, method="significance")["n_r"] == 100 * c


def test_a_small_replication_is_flagged():
    assert ask("sample-size", z_o=6, n_o=30)["warnings"] == "small_sample"


def test_compare_gives_each_methods_own_answer():
    rows = ask("sample-size/compare", z_o=1.9, n_o=60, weight_ratio=3)["rows"]
    assert tuple(row["method"] for row in rows) == rm.METHODS
    for row in rows:
        own = {"weight_ratio": 3} if row["method"] == "edgington_weighted" else {}
        alone = ask("sample-size", z_o=1.9, n_o=60, method=row["method"], **own)
        assert all(row[name] == alone[name] for name in ("achievable", "reason", *SIZES))


@pytest.mark.parametrize(
    ("z_o", "method", "achievable", "p_r_max", "reason"),
    [(1.2, "sceptical_controlled", False, 0, "below 0.0653"), (4, "fisher", True, 1, "any")],
)
def test_a_threshold_that_nothing_or_anything_meets(z_o, method, achievable, p_r_max, reason):
    found = ask("threshold", estimate_o=z_o, se_o=1, c=1, method=method)
    assert (found["achievable"], found["p_r_max"]) == (achievable, p_r_max)
    assert reason in found["reason"]
    assert found["z_r_min"] is found["estimate_r_min"] is found["reported_r_min"] is None


SE_HAZARD = np.log(0.94 / 0.68) / (2 * Z_ALPHA)
HAZARD = {"effect_type": "hazard_ratio", "ci_lower_o": 0.68, "ci_upper_o": 0.94, "estimate_o": 0.8}


@pytest.mark.parametrize(
    ("original", "estimate", "to_reported"),
    [
        (HAZARD | {"c": 2}, -Z_ALPHA * SE_HAZARD / 2**0.5, np.exp),
        (HAZARD | {"c": 2, "direction": "positive"}, Z_ALPHA * SE_HAZARD / 2**0.5, np.exp),
        ({"effect_type": "r", "estimate_o": -0.4, "n_o": 41, "n_r": 103}, -Z_ALPHA / 10, np.tanh),
        (
            {"effect_type": "eta_squared", "estimate_o": 0.16, "n_o": 41, "n_r": 103},
            Z_ALPHA / 10,
            lambda y: np.tanh(y) ** 2,
        ),
        ({"estimate_o": 5, "se_o": 2, "c": 4}, Z_ALPHA, float),
    ],
)
def test_the_threshold_comes_back_in_the_callers_measure(original, estimate, to_reported):
    found = ask("threshold", method="significance", **original)
    assert found["estimate_r_min"] == close(estimate)
    assert found["reported_r_min"] == close(to_reported(estimate))
    assert found["reported_as"] == original.get("effect_type", "raw")


@every_method
def test_the_reported_threshold_divides_success_from_failure(method):
    study = {"effect_type": "r", "estimate_o": -0.4, "n_o": 41, "n_r": 90}
    r = ask("threshold", method=method, **study)["reported_r_min"]
    stronger, weaker = (ask("assess", estimate_r=r + step, **study) for step in (-1e-9, 1e-9))
    assert (stronger[f"{method}_success"], weaker[f"{method}_success"]) == (True, False)


def test_a_threshold_that_the_measure_cannot_express_is_null():
    eta = ask(
        "threshold", effect_type="eta_squared", estimate_o=0.5, n_o=60, c=1, method="stouffer"
    )
    assert eta["estimate_r_min"] < 0
    assert eta["reported_r_min"] is ask("threshold", z_o=3, c=1)["reported_r_min"] is None


@pytest.mark.parametrize(
    ("route", "question", "field"),
    [
        ("power", {"z_o": 3}, "c"),
        ("power", {"z_o": 3, "n_r": 50}, "n_o"),
        ("power", {"z_o": 3, "c": 1, "heterogeneity": 1}, "heterogeneity"),
        ("threshold", {"z_o": 3, "method": "fisher", "weight_ratio": 3}, "weight_ratio"),
        ("threshold", {"z_o": 3, "method": "fisher", "alternative": "two_sided"}, "alternative"),
        ("sample-size", {"z_o": 3, "power": 0.9, "relative_effect_min": 1}, "relative_effect_min"),
        ("success-level", {}, "c"),
        ("type1-error", {"method": "sceptical_golden"}, "c"),
        ("project-power", {"c": 1, "alternative": "two_sided"}, "alternative"),
    ],
)
def test_a_question_that_is_incomplete_or_contradictory_names_the_field(route, question, field):
    with pytest.raises(InvalidInput) as caught:
        ask(route, **question)
    assert [fault.field for fault in caught.value.faults] == [field]

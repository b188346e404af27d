"""Confidence intervals that invert the success criteria."""

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose

import replimetrics
from replimetrics import combined_p_value, interval
from replimetrics.evidence._intervals import INTERVALS
from tests.asking import ask, refusal
from tests.evidence.support import close, directions, pair, pairs, simulated

COMBINED = ["two_trials", "edgington", "fisher", "pearson", "stouffer", "meta_analysis"]


def simulate(c, draws):
    """Pairs of studies whose true effect is 1."""
    z_o, z_r = np.random.default_rng(4).standard_normal((2, draws))
    return 1 + z_o, 1, 1 + z_r / np.sqrt(c), 1 / np.sqrt(c)


@pytest.mark.parametrize(
    ("c", "level", "draws"),
    [
        *((c, level, 20_000) for c in (0.1, 1, 4, 25) for level in (0.8, 0.95)),
        (4, 0.99875, 150_000),
    ],
)
def test_sceptical_interval_misses_equally_often_on_each_side(c, level, draws):
    found = interval(*simulate(c, draws), conf_level=level)
    assert np.mean((found.lower <= 1) & (found.upper >= 1)) == simulated(level, draws)
    assert np.mean(found.lower > 1) == simulated((1 - level) / 2, draws)
    assert np.mean(found.upper < 1) == simulated((1 - level) / 2, draws)
    assert np.mean(found.estimate > 1) == simulated(0.5, draws)


@pytest.mark.parametrize("method", INTERVALS)
def test_every_interval_covers_in_a_fixed_direction(method):
    draws = 10_000
    found = interval(*simulate(3, draws), method=method, conf_level=0.9, direction="negative")
    assert np.mean(found.lower > 1) == simulated(0.05, draws)
    assert np.mean(found.upper < 1) == simulated(0.05, draws)


@given(pairs(), directions)
def test_interval_at_99_875_is_beyond_zero_exactly_when_its_method_succeeds(studies, direction):
    found = ask("interval", **studies, direction=direction, conf_level=0.99875)
    verdicts = ask("multi/assess", **studies, direction=direction)
    verdicts |= ask("assess", **studies, direction=direction)
    negative = direction == "negative" or (direction == "original" and studies["estimate_o"] < 0)
    for method in INTERVALS:
        beyond = found[f"{method}_upper"] < 0 if negative else found[f"{method}_lower"] > 0
        assert beyond == verdicts[f"{method}_success"], method


@pytest.mark.parametrize("method", [*COMBINED, "sceptical_controlled"])
def test_the_lower_limit_crosses_zero_at_the_threshold_of_success(method):
    z_o, c = np.array([[2.2], [3.1]]), np.array([0.3, 1, 9])
    z_r = replimetrics.threshold(z_o, c, method=method).z_r_min
    found = interval(z_o, 1, z_r / np.sqrt(c), 1 / np.sqrt(c), method=method, conf_level=0.99875)
    assert_allclose(found.lower, 0, atol=1e-11)  # 1 - 0.99875 has 13 digits


@pytest.mark.parametrize("method", COMBINED)
def test_estimate_and_limits_are_quantiles_of_the_p_value_function(method):
    found = interval(0.6, 0.2, 0.1, 0.15, method=method, conf_level=0.9)
    shifted = np.array([0.6, 0.1]) - np.array(found)[:, None]
    name = "n_trials" if method == "two_trials" else method
    p = combined_p_value(shifted, [0.2, 0.15], method=name, direction="positive")
    assert_allclose(p, [0.5, 0.05, 0.95], rtol=1e-11)  # the roots are solved to 1e-13 se


def test_the_squared_sceptical_p_value_is_uniform_only_up_to_a_quarter():
    """Fault in print: Micheloud, Balabdaoui and Held (2023), section 5, call it a p-value."""
    draws = 20_000
    z_o, z_r = np.random.default_rng(5).standard_normal((2, draws))
    squared = replimetrics.p_value(z_o, z_r, c=2, direction="positive") ** 2
    assert np.mean(squared <= 0.2) == simulated(0.2, draws)
    at_a_half = 1 - 3 * (1 - np.sqrt(0.5)) ** 2  # 0.74: three pairs of signs have 1 - sqrt(p)
    assert np.mean(squared <= 0.5) == simulated(at_a_half, draws)


def test_conflicting_studies_give_one_wide_sceptical_interval():
    """The values that a two-sided sceptical p-value does not reject would be two pieces."""
    found = interval(5, 0.1, -5, 0.2)
    assert found.lower < -5 < 5 < found.upper
    assert interval(5, 0.1, -5, 0.2, method="edgington").estimate == close(5 / 3, 1e-15)


@pytest.mark.parametrize("method", ["edgington", "harmonic_mean"])
def test_small_units_keep_the_sign_of_the_limit(method):
    """Peer fault: twotrials 0.6 and ReplicationSuccess 1.3.3 give about -5e-5."""
    lower = interval(5e-5, 2e-5, 3e-5, 1e-5, method=method).lower
    assert lower == close(2.0e-5, 0.025)  # two digits


def test_equal_estimates_have_a_harmonic_mean_interval():
    """Peer fault: ReplicationSuccess 1.3.3 fails. With one se, the test is of z sqrt(2)."""
    reach = 0.1 * 1.6448536269514722 / np.sqrt(2)
    found = interval(0.3, 0.1, 0.3, 0.1, method="harmonic_mean")
    assert_allclose(found, [0.3, 0.3 - reach, 0.3 + reach], rtol=1e-12)  # solved to 1e-13 se


def test_a_ratio_is_answered_on_the_log_scale():
    typed = {"statistic_o": "0.70 (0.55, 0.89)", "statistic_r": "0.85 (0.74, 0.98)"}
    found = ask("interval", **typed, effect_type="hazard_ratio")
    assert found["analysis_scale"] == "log_hazard_ratio"
    assert np.log(0.70) < found["meta_analysis_estimate"] < np.log(0.85)


def test_refusals_name_the_field():
    assert refusal("interval", z_o=2, z_r=2, c=1).startswith("z_o: gives only a z-value")
    assert refusal("interval", **pair(1, 1, 1, 1), conf_level=0.05).startswith("conf_level")

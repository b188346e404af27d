"""What holds for all the measures of evidence."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings

import replimetrics
from replimetrics.evidence._intervals import INTERVALS
from tests.asking import ask, ask_together
from tests.evidence.support import assert_free_of_units, pair, pairs, units

PARTS = "estimate", "lower", "upper"
# By route: the options on the effect's scale, the other options, and the results on that scale.
ROUTES = {
    "interval": ({}, {}, {f"{method}_{part}": 1 for method in INTERVALS for part in PARTS}),
    "bayes-factors": ({}, {"truncate": True}, {}),
    "small-telescopes": ({}, {}, {"detectable_effect": 1}),
    "null-replication": (
        {"margin": 0.45, "prior_sd": 1.5},
        {},
        dict.fromkeys(["lower_o", "upper_o", "lower_r", "upper_r"], 1),
    ),
    "prediction-interval": (
        {"tau": 0.2},
        {"design_prior": "empirical_bayes"},
        {f"prediction_{part}": 1 for part in ("mean", "sd", "lower", "upper")}
        | {f"reported_prediction_{end}": 1 for end in ("lower", "upper")},
    ),
    "credibility": ({}, {}, {"sceptical_limit": 1, "sceptical_variance": 2}),
}


@pytest.mark.parametrize("route", ROUTES)
@settings(max_examples=20)
@given(pairs(), units)
def test_units_change_no_p_value_and_no_verdict(route, studies, unit):
    scaled_options, options, results = ROUTES[route]
    on_scale = studies | scaled_options
    assert_free_of_units(
        route, on_scale | options, unit, on_scale=on_scale, results_on_scale=results
    )


@pytest.mark.parametrize(
    "route", ["interval", "bayes-factors", "small-telescopes", "null-replication"]
)
@pytest.mark.parametrize(
    "reported",
    [
        {"statistic_o": "t(38) = 2.9", "statistic_r": "F(1, 98) = 4.4", "same_direction": False},
        {"estimate_o": 0.4, "n_o": 50, "estimate_r": 0.2, "n_r": 120, "effect_type": "r"},
        {"statistic_o": "0.6 (0.4, 0.9)", "statistic_r": "0.8 (0.64, 1)", "effect_type": "OR"},
    ],
)
def test_the_pair_is_read_as_assess_reads_it(route, reported):
    assessed, options = ask("assess", **reported), ROUTES[route][0]
    if route == "bayes-factors":  # its default depends on the measure
        options = options | {"prior_scale": 0.5}
    read = {name: assessed[name] for name in ("estimate_o", "se_o", "estimate_r", "se_r")}
    found, expected = ask(route, **reported, **options), ask(route, **read, **options)
    assert found.get("analysis_scale", assessed["scale"]) == assessed["scale"]
    for name in found.keys() - {"analysis_scale", "inputs", "warnings"}:
        assert found[name] == expected[name], name


def extreme_pairs():
    z_values = [0, -1e-200, 2.5, -45, 999_999]
    precisions = [(1e-100, 1e-100), (1e100, 1.0001e94), (1, 0.9999e6)]
    for z_o, z_r, (se_o, se_r) in product(z_values, z_values, precisions):
        yield pair(z_o * se_o, se_o, z_r * se_r, se_r)


EXTREME_OPTIONS = {
    "interval": [{"conf_level": 0.5 + 1e-16}, {"conf_level": 1 - 1e-16}],
    "bayes-factors": [{"prior_scale": 1}, {"prior_scale": 1, "truncate": True}],
    "small-telescopes": [{"alpha": 1e-12, "power_o": 1 - 1e-16}, {"alpha_telescope": 1e-12}],
    "null-replication": [
        {"margin": 1e300, "prior_sd": 1e100},
        {"margin": 1e-300, "alpha": 1e-12, "prior_sd": 2},
    ],
    "prediction-interval": [
        {"conf_level": 1e-300},
        {"conf_level": 1 - 1e-16, "heterogeneity": 1e12},
    ],
    "credibility": [{"alpha": 1e-12, "n_studies": 1000}, {"alpha": 0.5 - 1e-16}],
}


def documented_nulls(found):
    nulls = {"warnings", "reason"}
    if found.get("achievable") is False:
        nulls |= {name for name in found if name.startswith(("sceptical_", "box_"))}
    if found.get("log_bf_replication", 0) > 0:
        nulls |= {"bf_sceptical", "log_bf_sceptical", "sceptical_g"}
    return nulls | {name for name in found if (found.get(f"log_{name}") or 0) > 709}


@pytest.mark.parametrize("route", EXTREME_OPTIONS)
def test_extreme_pairs_are_answered_alike_alone_and_together(route):
    requests = [studies | more for studies in extreme_pairs() for more in EXTREME_OPTIONS[route]]
    answers = ask_together(route, requests)
    for request, found in zip(requests, answers, strict=True):
        nulls = {name for name, value in found.items() if value is None}
        assert nulls <= documented_nulls(found), request
    for request, found in zip(requests[::7], answers[::7], strict=True):
        assert found == ask(route, **request)


def test_extreme_t_tests_are_answered_alike_alone_and_together():
    requests = [
        {"design": "paired", "estimate_o": 1, "n_o": n_o, "estimate_r": t / n_r**0.5, "n_r": n_r}
        | {"alpha": alpha, "alpha_telescope": alpha}
        for n_o, n_r, t, alpha in product([2, 10**8], [2, 50, 10**11], [-100, 0, 9], [1e-12, 0.3])
    ]
    for request, found in zip(requests, ask_together("small-telescopes", requests), strict=True):
        assert [name for name, value in found.items() if value is None] == ["warnings"]
        assert found == ask("small-telescopes", **request)


@pytest.mark.parametrize(
    "measure",
    [
        *(lambda x, m=m: replimetrics.interval(1, x, 1, 1, method=m) for m in INTERVALS),
        lambda x: replimetrics.bayes_factors(3, 3, x),
        lambda x: replimetrics.small_telescopes(1, 1, se_o=x, se_r=1),
        lambda x: replimetrics.small_telescopes(1, 1, design="paired", n_o=20 * x, n_r=20),
        lambda x: replimetrics.null_replication(0, 1, 0, 1, margin=x),
        lambda x: replimetrics.prediction_interval(1, x, se_r=1, estimate_r=0),
        lambda x: replimetrics.interim_power(2, 1, x, 0.5),
        lambda x: replimetrics.credibility(3, 1, 2, x),
    ],
)
def test_the_library_broadcasts_and_gives_nan_out_of_range(measure):
    results = np.array(measure(np.array([[1, 0], [-1, np.nan]]))).reshape(-1, 4)
    assert np.array_equal(results[:, 0], measure(1))
    assert np.isnan(results[:, 1:]).all()

"""A goal that no size reaches gets a reason, and what the reason advises works."""

import re

import pytest
from scipy.special import ndtr

from tests.planning.support import ask

WEAK_ORIGINAL = {"design": "independent", "t_o": 2.3, "n_o": 50}
HETEROGENEOUS = {"effect_size": 0.3, "pooling": "random", "tau": 0.3, "width": 0.3}


def number_after(words, reason):
    return float(re.search(words + r" ([\d.]*\d(e-?\d+)?)", reason)[1])


@pytest.mark.parametrize(
    ("route", "q", "words", "field", "factor"),
    [
        ("t-test", {"effect_size": 0}, "at least", "effect_size", 1),
        ("safeguard", {"t_o": 0.8, "n_o": 40}, "conf_level below", "conf_level", 0.95),
        ("bias-corrected", WEAK_ORIGINAL, "assurance below", "assurance", 0.95),
        ("equivalence", {"margin": 1e-4}, "at least", "margin", 1),
        ("equivalence", {"margin": 1e-4, "power_method": "approximate"}, "at least", "margin", 1),
        (
            "precision",
            {"parameter": "smd", "effect_size": 2, "width": 1e-4, "assurance": 0.999},
            *("at least", "width", 1),
        ),
        ("meta-analysis", HETEROGENEOUS, "at least", "new_studies", 1),
        (
            "bayesian",
            {"goal": "significance", "estimate_o": 0.1, "se_o": 0.2},
            *("probability above", "power", 0.999),
        ),
    ],
)
def test_the_number_that_a_reason_names_works(route, q, words, field, factor):
    plan = ask(route, **q)
    assert (plan["achievable"], plan["n_per_group"], plan["n_total"]) == (False, None, None)
    assert ask(route, **q | {field: factor * number_after(words, plan["reason"])})["achievable"]


@pytest.mark.parametrize(
    ("route", "q", "advice"),
    [
        ("safeguard", {"estimate_o": 0, "n_o": 40}, "plan/t-test"),
        ("safeguard", {"t_o": 0.6, "n_o": 40}, "50% interval reaches zero"),
        ("bias-corrected", WEAK_ORIGINAL | {"t_o": 1.5}, "raise alpha_o"),
        ("bias-corrected", WEAK_ORIGINAL | {"t_o": 0, "alpha_o": 1}, "plan/t-test"),
        ("equivalence", {"margin": 0.3, "effect_size": -0.3}, "widen the margins"),
        ("meta-analysis", {"effect_size": 0, "power": 0.8}, "set effect_size"),
        ("bayesian", {"goal": "precision", "width": 1e-4}, "greater width"),
    ],
)
def test_other_reasons_say_what_to_change(route, q, advice):
    assert advice in ask(route, **q)["reason"]


def test_the_cap_of_an_uncertain_design_prior_is_its_chance_of_the_right_sign():
    reason = ask("bayesian", goal="significance", estimate_o=-0.1, se_o=0.2)["reason"]
    assert number_after("caps the probability at", reason) == round(ndtr(0.5), 4)


def test_one_study_fewer_than_advised_is_too_few():
    least = number_after("at least", ask("meta-analysis", **HETEROGENEOUS)["reason"])
    assert least == 16  # (2 × 1.96 / 0.3)² × 0.3² = 15.4
    assert ask("meta-analysis", **HETEROGENEOUS, new_studies=15)["new_studies"] is None


def test_a_given_size_gets_its_power_even_outside_the_margins():
    plan = ask("equivalence", margin=0.5, effect_size=0.5, n_per_group=500, power_method="exact")
    # On the margin the power is the nearer test's level: the other one always rejects.
    assert (plan["achievable"], plan["exact_power"]) == (True, pytest.approx(0.05, abs=1e-9))


@pytest.mark.parametrize(
    ("route", "q", "code"),
    [
        ("t-test", {"effect_size": 15}, "large_effect"),
        ("equivalence", {"margin": 1.5, "power_method": "approximate"}, "approximation_optimistic"),
        ("bayesian", {"goal": "bf_null", "design_mean": 0.4}, "design_prior_unused"),
        (
            "bias-corrected",
            {"design": "split_plot_general", "f_o": 9, "n_o": 60, "term": "between"}
            | {"groups": 2, "df_effect": 3},
            "impossible_df",
        ),
    ],
)
def test_a_doubtful_request_is_answered_with_a_warning(route, q, code):
    assert ask(route, **q)["warnings"] == code

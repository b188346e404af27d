"""The correspondence measures of a pair, their probabilities, and the sizes that give them."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import replimetrics as rm
from tests.asking import ask
from tests.core import exact
from tests.core.support import simulated, z_of

SIZES = ("se", "mdes", "n_per_group", "n_total")


def assess(estimate_o, estimate_r, **options):
    """The standard error of the difference is 0.5."""
    return ask(
        "assess", estimate_o=estimate_o, se_o=0.4, estimate_r=estimate_r, se_r=0.3, **options
    )


def test_the_numbers_of_a_pair():
    found, reach = assess(1.0, 0.25, margin=1.25), z_of(0.025) * 0.5
    by_hand = {
        "difference": 0.75,
        "difference_p": float(2 * exact.tail(1.5)),
        "equivalence_p": float(exact.tail(1)),
        "prediction_lower": 1 - reach,
        "prediction_upper": 1 + reach,
        "pooled_estimate": 0.36 * 1.0 + 0.64 * 0.25,
        "pooled_se": 0.24,
        "relative_effect": 0.25,
    }
    assert {name: found[name] for name in by_hand} == pytest.approx(by_hand, rel=1e-13)  # rounding


@pytest.mark.parametrize(
    ("measure", "se"),
    [("o_in_ci_r", 0.3), ("r_in_ci_o", 0.4), ("in_prediction_interval", 0.5), ("ci_overlap", 0.7)],
)
@pytest.mark.parametrize("side", [1, -1])
def test_each_interval_ends_where_it_should(measure, se, side):
    edge = side * z_of(0.025) * se
    assert [assess(1, 1 + k * edge)[measure] for k in (0.999, 1.001)] == [True, False]


@pytest.mark.parametrize(
    ("difference", "margin", "outcome"),
    [
        (0.1, 1, "equivalence"),
        (1, 1, "difference"),
        (-1, 2, "trivial_difference"),
        (0.5, 1, "indeterminacy"),
    ],
)
def test_the_four_outcomes(difference, margin, outcome):
    assert assess(difference, 0, margin=margin)["correspondence"] == outcome


@pytest.mark.parametrize(
    ("pair", "sign", "magnitude", "pattern"),
    [
        ((1, 0.9), True, True, True),
        ((1, 0.1), True, False, False),
        ((1, -1), False, False, False),
        ((-1, -1), True, True, True),
        ((0, -0.1), False, True, True),
    ],
)
def test_sign_magnitude_and_significance_pattern(pair, sign, magnitude, pattern):
    found = assess(*pair, magnitude=0.9)
    assert (found["same_sign"], found["same_magnitude"]) == (sign, magnitude)
    assert found["significance_pattern"] == pattern


def test_z_values_with_c_give_what_is_free_of_units_and_without_c_no_guess():
    full, bare = assess(1.0, 0.3), {"z_o": 2.5, "z_r": 1}
    with_c, without = ask("assess", c=16 / 9, **bare), ask("assess", **bare)
    for name in ("difference_p", "o_in_ci_r", "ci_overlap", "sceptical_golden_success"):
        assert with_c[name] == pytest.approx(full[name], rel=1e-13)  # rounding
        assert without[name] is None
    assert (with_c["difference"], without["warnings"]) == (None, "c_unknown")


@pytest.mark.parametrize(
    ("effects", "margin"),
    [((0.3, 0.3), 0.3), ((0.5, -0.1), 0.9), ((0, 0), 0.1), ((-0.4, -0.2), 0.6)],
)
def test_probabilities_agree_with_a_simulation(effects, margin):
    draws, se, magnitude = 100_000, np.array([[0.12], [0.05]]), 0.25
    estimates = np.random.default_rng(3).normal(np.c_[list(effects)], se, (2, draws))
    finding = np.sign(estimates) * (np.abs(estimates / se) >= z_of(0.05))
    distance = np.abs(estimates[0] - estimates[1])
    different, equivalent = distance / 0.13 >= z_of(0.01), (margin - distance) / 0.13 >= z_of(0.02)
    events = {
        "significance_pattern": finding[0] == finding[1],
        "magnitude": np.equal(*(estimates >= magnitude)),
        "no_difference": ~different,
        "equivalence_test": equivalent,
        "equivalence": equivalent & ~different,
        "difference": different & ~equivalent,
        "trivial_difference": different & equivalent,
        "indeterminacy": ~different & ~equivalent,
    }
    options = {"margin": margin, "magnitude": magnitude, "alpha": 0.1, "alpha_correspondence": 0.02}
    chances = rm.correspondence_probability(*effects, *se.ravel(), **options)
    for name, happened in events.items():
        assert happened.mean() == simulated(getattr(chances, name), draws), name


@pytest.mark.parametrize(
    ("measure", "chance", "effects", "options"),
    [
        ("significance_pattern", "significance_pattern", (-0.3, -0.3), {"alpha": 0.01}),
        ("magnitude", "magnitude", (0.3, 0.3), {"magnitude": 0.1}),
        ("magnitude", "magnitude", (-0.3, -0.3), {"magnitude": 0.1}),  # 0.4 apart: Eq. A2 is signed
        ("equivalence", "equivalence_test", (0.3, 0.35), {"margin": 0.2}),
    ],
)
def test_the_probability_rises_through_the_target_at_the_size(measure, chance, effects, options):
    target = np.array([0.55, 0.8, 0.99, 1 - 1e-9])
    truth = {"difference": -0.05} if measure == "equivalence" else {"effect_size": effects[0]}
    se = rm.correspondence_sample_size(measure, probability=target, **truth, **options).se
    at, under = (
        getattr(rm.correspondence_probability(*effects, s, s, **options), chance)
        for s in (se, 1.001 * se)
    )
    assert_allclose(at, target, rtol=1e-12)  # the root is found to 1e-13
    assert (under < target).all()


def test_with_the_original_done_the_replication_makes_up_the_rest():
    se_r = rm.correspondence_sample_size("equivalence", margin=0.3, se_o=0.09).se
    chances = rm.correspondence_probability(0, 0, 0.09, se_r, margin=0.3)
    assert chances.equivalence_test == pytest.approx(0.8, rel=1e-12)  # as above


def test_one_sided_alpha_is_half_the_two_sided():
    question = {"measure": "significance_pattern", "effect_size": 0.3}
    one = ask("correspondence/sample-size", alternative="one_sided", alpha=0.005, **question)
    assert one["se"] == ask("correspondence/sample-size", alpha=0.01, **question)["se"]


@pytest.mark.parametrize(
    ("question", "achievable", "reason"),
    [
        ({"measure": "equivalence", "margin": 0.2, "difference": -0.2}, False, "not within"),
        ({"measure": "equivalence", "margin": 0.2, "se_o": 0.1}, False, "too imprecise"),
        ({"measure": "equivalence", "margin": 1e-6}, False, "1e12 participants"),
        ({"measure": "magnitude", "effect_size": 0.2, "magnitude": 0.2}, False, "half the time"),
        ({"measure": "magnitude", "effect_size": 0.2, "probability": 0.5}, True, "any size"),
        # The pattern's probability is never below 0.4999; with a null effect it is 0.90375.
        (
            {"measure": "significance_pattern", "effect_size": 0.2, "probability": 0.49},
            True,
            "any size",
        ),
        (
            {"measure": "significance_pattern", "effect_size": 0, "probability": 0.903},
            True,
            "any size",
        ),
        (
            {"measure": "significance_pattern", "effect_size": 0, "probability": 0.904},
            False,
            "null effect",
        ),
    ],
)
def test_a_target_met_at_no_size_or_at_any(question, achievable, reason):
    found = ask("correspondence/sample-size", **question)
    assert found["achievable"] is achievable
    assert reason in found["reason"]
    assert [found[name] for name in SIZES] == [None] * 4


@pytest.mark.parametrize("effect", [5, 1e200])
def test_a_huge_effect_needs_a_participant_in_each_group_and_is_flagged(effect):
    found = ask("correspondence/sample-size", measure="magnitude", effect_size=effect)
    assert (found["n_per_group"], found["warnings"]) == (1, "small_sample")

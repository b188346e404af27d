"""Intrinsic credibility, the sufficiently sceptical prior, and the harmonic mean's bounds."""

import numpy as np
import pytest
from hypothesis import given
from scipy.stats import norm

from replimetrics import combined_p_value, credibility
from tests.asking import ask, refusal
from tests.evidence.support import close, mp, pair, pairs

ROUTE = "credibility"


def test_the_sceptical_prior_puts_the_posterior_limit_at_zero():
    found = credibility(-0.5, 0.18)
    precision = 1 / 0.18**2 + 1 / found.sceptical_variance
    posterior_z = 0.5 / 0.18**2 / np.sqrt(precision)
    assert posterior_z == close(norm.isf(0.025), 1e-14)
    assert found.sceptical_limit == close(posterior_z * np.sqrt(found.sceptical_variance), 1e-14)


def test_at_its_threshold_an_original_just_convinces_its_own_sceptic():
    """Held's criterion is the Box test of the estimate; Matthews' compares it with the limit."""
    limits = credibility(1, 1, alternative="two_sided")
    held = norm.isf(limits.intrinsic_held_threshold / 2)
    matthews = norm.isf(limits.intrinsic_matthews_threshold / 2)
    at_held = credibility(held, 1, held, 1, alternative="two_sided")
    at_matthews = credibility(matthews, 1, alternative="two_sided")
    for p in at_held.box_p, at_held.intrinsic_held_p, at_matthews.intrinsic_matthews_p:
        assert p == close(0.05, 1e-13)  # rounding, through a quantile and back
    assert at_matthews.sceptical_limit == close(matthews, 1e-13)


@given(pairs())
def test_the_box_test_is_the_nominal_sceptical_criterion(studies):
    found = ask(ROUTE, **studies)
    assert bool(found["box_success"]) == ask("assess", **studies)["sceptical_nominal_success"]
    assert (found["box_success"] is None) == (not found["achievable"]) == bool(found["reason"])


@pytest.mark.parametrize("n", [2, 3, 10])
def test_the_bounds_are_on_the_harmonic_mean_tests_boundary(n):
    found = credibility(1, 1, n_studies=n)
    all_alike = [norm.isf(found.bound_sufficient)] * n
    one_weak = [norm.isf(found.bound_necessary)] + [1e9] * (n - 1)
    for z in all_alike, one_weak:
        assert combined_p_value(z, 1, method="harmonic_mean") == close(0.025**2, 1e-12)  # rounding


@pytest.mark.parametrize("n", [11, 12, 1000])
def test_from_eleven_studies_the_signs_are_enough(n):
    """Peer fault: ReplicationSuccess 1.3.3 gives 0.487 for 11, and NaN for more."""
    found = credibility(1, 1, n_studies=n)
    assert found.bound_necessary == found.bound_sufficient == 0.5


def test_a_negative_original_is_as_likely_to_replicate():
    """Peer fault: ReplicationSuccess 1.3.3 gives 0.079 for 0.921."""
    assert credibility(-2, 1).p_replicate == close(norm.cdf(np.sqrt(2)), 1e-15)


def test_intrinsic_p_value_far_out():
    """Peer fault: ReplicationSuccess 1.3.3 fails."""
    truth = mp.ncdf(-40 / mp.sqrt(2))
    assert credibility(40, 1).intrinsic_held_p == close(truth, 1e-12)  # z**2 times the rounding


def test_c_stands_for_a_planned_standard_error():
    by_c, by_se = (ask(ROUTE, estimate_o=2, se_o=1, **size) for size in ({"c": 4}, {"se_r": 0.5}))
    assert by_c | {"inputs": None} == by_se | {"inputs": None}
    assert refusal(ROUTE, **pair(2, 1, 1, 0.5), c=1).startswith("c: contradicts")
    assert refusal(ROUTE, estimate_o=2, se_o=1, estimate_r=1, c=1).startswith("se_r: is required")


def test_a_two_sided_success_the_other_way_is_flagged():
    found = ask(ROUTE, **pair(4, 1, -4, 1), alternative="two_sided")
    assert (found["box_success"], found["warnings"]) == (True, "success_against_sign")

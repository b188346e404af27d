"""What several sites say of their true effects, against definitions and seeded simulations."""

import numpy as np
import pytest
from scipy import stats

from replimetrics._numerics.chi_square import chi_square_tails
from replimetrics.multi import assess_replications
from tests.asking import ask, refusal
from tests.evidence.support import close, mp, pair

ROUTE = "multi/assess"
Y, SE = np.array([-0.15, -0.55, -0.3, -0.4, 0.1]), np.array([0.1, 0.13, 0.07, 0.16, 0.12])
SITES = pair(-0.7, 0.2, Y.tolist(), SE.tolist())


def test_the_limits_of_tau_bring_q_to_its_quantiles():
    found = ask(ROUTE, **SITES, alpha=0.05)
    for limit, beyond in (("tau_lower", 0.05), ("tau_upper", 0.95)):
        w = 1 / (SE**2 + found[limit] ** 2)
        q = w @ (Y - np.average(Y, weights=w)) ** 2
        assert stats.chi2.sf(q, 4) == close(beyond, 1e-11)


def test_sites_that_agree_exactly_leave_no_room_for_tau():
    found = ask(ROUTE, **pair(1, 0.3, [0.5] * 3, [0.1, 0.2, 0.3]), threshold=0.5, tau_margin=9)
    assert (found["tau_lower"], found["tau_upper"], found["share_beyond"]) == (0, 0, 0)
    assert (found["q_difference_p"], found["q_equivalence_p"]) == (1, close(0, 1))


def test_the_threshold_lies_in_the_tested_direction():
    found = ask(ROUTE, **SITES, threshold=0.2)
    below = stats.norm.cdf(-0.2, found["random_estimate"], found["tau"])
    assert found["share_beyond"] == close(below, 1e-12)
    assert found["share_beyond_lower"] < below < found["share_beyond_upper"]


@pytest.mark.parametrize(
    ("x", "df", "ncp"),
    [(5, 3, 2), (0.01, 19, 240), (2000, 4, 100), (1e-20, 5, 500), (900, 999, 1e-8), (4e3, 2, 3e3)],
)
def test_each_tail_of_q_keeps_its_digits(x, df, ncp):
    """Peer faults: scipy's upper tail at 2000 is 0, and its lower one at 1e-20 an error."""
    mean, terms = mp.mpf(ncp) / 2, range(int((x * ncp) ** 0.5) + 60)
    weights = [mp.exp(-mean) * mean**j / mp.factorial(j) for j in terms]
    ends = (x / 2, mp.inf) if x > df + ncp else (0, x / 2)
    tails = (mp.gammainc(mp.mpf(df) / 2 + j, *ends, regularized=True) for j in terms)
    assert chi_square_tails(x, df, ncp)[int(x > df + ncp)] == close(mp.fdot(weights, tails), 1e-11)


@pytest.mark.parametrize("ncp", [5e5, 7e5, 1e14])
def test_the_tail_of_two_sites_is_a_normal_one_at_any_noncentrality(ncp):
    x = (ncp**0.5 - 20) ** 2
    assert chi_square_tails(x, 1, ncp)[0] == close(mp.ncdf(mp.sqrt(x) - mp.sqrt(ncp)), 1e-10)


def test_limits_and_tests_keep_their_levels():
    rng, n, tau = np.random.default_rng(1), 2000, 0.2
    se = np.append(0.2, rng.uniform(0.05, 0.15, 10))
    y = rng.normal(0.4, np.hypot(se, tau), (n, 11))
    found = assess_replications(y, se, direction="positive", threshold=0.3).true_effects

    def coverage(name, truth):
        lower, upper = getattr(found, f"{name}_lower"), getattr(found, f"{name}_upper")
        return np.mean((lower <= truth) & (truth <= upper))

    assert coverage("tau", tau) == pytest.approx(0.95, abs=0.015)  # three standard errors
    assert coverage("new_site", rng.normal(0.4, tau, n)) == pytest.approx(0.94, abs=0.02)
    assert coverage("share_beyond", stats.norm.cdf(0.5)) > 0.94

    effects = np.linspace(0, 0.5, 11)  # fixed, and of equal precision
    margin = effects[1:].std(ddof=1)
    found = assess_replications(rng.normal(effects, 0.1, (n, 11)), 0.1, tau_margin=margin)
    for p in found.true_effects.q_difference_p, found.true_effects.q_equivalence_p:
        assert np.mean(p <= 0.05) == pytest.approx(0.05, abs=0.015)


def test_a_null_value_shifts_the_tests_and_not_the_estimates():
    found = ask(ROUTE, **SITES, null_value=0.2, direction="negative")
    shifted = ask(ROUTE, **pair(-0.9, 0.2, (Y - 0.2).tolist(), SE.tolist()))
    for name in "edgington_p", "random_p", "sceptical_golden_p", "relative_effect", "p_orig":
        assert found[name] == close(shifted[name], 1e-9)
    assert found["random_upper"] == close(shifted["random_upper"] + 0.2, 1e-9)
    assert found["n_same_direction_r"] == 5
    assert refusal(ROUTE, **SITES, null_value=0.2).startswith("direction: must be positive or")


@pytest.mark.parametrize(("method", "success"), [("n_trials", False), ("stouffer", True)])
def test_the_chosen_criterion_gives_the_verdict(method, success):
    found = ask(ROUTE, **SITES, method=method)
    assert (found["p"], found["success"]) == (found[f"{method}_p"], success)
    assert ask(ROUTE, **SITES)["success"] is None

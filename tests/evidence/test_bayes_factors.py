"""The replication Bayes factor and the sceptical one."""

import numpy as np
import pytest
from scipy.stats import norm

from replimetrics import bayes_factors
from tests.asking import ask
from tests.evidence.support import close, mp, pair


def b_o(g, z_o):
    return mp.npdf(z_o) / mp.npdf(z_o, 0, mp.sqrt(1 + g))


def advocate(z_o, z_r, c, truncate):
    """The replication's likelihood, integrated over the original's posterior."""
    ends = [0 if truncate else -12, 1, 3, 6, 18]
    mass = mp.quad(lambda effect: mp.npdf(effect, z_o) * mp.npdf(z_r, effect * mp.sqrt(c)), ends)
    return mass / (mp.ncdf(z_o) if truncate else 1)


@pytest.mark.parametrize("truncate", [False, True])
@pytest.mark.parametrize(("z_o", "z_r", "c"), [(3, 2.5, 1), (3.4, 3.1, 2.7), (2.8, 1.6, 0.4)])
def test_both_factors_follow_from_their_definitions(z_o, z_r, c, truncate):
    """Peer fault: BayesRep 0.42.2 has only five or six digits unless c is 1."""
    marginal = advocate(z_o, z_r, c, truncate)

    def b_r(g):
        return mp.npdf(z_r, 0, mp.sqrt(1 + c * g)) / marginal

    g = mp.findroot(lambda g: b_r(g) - b_o(g, z_o), (0, z_o**2 - 1), solver="anderson")
    found = bayes_factors(-z_o, -z_r, c, truncate=truncate)
    expected = mp.log(b_r(0)), mp.log(b_o(g, z_o)), g, mp.log(b_o(z_o**2 - 1, z_o))
    for value, truth in zip(found, expected, strict=True):
        assert value == close(truth, 1e-11)  # the crossing is solved to 1e-13


def test_g_is_the_largest_that_qualifies_on_a_grid():
    rng = np.random.default_rng(6)
    z_o, z_r, c = rng.uniform([0, -6, -3], [6, 9, 3], (3000, 3)).T[..., None]
    c = 10**c
    g = np.maximum(z_o**2 - 1, 0) * np.linspace(0, 1, 201)
    log_b_o = norm.logpdf(z_o) - norm.logpdf(z_o, 0, np.sqrt(1 + g))
    log_b_r = norm.logpdf(z_r, 0, np.sqrt(1 + c * g)) - norm.logpdf(
        z_r, z_o * c**0.5, (1 + c) ** 0.5
    )
    largest = np.where(log_b_r <= log_b_o, g, -np.inf).max(axis=1)

    found = bayes_factors(z_o, z_r, c).sceptical_g[:, 0]
    exists = largest >= 0
    assert np.array_equal(exists, ~np.isnan(found))
    assert np.all(((largest <= found) & (found <= largest + g[:, 1]))[exists])  # one grid step


def test_overwhelming_evidence_has_a_sceptical_factor():
    """Peer fault: BayesRep 0.42.2 gives NaN."""
    found = ask("bayes-factors", **pair(4.5, 0.1, 4.2, 0.1))
    assert found["bf_sceptical"] == close(7.5e-205, 0.007)  # two digits
    assert found["bf_sceptical"] == close(b_o(found["sceptical_g"], 45), 1e-12)


def test_a_factor_too_large_for_a_number_keeps_its_logarithm():
    found = ask("bayes-factors", z_o=100, z_r=0, c=1)
    assert found["log_bf_replication"] == close(2500 + np.log(2) / 2, 1e-15)
    assert found["bf_replication"] is found["bf_sceptical"] is None
    assert found["bf_replication_success"] is found["bf_sceptical_success"] is False


def test_the_replication_paradox_is_no_success_and_is_cured_by_truncation():
    paradox = {"z_o": 2.5, "z_r": -10, "c": 5}
    plain, truncated = (ask("bayes-factors", **paradox, truncate=t) for t in (False, True))
    assert (plain["bf_replication"] < 1 / 3, plain["bf_replication_success"]) == (True, False)
    assert truncated["bf_replication"] > 1

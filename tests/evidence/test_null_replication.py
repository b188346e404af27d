"""Evidence of absence."""

import pytest
from hypothesis import given
from scipy.stats import norm, t

from replimetrics import null_replication
from replimetrics.effects import score_test
from tests.asking import ask
from tests.evidence.support import close, mp, pair, pairs

ROUTE = "null-replication"


def test_the_bayes_factor_is_a_ratio_of_marginal_likelihoods():
    found = null_replication(0.3, 0.25, -0.1, 0.125, margin=1, prior_sd=0.5)
    for y, se, bf in (0.3, 0.25, found.bf_o), (-0.1, 0.125, found.bf_r):
        marginal = mp.quad(lambda x, y=y, se=se: mp.npdf(y, x, se) * mp.npdf(x, 0, 0.5), [-4, 0, 4])
        assert bf == close(mp.npdf(y, 0, se) / marginal, 1e-13)  # rounding only
    assert found.bf_min == found.bf_o


@given(pairs())
def test_equivalence_is_both_intervals_within_the_margin(studies):
    found = ask(ROUTE, **studies, margin=4)
    limits = (found[f"{end}_{study}"] for end in ("lower", "upper") for study in "or")
    assert found["tost_success"] == (max(map(abs, limits)) <= 4)


def test_on_the_margin_the_test_has_its_level():
    found = ask(ROUTE, **pair(norm.isf(0.05) - 5, 1, 0, 1), margin=5)
    assert found["tost_p"] == close(0.05, 1e-13)
    assert found["tost_success"]


def test_two_tiny_studies_are_no_evidence_of_absence():
    found = ask(ROUTE, **pair(0.8, 1.5, -0.9, 1.5), margin=0.3)
    assert found["nonsignificance_success"]
    assert not found["tost_success"]
    assert not found["bf_success"]


@pytest.mark.parametrize(
    ("more", "warnings"),
    [({}, "prior_sd_needed"), ({"prior_sd": 2}, None), ({"effect_type": "d"}, None)],
)
def test_only_a_raw_effect_needs_its_prior(more, warnings):
    assert ask(ROUTE, **pair(0, 0.1, 0, 0.1), margin=0.3, **more)["warnings"] == warnings


def test_a_study_keeps_its_own_test_against_the_margin():
    precise = {"estimate_o": 0, "se_o": 0.001}
    by_t = ask(ROUTE, **precise, estimate_r=-0.1, se_r=1, df_r=4, margin=2)
    assert (by_t["tost_p"], by_t["tost_success"]) == (close(t.sf(1.9, 4), 1e-9), False)
    counts = {"statistic_r": "79/80 vs 79/80", "effect_type": "risk_difference", "margin": 0.04}
    z, _ = score_test(79, 80, 79, 80, -0.04)
    assert ask(ROUTE, **precise, **counts)["tost_p"] == close(norm.sf(z), 1e-9)

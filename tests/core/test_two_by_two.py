"""Exact and score tests of a two-by-two table, against scipy's distributions and optimiser."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, special, stats

from replimetrics import effects

sizes = st.integers(2, 400)
tables = st.tuples(sizes, sizes).flatmap(
    lambda n: st.tuples(st.integers(0, n[0]), st.just(n[0]), st.integers(0, n[1]), st.just(n[1]))
)


@given(sizes, sizes, st.floats(0.01, 1))
def test_an_empty_cell_has_the_z_of_fishers_mid_p(n1, n2, share):
    events = max(round(share * n2), 1)
    log_mid_p = stats.hypergeom.logpmf(0, n1 + n2, n1, events) - np.log(2)
    z = effects.z_from_empty_cell(0, n1, events, n2)
    assert special.log_ndtr(z) == pytest.approx(log_mid_p, rel=1e-9)
    assert effects.z_from_empty_cell(n1, n1, n2 - events, n2) == pytest.approx(-z)


@given(tables, st.sampled_from(["log_odds_ratio", "log_risk_ratio", "raw"]))
def test_a_corrected_estimate_keeps_the_sign_of_the_data(table, scale):
    a, n1, c, n2 = table
    estimate, _ = effects.effect_from_counts(*table, scale=scale)
    assert np.isnan(estimate) if a + c in (0, n1 + n2) else estimate * (a * n2 - c * n1) >= 0


@given(tables, st.sampled_from([("raw", -0.1), ("raw", 0.3), ("log_risk_ratio", 0.4)]))
def test_the_risks_under_the_null_are_the_likeliest(table, claim):
    (a, n1, c, n2), (scale, null) = table, claim

    def first(second):
        return second + null if scale == "raw" else second * np.exp(null)

    def deviance(second):
        risks = np.clip([first(second), second], 1e-300, 1 - 1e-16)
        return -stats.binom.logpmf([a, c], [n1, n2], risks).sum()

    bounds = (max(0, -null), min(1, 1 - null)) if scale == "raw" else (0, np.exp(-null))
    best = optimize.minimize_scalar(deviance, bounds=bounds, options={"xatol": 1e-9}).x
    found = effects.risks_under_null(a / n1, c / n2, n1 / n2, null, scale=scale)
    assert found == pytest.approx((first(best), best), abs=1e-6)  # the optimiser's own accuracy


@pytest.mark.parametrize("scale", ["raw", "log_risk_ratio"])
def test_against_no_effect_the_score_test_is_the_n_minus_one_chi_squared(scale):
    pearson = stats.chi2_contingency([[12, 48], [25, 45]], correction=False).statistic
    z, _ = effects.score_test(12, 60, 25, 70, 0, scale=scale)
    assert z == pytest.approx(-np.sqrt(pearson * 129 / 130))


@given(st.floats(-8, 8), st.floats(1, 1e4))
def test_t_from_z_is_the_inverse(z, df):
    assert effects.z_from_t(effects.t_from_z(z, df), df) == pytest.approx(z, abs=1e-7)

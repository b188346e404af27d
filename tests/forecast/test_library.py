"""The forecast in the library, against simulations of the records and against its definitions."""

import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import expit
from scipy.stats import norm, truncnorm

import replimetrics as rm
from replimetrics import design

DRAWS = 200_000
NOISE = 4 * 0.5 / DRAWS**0.5  # four standard errors of a share
OWN = 1.2, 1.5, 0.9, 0.15, 0.35


def replications(rng, parameters, z_o, c):
    a, b, kappa, sigma_0, sigma_1 = parameters
    holds = rng.random(z_o.shape) < expit(a + b * np.log(z_o / 3))
    effect = np.where(holds, rng.normal(kappa * z_o, sigma_1 * z_o), rng.normal(0, sigma_0 * z_o))
    return rng.normal(effect * np.sqrt(c))


@pytest.mark.parametrize("method", ["two_trials", "sceptical_golden", "edgington"])
def test_the_forecast_is_what_happens_to_simulated_replications(method):
    z_o, c = 2.6, 1.7
    z_r = replications(np.random.default_rng(1), OWN, np.full(DRAWS, z_o), c)
    success = rm.success(z_o, z_r, c, method=method)
    too_small = ~success & (rm.small_telescopes(z_o, z_r / c**0.5, se_o=1, se_r=c**-0.5).p < 0.05)
    shares = [np.mean(event) for event in (success, too_small, success | too_small)]
    assert_allclose(rm.forecast(z_o, c, method=method, track_record=OWN), shares, atol=NOISE)


def test_the_limits_hold_simulated_replications_with_the_callers_sign():
    z_r = -replications(np.random.default_rng(2), OWN, np.full(DRAWS, 3.1), 2)
    median, lower, upper = design.forecast_interval(-3.1, 2, track_record=OWN, conf_level=0.8)
    below = [np.mean(z_r < z) for z in (lower, median * -3.1 * 2**0.5, upper)]
    assert_allclose(below, [0.1, 0.5, 0.9], atol=NOISE)


def test_the_trials_record_is_bayes_rule_on_its_signal_to_noise():
    """The mixture of van Zwet, Schwab and Senn (2021), integrated on a grid."""
    signal = np.linspace(-40, 40, 8001)
    prior = norm.pdf(signal[:, None], scale=[0.61, 1.42, 2.16, 5.64]) @ [0.32, 0.31, 0.30, 0.07]
    power = np.average(
        norm.sf(norm.isf(0.025) - 2 * signal), weights=prior * norm.pdf(2.3 - signal)
    )
    found = rm.forecast(2.3, 4, method="significance", track_record="clinical_trials")
    assert found.success == pytest.approx(power, rel=1e-10)


def test_a_design_prior_is_a_record_of_one_component():
    always = 1000, 0, 0.75, 0, 1 / 2.8
    expected = rm.power(2.8, [0.5, 3], design_prior="predictive", shrinkage=0.25)
    assert_allclose(rm.forecast(2.8, [0.5, 3], track_record=always).success, expected, rtol=1e-12)


@pytest.mark.parametrize("record", ["social_science", "clinical_trials"])
@pytest.mark.parametrize("method", ["two_trials", "sceptical_controlled", "stouffer"])
def test_a_clear_answer_stays_likely_from_the_conclusive_size_on(method, record):
    z_o, options = np.array([2.1, 3, 5]), {"method": method, "track_record": record}
    c = design.conclusive_size(z_o, 0.9, **options)
    chances = rm.forecast(z_o, c * np.array([[0.99], [1], [1.5], [100]]), **options).conclusive
    is_sized = c > 0
    assert is_sized[:2].all()
    assert_allclose(chances[1, is_sized], 0.9, rtol=1e-9)
    assert (chances[0, is_sized] < 0.9).all()
    assert (chances[2:, is_sized] > 0.9).all()


def test_there_is_no_forecast_outside_the_record():
    assert_array_equal(np.isnan(rm.forecast([1.64, 1.645, -3, 1e6], 1).success), [1, 0, 0, 0])
    assert rm.forecast(1e6, 1, track_record="clinical_trials").success == 1
    assert np.isnan(rm.forecast(3, 1, direction="negative")).all()
    assert np.isnan(design.forecast_interval(1, 1)).all()
    assert np.isnan(design.conclusive_size(1))
    for record in ("psychology", [1, 2, 3]):
        with pytest.raises(ValueError, match="five parameters"):
            rm.forecast(3, 1, track_record=record)


def test_each_scenario_has_the_size_of_its_own_question():
    z_o = np.array([2.6, -3.4])
    found = design.scenario_sizes(z_o, 0.85, heterogeneity=0.2)
    c, shrinkage = (dict(zip(design.SCENARIOS, x, strict=True)) for x in found[:2])
    kept = {name: np.abs(z_o) * (1 - share) for name, share in shrinkage.items()}
    for name in set(design.SCENARIOS) - {"uncertain"}:
        assert_allclose(c[name], rm.sample_size(z_o, 0.85, shrinkage=shrinkage[name]), rtol=1e-9)
    uncertain = rm.sample_size(z_o, 0.85, design_prior="predictive", heterogeneity=0.2)
    assert_allclose(c["uncertain"], uncertain)
    assert_allclose(c["conclusive"], design.conclusive_size(z_o, 0.85))
    telescopes = rm.small_telescopes(1, 1, se_o=1, se_r=1, power=0.85)
    assert_allclose(c["small_telescopes"], telescopes.c_required)
    assert_allclose(kept["safeguard"], norm.interval(0.6, np.abs(z_o))[0])
    published = truncnorm(norm.isf(0.025) - kept["selected"], np.inf, kept["selected"])
    assert_allclose(published.median(), np.abs(z_o))


def test_the_fit_recovers_known_parameters():
    rng = np.random.default_rng(3)
    z_o, c, sign = rng.uniform(1.7, 7, 4000), rng.uniform(1, 8, 4000), rng.choice([-1, 1], 4000)
    z_r = replications(rng, OWN, z_o, c)
    fit = design.fit_track_record(sign * z_o, sign * z_r, c, clusters=np.arange(4000) % 2)
    # About four standard errors of each.
    assert (np.abs(np.subtract(fit.parameters, OWN)) < [0.25, 0.6, 0.03, 0.04, 0.03]).all()
    assert fit.brier < min(fit.brier_built_in, fit.brier_constant)


def test_a_cluster_counts_once_and_an_unusable_pair_not_at_all():
    rng = np.random.default_rng(4)
    z_o = rng.uniform(2, 6, 60)
    z_r, papers = replications(rng, OWN, z_o, 3), np.arange(60) // 20
    plain = design.fit_track_record(z_o, z_r, 3, clusters=papers)
    rows = np.r_[:60, :20, :20]
    padded = design.fit_track_record(
        [*z_o[rows], 1, 3], [*z_r[rows], 9, np.nan], 3, clusters=[*papers[rows], 7, 8]
    )
    assert (padded.n, padded.n_clusters) == (100, 3)
    assert_allclose([*padded.parameters, *padded[3:]], [*plain.parameters, *plain[3:]], atol=1e-3)
    with pytest.raises(ValueError, match="needs 20 complete pairs"):
        design.fit_track_record(z_o[:19], z_r[:19], 3)


def test_importing_the_library_leaves_the_optimiser_alone():
    code = "import sys, replimetrics; sys.exit('scipy.optimize' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0

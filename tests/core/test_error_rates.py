"""Type-I error and project power, against simulations that use only the verdict."""

import numpy as np
import pytest
from scipy.stats import norm

import replimetrics as rm
from tests.core import exact
from tests.core.support import TWO_SIDED, every_form, every_method, simulated, z_of

INEXACT = ("significance", "sceptical_nominal", "sceptical_golden")
EXACT = [method for method in rm.METHODS if method not in INEXACT]


def draw(draws, mean_o=0.0, mean_r=0.0):
    return np.random.default_rng(2022).normal([[mean_o], [mean_r]], 1, (2, draws))


@pytest.mark.parametrize("method", EXACT)
@pytest.mark.parametrize("c", [0.1, 1, 10])
def test_two_null_studies_succeed_with_probability_alpha_squared(method, c):
    # Importance sampling: drawn nearer to success and weighted back to the null, these few pairs
    # pin a rate of 1 in 1,600 to about 2%.
    draws, alpha = 100_000, np.array([[0.025], [0.1]])
    z = 1.5 + 1.3 * draw(draws)
    weight = (norm.pdf(z) / norm.pdf(z, 1.5, 1.3)).prod(axis=0)
    hits = weight * rm.success(*z, c, method=method, alpha=alpha, direction="positive")
    rate, se, nominal = hits.mean(axis=1), hits.std(axis=1) / np.sqrt(draws), alpha.ravel() ** 2
    assert (se < 0.03 * nominal).all()
    assert (np.abs(rate - nominal) < 4 * se).all()


@every_form
def test_overall_error_agrees_with_a_simulation(method, alternative):
    options = {"method": method, "alternative": alternative, "alpha": 0.2}
    direction = "positive" if alternative == "one_sided" else "original"
    share = rm.success(*draw(100_000), 0.5, direction=direction, **options).mean()
    assert share == simulated(rm.type1_error(0.5, **options).overall, 100_000)


def test_taking_the_direction_from_the_original_doubles_the_overall_error():
    share = rm.success(*draw(100_000), 2, alpha=0.1, direction="original").mean()
    assert share == simulated(2 * 0.1**2, 100_000)


@pytest.mark.parametrize("method", EXACT)
def test_the_integral_gives_alpha_squared_at_any_c_and_alpha(method):
    c, alpha = np.geomspace(1e-12, 1e12, 13), np.array([[1e-12], [0.025], [0.49]])
    for alternative in ["one_sided", "two_sided"] if method in TWO_SIDED else ["one_sided"]:
        error = rm.type1_error(c, method=method, alpha=alpha, alternative=alternative).overall
        # The quadrature is at its worst, 1e-8, where a tiny c makes the integrand nearly a step.
        np.testing.assert_allclose(error / alpha**2, 1, rtol=1e-7)


@pytest.mark.parametrize("c", [1e-6, 0.5, 3, 100])
def test_the_integral_gives_the_null_distribution_at_the_nominal_level(c):
    truth = float(exact.null_tail(z_of(0.025) ** 2, c) / 4)
    error = rm.type1_error(c, method="sceptical_nominal").overall
    assert error == pytest.approx(truth, rel=1e-7, abs=0)  # the quadrature's, as above


@every_form
def test_partial_bound_is_reached_when_the_other_study_is_overwhelming(method, alternative):
    options = {"method": method, "alternative": alternative}
    direction = "positive" if alternative == "one_sided" else "original"
    null = z_of((np.arange(5000) + 0.5) / 5000)
    rates = [
        rm.success(*z, 2, direction=direction, **options).mean() for z in [(null, 1e6), (1e6, null)]
    ]
    bound = rm.type1_error(2, **options).partial_bound
    assert max(rates) == pytest.approx(bound, abs=1 / 5000)  # the grid's step


@every_method
@pytest.mark.parametrize(
    ("c", "power_o", "effect_ratio", "significant_only"),
    [(2, 0.8, 1, False), (0.4, 0.4, 0.5, True), (1e8, 0.3, 0.7, False), (1e-8, 0.9, -1, False)],
)
def test_project_power_agrees_with_a_simulation(method, c, power_o, effect_ratio, significant_only):
    mean_o = z_of(0.025) + norm.ppf(power_o)
    z_o, z_r = draw(40_000, mean_o, effect_ratio * mean_o * np.sqrt(c))
    counted = z_o >= (z_of(0.025) if significant_only else -np.inf)
    share = (counted & rm.success(z_o, z_r, c, method=method, direction="positive")).mean()
    design = {"effect_ratio": effect_ratio, "require_significant_o": significant_only}
    assert share == simulated(rm.project_power(c, power_o=power_o, method=method, **design), 40_000)


def test_project_power_of_a_meta_analysis_is_that_of_one_pooled_study():
    c, mean_o = np.geomspace(1e-12, 1e12, 25), z_of(0.025) + norm.ppf(0.4)
    truth = norm.cdf(mean_o * (1 + c / 2) / np.sqrt(1 + c) - z_of(0.025**2))
    power = rm.project_power(c, power_o=0.4, effect_ratio=0.5, method="meta_analysis")
    np.testing.assert_allclose(power, truth, rtol=1e-7)  # the quadrature's, as above

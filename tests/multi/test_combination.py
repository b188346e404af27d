"""The eight combined p-values."""

import math
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

from replimetrics import combined_p_value
from replimetrics.multi._combination import COMBINATIONS
from replimetrics.multi._irwin_hall import irwin_hall_cdf, irwin_hall_quantile
from tests.evidence.support import close, mp, simulated


def exact_irwin_hall(x, n):
    """The alternating sum, in rational numbers, where cancellation does no harm."""
    x = Fraction(x)
    terms = ((-1) ** j * math.comb(n, j) * (x - j) ** n for j in range(math.floor(x) + 1))
    return float(sum(terms) / math.factorial(n))


@pytest.mark.parametrize(
    ("n", "x"),
    [(2, 1e-30), (3, 2.5), (7, 1.25), (60, 22.5), (60, 3.75), (150, 80.5), (1001, 470.25)],
)
def test_irwin_hall_is_the_exact_sum(n, x):
    # n steps, each of positive terms and one rounding.
    assert irwin_hall_cdf(np.array(x), n) == close(exact_irwin_hall(x, n), 1e-12)


@pytest.mark.parametrize("n", [2, 3, 6, 7, 30, 150])
def test_budget_spends_the_level(n):
    levels = np.array([0.025, 1e-12, 0.499, 0.025]) ** 2
    for budget, level in zip(irwin_hall_quantile(levels, n), levels, strict=True):
        assert exact_irwin_hall(budget, n) == close(level, 1e-10)  # n times the root's 1e-13


@pytest.mark.parametrize("method", COMBINATIONS)
@pytest.mark.parametrize(("n", "alpha"), [(3, 0.025), (5, 0.1)])
def test_overall_type1_error_is_alpha_squared(method, n, alpha):
    draws, se = 400_000 if alpha < 0.1 else 100_000, np.geomspace(1, 0.2, n)
    estimates = se * np.random.default_rng(n).standard_normal((draws, n))
    p = combined_p_value(estimates, se, method=method, direction="positive")
    assert np.mean(p <= alpha**2) == simulated(alpha**2, draws)


@pytest.mark.parametrize("method", ["fisher", "pearson", "stouffer"])
def test_classical_methods_agree_with_scipy(method):
    z = np.array([2.1, -0.4, 1.3, 0.8])
    expected = stats.combine_pvalues(stats.norm.sf(z), method=method).pvalue
    assert combined_p_value(z, 1, method=method) == close(expected, 1e-12)  # rounding only


def test_far_tails_keep_their_digits():
    z, se = [13, 11, 12.5], [1, 0.5, 2]
    p = [mp.ncdf(-x) for x in z]
    harmonic = mp.sqrt(9 / sum(mp.mpf(x) ** -2 for x in z))
    expected = {
        "edgington": sum(p) ** 3 / 6,
        "n_trials": max(p) ** 3,
        "fisher": mp.gammainc(3, -sum(map(mp.log, p)), mp.inf, regularized=True),
        "pearson": mp.gammainc(3, 0, -sum(mp.log1p(-x) for x in p), regularized=True),
        "stouffer": mp.ncdf(-sum(z) / mp.sqrt(3)),
        "harmonic_mean": mp.ncdf(-harmonic) / 4,
        "meta_analysis": mp.ncdf(-(13 + 22 + 6.25) / mp.sqrt(5.25)),
    }
    for method, truth in expected.items():
        found = combined_p_value(np.multiply(z, se), se, method=method)
        assert found == close(truth, 1e-11), method  # z**2 times the rounding of z


def test_harmonic_mean_has_no_p_value_against_the_direction():
    """Peer fault: ReplicationSuccess 1.3.3 gives 4e-7 for a positive effect here."""
    p = combined_p_value([-0.4, -0.3], 0.1, method="harmonic_mean", direction="positive")
    assert np.isnan(p)


def test_harmonic_mean_against_several_null_values():
    """Peer fault: given two null values, ReplicationSuccess 1.3.3 has 1 for the second."""
    shifted = np.array([0.4, 0.3]) - np.array([[0], [0.1]])
    regardless_of_signs = 4 * combined_p_value(shifted, 0.1, method="harmonic_mean")
    assert regardless_of_signs[1] == close(stats.chi2.sf(4 / (1 / 9 + 1 / 4), 1), 1e-12)  # 0.00087


@pytest.mark.parametrize("method", COMBINATIONS)
def test_one_bad_study_spoils_only_its_own_set(method):
    p = combined_p_value([[1, 2], [1, 2], [1, np.inf]], [[1, 1], [1, 0], [1, 1]], method=method)
    assert np.isnan(p).tolist() == [False, True, True]


def test_nonsense_is_an_error():
    with pytest.raises(ValueError, match="method must be one of"):
        combined_p_value([1, 2], 1, method="tippett")
    with pytest.raises(ValueError, match="at least one study"):
        combined_p_value([], [])

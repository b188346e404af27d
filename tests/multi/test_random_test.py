"""The test of the random-effects mean, and studies that bring their own z-value."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from replimetrics import p_value
from replimetrics.multi import POOLED_CRITERIA, assess_replications


def test_equal_sites_that_differ_get_the_t_test_of_their_estimates():
    sites = [0.05, 0.62, 0.3, 0.9]
    found = assess_replications([0.5, *sites], [0.2, *[0.1] * 4], pooling="random")
    t_test = stats.ttest_1samp(sites, 0)
    assert_allclose(found.random.p, t_test.pvalue / 2, rtol=1e-8)  # tau is found by a search
    assert_allclose(found.random[2:4], t_test.confidence_interval(), rtol=1e-8)
    z_r = stats.norm.isf(t_test.pvalue / 2)
    c = (0.2 * z_r / np.mean(sites)) ** 2
    for method in POOLED_CRITERIA:
        assert_allclose(found.verdicts[method].p, p_value(2.5, z_r, c, method=method), rtol=1e-7)


@pytest.mark.parametrize("method", POOLED_CRITERIA)
def test_sites_that_find_the_originals_effect_gain_by_their_precision(method):
    se = np.geomspace(0.2, 1e-4, 20)[:, None] * [0, 1, 1, 1] + [0.15, 0, 0, 0]
    found = assess_replications(0.5, se).verdicts[method]
    assert (np.diff(found.p) < 0).all()
    assert found.success[-1]


def test_unequal_sites_match_metafor():
    found = assess_replications([0.5, 0.05, 0.62, 0.3, 0.9], [0.2, 0.08, 0.2, 0.1, 0.35])
    # metafor 3.8-1, rma(test = "adhoc"): se, ci.lb, ci.ub and pval / 2, to ten digits
    assert_allclose(found.random[1:], [0.1705244891, -0.1678437417, 0.9175263188, 0.05768473155])


def test_the_standard_error_is_the_larger_of_the_usual_one_and_that_of_the_spread():
    rng = np.random.default_rng(1)
    se = rng.uniform(0.05, 0.5, (200, 5))
    y = rng.normal(0.3, np.hypot(se, 0.2))
    found = assess_replications(y, se)
    w = 1 / (se[:, 1:] ** 2 + found.pooled.tau[:, None] ** 2)
    spread = np.average((y[:, 1:] - found.random.estimate[:, None]) ** 2, weights=w, axis=1) / 3
    usual = 1 / w.sum(axis=1)
    assert 20 < (spread > usual).sum() < 180
    assert_allclose(found.random.se**2, np.maximum(spread, usual), rtol=1e-10)
    assert_allclose(assess_replications(y, se, random_test="z").random.se ** 2, usual, rtol=1e-10)


@pytest.mark.parametrize("se", [(1, 1, 1), (1, 1.4, 2), (1, 2, 3)])
@pytest.mark.parametrize("tau", [2, 5])
def test_three_unlike_sites_keep_the_type_one_error(se, tau):
    n, alpha = 20_000, 0.025
    sites = np.random.default_rng(2).normal(0, np.hypot(se, tau), (n, 3))
    studies = np.c_[np.full(n, 2.8), sites], (1, *se)
    by_t, by_z = (assess_replications(*studies, random_test=test).random.p for test in "tz")
    assert (by_t <= alpha).mean() <= 1.15 * alpha
    assert (by_z <= alpha).mean() > 2 * alpha


@pytest.mark.parametrize("random_test", ["t", "z"])
def test_one_site_has_its_own_test(random_test):
    found = assess_replications([0.5, 0.3], [0.2, 0.1], random_test=random_test)
    assert found.random == found.fixed
    assert_allclose(found.random.p, stats.norm.sf(3))
    found = assess_replications([0.5, 0.3], [0.2, 0.1], random_test=random_test, z=[2.2, 1.5])
    assert_allclose([found.fixed.p, found.random.p], stats.norm.sf(1.5))
    assert_allclose(found.verdicts["sceptical_controlled"].p, p_value(2.2, 1.5, 4))


def test_own_z_values_are_combined_but_not_pooled():
    y, se = np.array([-0.5, -0.3, -0.9]), np.array([0.2, 0.1, 0.6])
    plain, found = (assess_replications(y, se, z=z) for z in (np.nan, [np.nan, np.nan, -2.4]))
    p = stats.norm.sf([2.5, 3, 2.4])
    assert_allclose(found.p, p)
    assert found.significant.all()
    assert_allclose(found.verdicts["fisher"].p, stats.combine_pvalues(p).pvalue)
    assert (found.fixed, found.random) == (plain.fixed, plain.random)

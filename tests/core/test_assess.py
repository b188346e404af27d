"""`assess` and the effect conversions, as a statistician calls them."""

from math import atanh, log, sqrt

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import replimetrics
from replimetrics import criteria, effects


def test_each_verdict_is_that_of_its_own_function():
    estimate_r = np.array([[-0.2], [0.1], [0.3]])
    result = replimetrics.assess(0.5, [0.15, 0.3], estimate_r, 0.1, alpha=0.05, weight_ratio=3)
    assert tuple(result.verdicts) == replimetrics.METHODS
    for method, verdict in result.verdicts.items():
        options = {"weight_ratio": 3} if method == "edgington_weighted" else {}
        pair = result.z_o, result.z_r, result.c
        assert_array_equal(verdict.p, replimetrics.p_value(*pair, method=method, **options))
        succeeds = replimetrics.success(*pair, method=method, alpha=0.05, **options)
        assert_array_equal(verdict.success, succeeds)


def test_a_subclass_is_judged_by_its_own_p_value():
    class Doubled(criteria.CRITERIA["fisher"]):
        name = "doubled"

        def log_p(self, z_o, z_r, c):
            return super().log_p(z_o, z_r, c) + log(2)

    verdicts = replimetrics.assess(0.5, 0.2, 0.3, 0.1, methods=["fisher", Doubled]).verdicts
    fisher = stats.combine_pvalues(stats.norm.sf([2.5, 3.0])).pvalue
    assert_allclose([verdicts["fisher"].p, verdicts["doubled"].p], [fisher, 2 * fisher])


def test_the_difference_and_the_pool_are_the_textbook_ones():
    result = replimetrics.assess(0.5, 0.4, 0.1, 0.3)
    assert result.correspondence.difference_p == pytest.approx(2 * stats.norm.sf(0.4 / 0.5))
    assert result.pooled_estimate == pytest.approx((0.5 * 9 + 0.1 * 16) / 25)
    assert result.pooled_se == pytest.approx(0.24)


def test_a_missing_study_is_neither_a_success_nor_a_failure():
    result = replimetrics.assess([0.5, np.nan, 0.5], 0.1, 0.4, [0.1, 0.1, -1])
    for verdict in result.verdicts.values():
        assert verdict.success.tolist() == [True, None, None]
    assert result.correspondence.same_sign.tolist() == [True, None, None]
    assert result.correspondence.equivalent.tolist() == [None] * 3  # there is no margin


@pytest.mark.parametrize(
    "options", [{"methods": "fisher", "weight_ratio": 3}, {"methods": []}, {"methods": "fischer"}]
)
def test_a_keyword_that_makes_no_sense_is_refused(options):
    with pytest.raises(ValueError, match="method"):
        replimetrics.assess(0.5, 0.1, 0.4, 0.1, **options)


def test_a_built_criterion_takes_no_second_level():
    with pytest.raises(ValueError, match="built"):
        replimetrics.p_value(2, 2, method=criteria.choose("fisher"), alpha=0.05)


def test_a_hazard_ratio_with_its_interval_gives_its_z():
    estimate, lower, upper = effects.to_scale([0.74, 0.58, 0.94], "hazard_ratio")
    z = estimate / effects.se_from_interval(lower, upper)
    assert z == pytest.approx(log(0.74) / (log(0.94 / 0.58) / 2 / stats.norm.ppf(0.975)))


def test_a_t_gives_the_correlation_and_the_d_of_its_data():
    x, y = np.random.default_rng(1).normal([[0.6], [0]], 1, (2, 20))
    t = stats.ttest_ind(x, y).statistic
    r = stats.pearsonr(np.repeat([1, 0], 20), np.append(x, y)).statistic
    d = (x.mean() - y.mean()) / sqrt((x.var(ddof=1) + y.var(ddof=1)) / 2)
    assert_allclose([effects.fisher_z_from_t(t, 38), effects.smd_from_t(t, 20, 20)], [atanh(r), d])
    assert effects.smd_from_t(stats.ttest_rel(x, y).statistic, 20) == pytest.approx(
        (x - y).mean() / (x - y).std(ddof=1)
    )


def test_conversions_give_nan_outside_their_range():
    results = effects.to_scale(1, "r"), effects.se_fisher_z(3), effects.z_from_p(1.5, sides=2)
    assert np.isnan([*results, effects.se_from_interval(2, 1), effects.se_smd(0.5, 0, 9)]).all()

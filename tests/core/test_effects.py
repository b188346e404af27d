"""Exact z-values against mpmath, and two groups' effects against worked examples."""

import mpmath
import numpy as np
import pytest
from scipy import stats

from replimetrics import effects


def log_two_sided(z):
    return mpmath.log(mpmath.erfc(mpmath.mpf(float(z)) / mpmath.sqrt(2)))


def log_f_tail(f, df1, df2):
    x = mpmath.mpf(df2) / (df2 + df1 * mpmath.mpf(f))
    return mpmath.log(mpmath.betainc(df2 / 2, df1 / 2, 0, x, regularized=True))


@pytest.fixture(autouse=True)
def _many_digits():
    with mpmath.workdps(60):
        yield


@pytest.mark.parametrize(
    ("t", "df"), [(1e-7, 3), (0.005, 40), (0.02, 9.4), (2.1, 8), (9, 1.5), (60, 5000), (1e6, 300)]
)
def test_the_z_of_a_t_has_its_p_value_even_where_that_underflows(t, df):
    z = effects.z_from_t(-t, df)
    assert z < 0
    assert log_two_sided(-z) == pytest.approx(log_f_tail(mpmath.mpf(t) ** 2, 1, df), rel=1e-10)


@pytest.mark.parametrize(("f", "df1", "df2"), [(5.53, 2, 82), (1.4, 1.48, 41.5), (118, 21, 2300)])
def test_the_z_of_an_f_has_its_p_value(f, df1, df2):
    z = effects.z_from_f(f, df1, df2)
    assert log_two_sided(z) == pytest.approx(log_f_tail(f, df1, df2), rel=1e-10)


@pytest.mark.parametrize(("chi2", "df"), [(4.3, 1), (12.7, 4), (274, 33), (9000, 7), (9000, 900)])
def test_the_z_of_a_chi_squared_has_its_p_value(chi2, df):
    tail = mpmath.gammainc(df / 2, chi2 / 2, regularized=True)
    assert log_two_sided(effects.z_from_chi2(chi2, df)) == pytest.approx(
        mpmath.log(tail), rel=1e-10
    )


def test_a_test_of_0_has_a_z_of_0_and_one_out_of_range_has_none():
    assert effects.z_from_t(0, 5) == effects.z_from_f(0, 2, 5) == effects.z_from_chi2(0, 3) == 0
    assert np.isnan([effects.z_from_t(2, 0), effects.z_from_f(-1, 2, 5)]).all()


def test_d_from_means_is_that_of_the_pooled_t_test():
    d, _ = effects.smd_from_means(4.2, 1.1, 18, 3.4, 1.3, 22)
    t = stats.ttest_ind_from_stats(4.2, 1.1, 18, 3.4, 1.3, 22).statistic
    assert d == pytest.approx(t * np.sqrt(1 / 18 + 1 / 22), rel=1e-12)


@pytest.mark.parametrize(
    ("scale", "estimate", "variance"),
    [
        ("log_risk_ratio", -0.6931, 0.28),
        ("log_odds_ratio", -0.7472, 0.3216),
        ("raw", -0.05, 0.0014),
    ],
)
def test_counts_give_the_effects_of_borenstein_2009_chapter_5(scale, estimate, variance):
    y, se = effects.effect_from_counts(5, 100, 10, 100, scale=scale)
    assert (y, se**2) == pytest.approx((estimate, variance), abs=5e-5)  # four decimals


def test_an_empty_cell_gets_a_half_and_a_table_without_events_has_no_effect():
    y, _ = effects.effect_from_counts([0, 0, 10], 10, [4, 0, 10], 10)
    assert y[0] == pytest.approx(np.log(0.5 * 6.5 / (10.5 * 4.5)))
    assert np.isnan(y[1:]).all()


def test_each_conversion_has_its_inverse():
    back = effects.smd_from_fisher_z(*effects.fisher_z_from_smd(-0.7, 0.2, 0.3), 0.3)
    assert back == pytest.approx((-0.7, 0.2))
    back = effects.smd_from_log_odds_ratio(*effects.log_odds_ratio_from_smd(-0.7, 0.2))
    assert back == pytest.approx((-0.7, 0.2))

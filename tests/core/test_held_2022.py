"""Held, Micheloud and Pawel (2022), The Annals of Applied Statistics 16(2): the golden level."""

import numpy as np
import pytest
from scipy.stats import norm

import replimetrics as rm
from tests.core.support import can_print_as, printed, z_of

GOLDEN, NOMINAL, TWO_TRIALS = (
    {"method": name} for name in ("sceptical_golden", "sceptical_nominal", "two_trials")
)

TABLE_1 = {  # the two-trials rule's successes, the golden level's, and the pairs they differ on
    "Psychology": ("28.8%", "30.1%", 3),
    "Experimental Economics": ("55.6%", "55.6%", 0),
    "Social Sciences": ("61.9%", "52.4%", 2),
    "Experimental Philosophy": ("74.2%", "71.0%", 1),
}
TABLE_2 = {  # c, d, p_o and the golden p-value
    "JR Schmidt, D Besner": ("2.58", "1.28", "0.028", "0.024"),
    "K Oberauer": ("0.60", "0.67", "0.0003", "0.017"),
    "BK Payne, MA Burkley, MB Stokes": ("2.65", "0.41", "0.001", "0.031"),
    "Balafoutas and Sutter (2012), Science": ("3.48", "0.52", "0.009", "0.04"),
    "Pyc and Rawson (2010), Science": ("9.18", "0.38", "0.011", "0.061"),
    "Nichols (2006)": ("9.40", "0.49", "0.015", "0.049"),
}


@pytest.mark.parametrize("project", TABLE_1)
@pytest.mark.peer
def test_table_1_success_rates(projects, project):
    pairs = projects[projects.project == project]
    both, golden = (rm.success(pairs.z_o, pairs.z_r, pairs.c, **m) for m in (TWO_TRIALS, GOLDEN))
    rate_both, rate_golden, discrepant = TABLE_1[project]
    assert both.mean() == printed(rate_both)
    assert golden.mean() == printed(rate_golden)
    assert (both != golden).sum() == discrepant


@pytest.mark.parametrize("study", TABLE_2)
@pytest.mark.peer
def test_table_2_from_the_unrounded_data(projects, study):
    pair = projects.loc[study]
    assert rm.p_value(pair.z_o, pair.z_r, pair.c, **GOLDEN) == printed(TABLE_2[study][-1])


@pytest.mark.parametrize("study", TABLE_2)
def test_table_2_from_its_own_columns(study):
    def p_value(c, d, p_o):
        return rm.p_value(z_of(p_o), d * np.sqrt(c) * z_of(p_o), c, **GOLDEN)

    *inputs, p = TABLE_2[study]
    assert can_print_as(p, p_value, *inputs)


def test_section_2_nominal_p_value_of_pyc_and_rawson():
    assert rm.p_value(z_of(0.011), z_of(0.004), 9.18, **NOMINAL) == printed("0.11")


def test_section_2_2_golden_level():
    assert rm.success_level(**GOLDEN).gamma == printed("0.062")
    assert rm.success_level(limiting_effect=0.8, **GOLDEN).alpha_equivalent == printed("0.033")


@pytest.mark.parametrize("limit", [0.5, 0.8, 1])
def test_section_2_2_a_just_significant_original_needs_the_limiting_effect(limit):
    needed = rm.threshold(z_of(0.025), 1e12, limiting_effect=limit, **GOLDEN)
    assert needed.relative_effect_limit == pytest.approx(limit, rel=1e-14)  # closed forms
    assert needed.relative_effect_min == pytest.approx(limit, rel=1e-11)  # the gap is about 1/c


def test_figure_7_equivalent_levels():
    level = rm.success_level(limiting_effect=[0.5, 1.1], **GOLDEN).alpha_equivalent
    assert level.tolist() == [printed("0.06"), printed("0.022")]


def test_sections_2_4_and_3_1_golden_beats_two_trials_below_p_of_0_006():
    z_o = z_of([0.0055, 0.0065])
    assert (rm.power(z_o, 1, **GOLDEN) > rm.power(z_o, 1, **TWO_TRIALS)).tolist() == [True, False]


def test_section_3_1_power_of_a_non_significant_original():
    z_o = z_of([0.026, 0.063])
    assert not rm.power(z_o, 1, **TWO_TRIALS).any()
    assert not rm.power(z_o, 1, **NOMINAL).any()
    assert (rm.power(z_o, 1, **GOLDEN) > 0).tolist() == [True, False]


@pytest.mark.parametrize(
    ("options", "p_o"),
    [
        (GOLDEN, [0.0245, 0.0255]),
        (NOMINAL, [0.0055, 0.0065]),
        (GOLDEN | {"shrinkage": 0.2}, [0.0175, 0.0185]),
    ],
)
def test_section_3_1_power_tends_to_one_only_below_a_p_of_0_025_0_006_and_0_018(options, p_o):
    assert rm.power(z_of(p_o), 1e9, **options).tolist() == [1, 0]
    assert np.isnan(rm.sample_size(z_of(p_o), 0.99, **options)).tolist() == [False, True]


def test_section_3_1_power_of_a_just_significant_original_tends_to_one_half():
    assert rm.power(z_of(0.025), 1e9, **GOLDEN) == printed("50%")


def test_section_3_2_overall_type1_error():
    assert rm.type1_error(1, **TWO_TRIALS).overall == printed("0.0625%")
    assert rm.type1_error(1, **GOLDEN).overall == printed("0.0515%")
    assert rm.type1_error(1, **NOMINAL).overall == printed("0.0022%")
    assert rm.type1_error(1, alpha=0.058, **GOLDEN).overall == printed("0.34%")


def test_section_3_2_golden_level_controls_the_error_above_c_of_0_85_and_below_alpha_of_0_058():
    assert (rm.type1_error([0.84, 0.85], **GOLDEN).overall < 0.025**2).tolist() == [False, True]
    alpha = np.array([0.0575, 0.0585])
    assert (rm.type1_error(1, alpha=alpha, **GOLDEN).overall < alpha**2).tolist() == [True, False]


def test_equation_11():
    alpha = np.array([1e-6, 0.005, 0.025, 0.2])
    error = rm.type1_error(1, alpha=alpha, **NOMINAL).overall
    np.testing.assert_allclose(error, norm.sf(2 * z_of(alpha)) / 2, rtol=1e-9)  # by quadrature


def test_section_3_3_project_power():
    c = np.array([0.5, 1, 2, 5, 10])
    both, golden, nominal = (
        rm.project_power(c, power_o=0.9, **m) for m in (TWO_TRIALS, GOLDEN, NOMINAL)
    )
    formula = 0.9 * norm.cdf(np.sqrt(c) * (z_of(0.025) + z_of(0.1)) - z_of(0.025))
    np.testing.assert_allclose(both, formula, rtol=1e-12)  # the integrand is a normal density
    assert both[-1] == printed("90%")
    assert (golden > both).all()
    assert (golden[2:] > 0.9).all()
    assert nominal[-1] == printed("0.8")  # "around 80%"


def test_section_3_3_project_power_with_significant_originals_only():
    c = [0.5, 2, 10]
    golden = rm.project_power(c, power_o=0.9, require_significant_o=True, **GOLDEN)
    gain = golden - rm.project_power(c, power_o=0.9, **TWO_TRIALS)
    assert gain[0] > 0.05  # "substantial" for c < 1
    assert np.abs(gain[1:]).max() < 0.01  # "barely different" for c > 1

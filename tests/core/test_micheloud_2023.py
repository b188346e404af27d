"""Micheloud, Balabdaoui and Held (2023), Statistica Neerlandica 77(4): the controlled level."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import k0
from scipy.stats import norm

import replimetrics as rm
from tests.asking import ask
from tests.core.support import can_print_as, printed, z_of

TABLE_2 = {  # p_o, p_r, power, c, c*, and the controlled p-value
    "de Clippel et al. (AER 2014)": ("0.0005", "<0.0001", "91.0%", "1.0", "0.8", "<0.0001"),
    "Kogan et al. (AER 2011)": ("<0.0001", "0.0005", "93.9%", "0.7", "0.6", "0.0002"),
    "Fudenberg et al. (AER 2012)": ("0.0003", "<0.0001", "93.9%", "1.0", "0.9", "0.0003"),
    "Dulleck et al. (AER 2011)": ("<0.0001", "0.0004", "90.8%", "0.7", "0.6", "0.0003"),
    "Friedman and Oprea (AER 2012)": ("<0.0001", "0.002", "99.6%", "0.5", "0.4", "0.0003"),
    "Bartling et al. (AER 2012)": ("0.003", "0.0006", "96.3%", "1.9", "1.7", "0.003"),
    "Kessler and Roth (AER 2012)": ("<0.0001", "0.008", "94.6%", "0.2", "0.1", "0.003"),
    "Charness and Dufwenberg (AER 2011)": ("0.005", "0.001", "89.0%", "1.6", "1.5", "0.005"),
    "Kirchler et al (AER 2012)": ("0.008", "0.005", "93.7%", "2.1", "2.1", "0.011"),
    "Fehr et al. (AER 2013)": ("0.006", "0.013", "92.3%", "1.8", "1.7", "0.015"),
    "Ambrus and Greiner (AER 2012)": ("0.027", "0.006", "93.3%", "3.2", "4.2", "0.024"),
    "Ericson and Fuster (QJE 2011)": ("0.015", "0.027", "92.3%", "2.4", "2.7", "0.032"),
    "Huck et al. (AER 2011)": ("0.0002", "0.082", "99.1%", "1.4", "1.2", "0.045"),
    "Abeler et al. (AER 2011)": ("0.023", "0.08", "90.7%", "2.7", "3.4", "0.074"),
    "Chen and Chen (AER 2011)": ("0.017", "0.28", "98.3%", "3.7", "4.1", "0.24"),
    "Ifcher and Zarghamee (AER 2011)": ("0.016", "0.53", "90.7%", "2.3", "2.6", "0.53"),
    "Duffy and Puzzello (AER 2014)": ("0.007", "0.66", "95.0%", "2.2", "2.1", "0.69"),
    "Kuziemko et al. (QJE 2014)": ("0.035", "0.92", "93.1%", "3.6", "5.3", "0.92"),
}


def power_for_significance(z_o, c):
    return rm.power(z_o, c, method="significance")


def conditional_error(p_o, power, alpha=0.025):
    """At the sample size that gives this power."""
    c = rm.sample_size(z_of(p_o), power, alpha=alpha)
    return rm.threshold(z_of(p_o), c, alpha=alpha).p_r_max


@pytest.mark.parametrize("study", TABLE_2)
@pytest.mark.peer
def test_table_2_from_the_unrounded_data(projects, study):
    pair, (_, _, power, _, c_needed, p) = projects.loc[study], TABLE_2[study]
    actual_power = power_for_significance(pair.z_o, pair.c)
    assert actual_power == printed(power)
    assert rm.sample_size(pair.z_o, actual_power) == printed(c_needed)
    assert rm.p_value(pair.z_o, pair.z_r, pair.c) == printed(p)


@pytest.mark.parametrize("study", TABLE_2)
def test_table_2_from_its_own_columns(study):
    p_o, p_r, power, c, c_needed, p = TABLE_2[study]
    assert can_print_as(power, lambda p_o, c: power_for_significance(z_of(p_o), c), p_o, c)
    assert can_print_as(c_needed, lambda p_o, power: rm.sample_size(z_of(p_o), power), p_o, power)
    assert can_print_as(p, lambda p_o, p_r, c: rm.p_value(z_of(p_o), z_of(p_r), c), p_o, p_r, c)


@pytest.mark.peer
def test_section_4_twelve_of_eighteen_studies_gain(projects):
    pairs = projects.loc[list(TABLE_2)]
    p_max = np.sqrt(rm.p_value(pairs.z_o, pairs.z_r, method="two_trials"))
    assert (rm.p_value(pairs.z_o, pairs.z_r, pairs.c) < p_max).sum() == 12
    c_needed = rm.sample_size(pairs.z_o, power_for_significance(pairs.z_o, pairs.c))
    assert (c_needed < pairs.c).sum() == 12


def test_section_2_5_the_two_trials_rule_is_the_limit_for_small_c():
    assert rm.p_value(2.1, 3, 0) == pytest.approx(norm.sf(2.1), rel=1e-13)  # rounding
    assert rm.controlled_level(0) == pytest.approx(0.025, rel=1e-13)


@pytest.mark.parametrize(("z_o", "z_r"), [(2.8, 2.1), (0.01, 0.3), (40, 0.2), (6, 9)])
def test_equation_15_the_limit_for_large_c(z_o, z_r):
    # Supporting material D: |z_o z_r| has the density 2 K_0 / pi.
    mass, _ = quad(k0, z_o * z_r, z_o * z_r + 50, epsabs=0, epsrel=1e-12)
    limit = ask("p-value", z_o=z_o, z_r=z_r, c=1)["p_limit"]
    assert limit == pytest.approx(np.sqrt(2 / np.pi * mass / 4), rel=1e-11, abs=0)  # quad's


def test_section_3_1_levels():
    assert rm.controlled_level([1, 10]).tolist() == [printed("0.065"), printed("0.14")]
    closed_form = norm.sf(z_of(2 * 0.025**2) / 2)
    assert rm.controlled_level(1) == pytest.approx(closed_form, rel=1e-13)  # rounding


@pytest.mark.parametrize(
    ("method", "bound"),
    [
        ("two_trials", "0.025"),
        ("fisher", "1.000"),
        ("stouffer", "1.000"),
        ("pearson", "0.035"),
        ("sceptical_nominal", "0.025"),
        ("sceptical_golden", "0.062"),
        ("sceptical_controlled", "0.065"),
    ],
)
def test_table_1_partial_type1_error(method, bound):
    assert rm.type1_error(1, method=method).partial_bound == printed(bound)


def test_section_3_2_two_p_values_of_half_alpha():
    z = z_of(0.0125)
    assert rm.success(z, z, np.geomspace(1e-6, 1e6, 25)).all()
    assert not rm.success(z, z, method="fisher")
    assert not rm.success(z, z, method="stouffer")
    assert rm.controlled_level(0.1) == printed("0.035")  # Pearson's bound


def test_section_3_3_project_power():
    assert rm.project_power(2, power_o=0.8, method="two_trials") == printed("78%")
    assert rm.project_power(2, power_o=0.8) == printed("87%")


def test_section_3_4_more_power_than_two_trials_below_p_of_0_01():
    z_o = z_of([0.0087, 0.0088])  # the crossing, which the paper gives to one digit
    assert (rm.power(z_o, 1) > rm.power(z_o, 1, method="two_trials")).tolist() == [True, False]


def test_section_3_4_a_smaller_sample_than_two_trials_below_p_of_0_007():
    # That holds for every power; for a given one the crossing is higher, 0.0085 at 80%.
    z_o, power = z_of([[0.007], [0.0092]]), [0.5, 0.8, 0.9, 0.99]
    smaller = rm.sample_size(z_o, power) < rm.sample_size(z_o, power, method="two_trials")
    assert smaller.tolist() == [[True] * 4, [False] * 4]


@pytest.mark.parametrize(("power", "bound"), [(0.8, "4.3%"), (0.9, "4.5%"), (0.95, "4.7%")])
def test_section_3_4_conditional_type1_error(power, bound):
    assert conditional_error(np.geomspace(1e-8, 0.1, 100), power).max() == printed(bound)
    # It passes 2.5% at p_o = 0.0085, 0.0083 and 0.0081; the paper gives 0.008 for all three.
    assert (conditional_error([0.008, 0.0086], power) > 0.025).tolist() == [True, False]


@pytest.mark.parametrize(
    ("power", "alpha_printed", "alpha_true"),
    [(0.8, 0.01, 0.013), (0.9, 0.015, 0.017), (0.95, 0.019, 0.021)],
)
def test_supporting_material_g_the_alpha_from_which_that_error_is_below_twice_alpha(
    power, alpha_printed, alpha_true
):
    # The printed values come out if p_o stops at 0.0001. The error peaks near p_o = 3e-6, and
    # over all originals a somewhat larger alpha is needed.
    for least_p_o, alpha in [(1e-4, alpha_printed), (1e-9, alpha_true)]:
        p_o, around = np.geomspace(least_p_o, 0.01, 60), alpha + np.array([[-0.001], [0.001]])
        below = conditional_error(p_o, power, around) < 2 * around
        assert below.all(axis=1).tolist() == [False, True]

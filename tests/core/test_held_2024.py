"""Held, Pawel and Micheloud (2024), Royal Society Open Science 11(8): the sum of p-values."""

import numpy as np
import pytest

import replimetrics as rm
from tests.core.support import printed, z_of

BOTH = ("edgington", "edgington_weighted")


def saving(p_o, power, method="edgington", **prior):
    """The share of the two-trials rule's sample size that is not needed."""
    ours, theirs = (
        rm.sample_size(z_of(p_o), power, method=name, **prior) for name in (method, "two_trials")
    )
    return 1 - ours / theirs


def test_sections_1_and_2_1_two_examples():
    z_o, z_r = z_of([0.026, 0.024]), z_of([0.001, 0.024])
    assert rm.success(z_o, z_r, method="two_trials").tolist() == [False, True]
    for method in BOTH:
        assert rm.success(z_o, z_r, method=method).tolist() == [True, False]
    p = rm.p_value(z_o, z_r, method="edgington")
    assert p.tolist() == [printed("0.0004"), printed("0.001")]


def test_section_1_fisher_needs_no_replication_below_p_of_0_00006():
    limits = rm.threshold(z_of([0.000055, 0.000065]), method="fisher")
    assert (limits.p_r_max == 1).tolist() == [True, False]


@pytest.mark.parametrize(
    ("method", "p_o_max", "p_r_max"),
    [("edgington", "0.035", "0.035"), ("edgington_weighted", "0.050", "0.025")],
)
def test_box_1_budgets(method, p_o_max, p_r_max):
    level = rm.success_level(method=method)
    assert (level.p_o_max, level.p_r_max) == (printed(p_o_max), printed(p_r_max))


def test_section_2_2_replication_of_kuziemko():
    assert rm.threshold(z_of(0.035), method="edgington_weighted").p_r_max == printed("0.0075")


@pytest.mark.parametrize(
    ("method", "errors"),
    [
        ("edgington", ["3.4%", "3.53%"]),
        ("edgington_weighted", ["2.45%", "2.495%"]),
        ("fisher", ["5.8%", "58.1%"]),
        ("meta_analysis", ["7.0%", "19.9%"]),
    ],
)
def test_section_3_1_conditional_type1_error(method, errors):
    error = rm.type1_error(1, z_of([0.001, 0.0001]), method=method).conditional
    assert error.tolist() == [printed(figure) for figure in errors]


@pytest.mark.parametrize("effect_ratio", [1, 0.5])
@pytest.mark.parametrize(
    ("method", "limits"),
    [
        ("two_trials", ["80%", "40%"]),
        ("edgington", ["84%", "46%"]),
        ("edgington_weighted", ["87.6%", "52.5%"]),
        # Appendix B states this limit of 1. Its Eq. 18 and 19 start at z_o = 0, which would
        # give 99.7% and 95.6%; we integrate over the whole line.
        ("fisher", ["100.0%", "100.0%"]),
        ("meta_analysis", ["100.0%", "100.0%"]),
    ],
)
def test_section_3_2_limits_of_project_power(method, limits, effect_ratio):
    power = rm.project_power(1e6, power_o=[0.8, 0.4], effect_ratio=effect_ratio, method=method)
    assert power.tolist() == [printed(figure) for figure in limits]


@pytest.mark.peer
def test_section_4_the_two_pairs_on_which_the_sum_and_two_trials_differ(projects):
    by_sum, by_both = (
        rm.success(projects.z_o, projects.z_r, method=m) for m in ("edgington", "two_trials")
    )
    differing = projects[by_sum != by_both]
    assert differing.index.tolist() == ["JR Schmidt, D Besner", "Ambrus and Greiner (AER 2012)"]
    assert rm.success(differing.z_o, differing.z_r, method="edgington_weighted").all()


@pytest.mark.peer
def test_section_4_non_significant_replications(projects):
    def judged(function, method, pairs):
        return function(pairs.z_o, pairs.z_r, pairs.c, method=method)

    missed = projects[~judged(rm.success, "significance", projects)]
    assert judged(rm.p_value, "edgington", missed).min() == printed("0.000635")
    opposite = missed[missed.z_o * missed.z_r < 0]
    assert judged(rm.success, "fisher", opposite).sum() == 3
    assert judged(rm.success, "meta_analysis", opposite).sum() == 1


def test_equations_14_and_15_sample_size():
    p_o = np.array([0.001, 0.0103, 0.0104, 0.03])
    formula = ((z_of(np.sqrt(2) * 0.025 - p_o) + z_of(0.2)) / z_of(p_o)) ** 2
    c = rm.sample_size(z_of(p_o), 0.8, method="edgington")
    np.testing.assert_allclose(c, formula, rtol=1e-12)  # the root is found to 1e-13
    assert (saving(p_o[:3], 0.8) > 0).tolist() == [True, True, False]
    assert (saving(p_o[:3], 0.8, "edgington_weighted") < 0).all()


@pytest.mark.parametrize(("power", "most"), [(0.8, "10.6%"), (0.9, "9.2%")])
def test_section_5_saving_with_conditional_power(power, most):
    assert saving(0.00001, power) == printed(most)


@pytest.mark.parametrize(
    ("power", "most", "at"), [(0.8, "11.2%", "0.00009"), (0.9, "10.3%", "0.0002")]
)
def test_section_5_saving_with_predictive_power(power, most, at):
    p_o = np.geomspace(0.00001, 0.01, 300)
    saved = saving(p_o, power, design_prior="predictive")
    assert (saved.max(), p_o[saved.argmax()]) == (printed(most), printed(at))

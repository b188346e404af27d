"""Sizes from BUCSS 1.2.1 and MBESS 4.9.42, and the places where they, or scipy, go wrong."""

import pytest

from tests.planning import models
from tests.planning.support import ask


@pytest.mark.parametrize(
    ("original", "n", "ncp"),
    [
        # ss.power.it(3.3, N = 61), which prints the noncentrality of t
        ({"design": "independent", "t_o": 3.3, "n_o": 61}, 68, 1.903),
        # ss.power.wa(8, N = 30, levels.A = 4, effect = "factor.A")
        ({"design": "within_anova", "f_o": 8, "n_o": 30, "levels_a": 4}, 27, 13.198),
        # ss.power.spa(5, N = 80, levels.between = 4, levels.within = 3, effect = "interaction")
        (
            {"design": "split_plot", "f_o": 5, "n_o": 80, "term": "interaction"}
            | {"groups": 4, "levels_within": 3},
            19,
            15.262,
        ),
        # ss.power.reg.joint(9, N = 120, p = 6, p.joint = 3)
        (
            {"design": "regression_joint", "f_o": 9, "n_o": 120}
            | {"predictors": 6, "predictors_tested": 3},
            86,
            16.120,
        ),
    ],
)
def test_bias_correction_agrees_with_bucss(original, n, ncp):
    plan = ask("bias-corrected", **original)
    assert plan["n_per_group"] == n
    assert (plan["ncp_t"] or plan["ncp"]) == pytest.approx(ncp, abs=1e-3)  # the step of its grid


@pytest.mark.parametrize(
    ("d", "width", "assurance", "n"),
    [(0.3, 0.25, 0.9, 501), (1.4, 0.9, 0.99, 57), (0.6, 0.35, None, 263)],
)
def test_precision_agrees_with_ss_aipe_smd(d, width, assurance, n):
    plan = ask("precision", parameter="smd", effect_size=d, width=width, assurance=assurance)
    assert plan["n_per_group"] == n


@pytest.mark.parametrize(
    ("original", "n"),
    [
        # The noncentrality is 326, past the end of the grid at 100: BUCSS plans 78,815 a group.
        ({"design": "between_anova", "f_o": 120, "n_o": 2400, "levels_a": 4}, 22),
        # That of t is 0.1184, which the grid makes 0.118: BUCSS plans 14,095 pairs.
        ({"design": "paired", "t_o": 2.9, "n_o": 25, "assurance": 0.84}, 13_991),
    ],
)
def test_the_root_is_exact_where_the_grid_of_bucss_fails(original, n):
    q = {"alpha_o": 0.05, "assurance": 0.8, "alpha": 0.05} | original
    unit_ncp = models.corrected_unit_ncp(q)
    assert models.corrected_power(q, n - 1, unit_ncp) < 0.8 < models.corrected_power(q, n, unit_ncp)
    assert ask("bias-corrected", **original)["n_per_group"] == n


def test_a_corrected_effect_of_zero_is_an_answer_where_bucss_stops_with_an_error():
    plan = ask("bias-corrected", design="independent", t_o=2.3, n_o=50)
    assert (plan["achievable"], plan["ncp"], plan["effect_corrected"]) == (False, None, None)
    # In R, 1 - 2 * pt(-2.3, 48) / 0.05, to the digits that it prints.
    assert plan["max_assurance"] == pytest.approx(0.4832155, abs=5e-8)


def test_the_wrong_tail_is_zero_where_scipy_makes_it_nan():
    # scipy.special.nctdtr(200, 8.5, -1.96) is NaN.
    plan = ask("t-test", effect_size=8.5 / 201**0.5, n_per_group=201, design="paired")
    assert plan["achieved_power"] == plan["power_same_sign"] > 0.999


def test_no_effect_has_the_power_alpha():
    assert ask("t-test", effect_size=0, n_per_group=16)["achieved_power"] == pytest.approx(
        0.05, 1e-12
    )

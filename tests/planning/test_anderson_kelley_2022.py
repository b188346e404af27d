"""The worked examples of Anderson and Kelley (2022), doi:10.1037/met0000520."""

import pytest

from tests.planning.support import ask


def test_footnote_7_plans_44_a_group():
    plan = ask("t-test", effect_size=0.61, power=0.8)
    assert (plan["n_per_group"], plan["n_total"]) == (44, 88)


@pytest.mark.parametrize(
    ("d", "n", "printed", "last_digit"),
    [(0.2, 30, 0.1154, 1e-4), (0.61, 30, 0.64, 1e-2), (0.2, 44, 0.15, 1e-2)],
)
def test_goal_1_powers_count_one_tail_as_r_does(d, n, printed, last_digit):
    plan = ask("t-test", effect_size=d, n_per_group=n)
    assert plan["power_same_sign"] == pytest.approx(printed, abs=last_digit / 2)


def test_goal_1_corrected_for_bias_plans_53_participants():
    original = {"design": "within_general", "f_o": 54.14, "n_o": 200, "df_effect": 1}
    assert ask("bias-corrected", **original, assurance=0.95)["n_total"] == 53


@pytest.mark.parametrize("power_method", ["approximate", "exact"])
def test_goal_2_plans_762_a_group(power_method):
    assert ask("equivalence", margin=0.15, power_method=power_method)["n_per_group"] == 762


@pytest.mark.parametrize(
    ("margin", "sizes"),
    [
        (0.25, [275, 347]),  # printed as 346, but Eq. 2 gives 346.3
        (0.20, [429, 542]),
        (0.10, [1713, 2165]),
        (0.05, [6852, 8658]),  # printed as 8,659, but Eq. 2 gives 8,657.7
    ],
)
def test_table_2_at_80_and_90_percent_power(margin, sizes):
    plans = (
        ask("equivalence", margin=margin, power=p, power_method="approximate") for p in (0.8, 0.9)
    )
    assert [plan["n_per_group"] for plan in plans] == sizes


@pytest.mark.parametrize(("d", "n"), [(0.82, 212), (0.1, 193), (1.0, 221)])
def test_goal_3_with_80_percent_assurance(d, n):
    plan = ask("precision", parameter="smd", effect_size=d, width=0.4, assurance=0.8)
    assert plan["n_per_group"] == n


def test_goal_3_in_sequence_starts_with_four():
    assert ask("sequential-precision", parameter="slope", width=500)["pilot_n"] == 4


def test_goal_3_in_sequence_stops_at_395():
    se = (1230.7431 - 733.5191) / (2 * 1.959964)  # from the printed interval
    assert ask("sequential-precision", estimate=982.1311, se=se, n=395, width=500)["stop"]


def test_goal_4_plans_75_a_group():
    plan = ask("meta-analysis", estimates=[0.03, 0.53], n1=[28, 71], n2=[40, 118], width=0.4)
    assert plan["n_per_group"] == 75
    assert plan["pooled_estimate"] == pytest.approx(0.39, abs=5e-3)  # printed to two decimals
    assert plan["variances"] == pytest.approx([0.0607, 0.0233], abs=5e-5)  # and these to four

"""A study keeps its own test against a margin, in its own measure and unit."""

import pytest
from scipy import stats

from replimetrics import effects
from tests.asking import ask, refusal

RATIOS = {"statistic_o": "HR 0.93 (0.80, 1.08)", "statistic_r": "HR 1.04 (0.92, 1.18)"}
COUNTS = {"statistic_o": "255/300 vs 258/300", "statistic_r": "420/500 vs 425/500"}
COUNTS["effect_type"] = "risk_difference"


@pytest.mark.parametrize(("margin", "direction"), [(1.3, "negative"), (0.75, "positive")])
def test_a_margin_is_the_null_value_with_the_direction_towards_no_effect(margin, direction):
    found = ask("p-value", **RATIOS, non_inferiority_margin=margin)
    assert found["p"] == ask("p-value", **RATIOS, null_value=margin, direction=direction)["p"]
    assert found["success"]


@pytest.mark.parametrize(
    ("options", "start"),
    [
        ({"null_value": 1.2}, "non_inferiority_margin: cannot be used together"),
        ({"direction": "positive"}, "direction: contradicts"),
        ({"non_inferiority_margin": 1}, "non_inferiority_margin: is no effect"),
        ({"non_inferiority_margin": "30%"}, "non_inferiority_margin: is in per cent"),
        ({"same_direction": True}, "same_direction: contradicts the replication's own sign"),
        ({"statistic_r": "HR 1.04, one-sided p = .01"}, "statistic_r: has a one-sided p-value"),
    ],
)
def test_what_would_mislead_against_a_margin_is_refused(options, start):
    assert refusal("p-value", **RATIOS | {"non_inferiority_margin": 1.3} | options).startswith(
        start
    )


def test_a_p_value_of_non_inferiority_is_one_of_the_margin():
    pair = RATIOS | {"statistic_r": "HR 1.04, P = 0.002 for noninferiority"}
    assert ask("assess", **pair, non_inferiority_margin=1.3)["p_r"] == pytest.approx(0.002)


@pytest.mark.parametrize(("upper", "success"), [(1.29, True), (1.30, False), (1.31, False)])
def test_an_interval_is_significant_only_if_it_excludes_the_margin(upper, success):
    for lower in 0.7, 0.85:  # lopsided either way
        pair = RATIOS | {"statistic_r": f"HR 1.02 ({lower}, {upper:.2f})", "method": "significance"}
        assert ask("p-value", **pair, non_inferiority_margin=1.3)["success"] is success


@pytest.mark.parametrize(
    "replication",
    [
        {"estimate_r": 0.5, "se_r": 0.25, "df_r": 10},
        {"statistic_r": "b = 0.5, t(10) = 2"},
        {"statistic_r": "b = 0.500, df = 10, 95% CI [-0.05703, 1.05703]"},
        {"mean1_r": 3.5, "mean2_r": 3, "n1_r": 6, "n2_r": 6}
        | dict.fromkeys(("sd1_r", "sd2_r"), 0.25 * 3**0.5),
    ],
)
def test_a_t_test_keeps_its_degrees_of_freedom(replication):
    pair = {"estimate_o": 0.4, "se_o": 0.1, "effect_type": "raw", **replication}
    found = ask("assess", **pair, non_inferiority_margin=-0.25)
    assert found["p_r"] == pytest.approx(stats.t.sf(3, 10), rel=1e-4)  # the limits' five decimals
    assert found["z_r"] == pytest.approx((found["estimate_r"] + 0.25) / found["se_r"])


@pytest.mark.parametrize("events", [(420, 425), (500, 500), (0, 0), (500, 497)])
def test_counts_have_the_score_test(events):
    pair = COUNTS | {"statistic_r": "{}/500 vs {}/500".format(*events)}
    z, _ = effects.score_test(events[0], 500, events[1], 500, -0.1)
    assert ask("assess", **pair, non_inferiority_margin=-0.1)["z_r"] == pytest.approx(z)


def test_a_margin_beside_counts_is_a_proportion_or_has_its_per_cent_sign():
    assert "-10%" in refusal("p-value", **COUNTS, non_inferiority_margin=-10)
    in_per_cent = ask("p-value", **COUNTS, non_inferiority_margin="-10%")
    assert in_per_cent["p"] == ask("p-value", **COUNTS, non_inferiority_margin=-0.1)["p"]
    assert in_per_cent["inputs"]["non_inferiority_margin"] == "-10%"


@pytest.mark.parametrize("margin", [-10, "-10%"])
def test_a_replication_takes_the_originals_unit(margin):
    pair = COUNTS | {"statistic_o": "risk difference −1.0% (95% CI −6.6 to 4.6)"}
    found = ask("assess", **pair, non_inferiority_margin=margin)
    assert (found["estimate_r"], found["reported_unit"]) == (pytest.approx(-1), "per_cent")
    assert found["z_r"] == pytest.approx(effects.score_test(420, 500, 425, 500, -0.1)[0])


def test_a_difference_too_large_for_a_proportion_needs_its_unit():
    pair = COUNTS | {"statistic_o": "risk difference −1.5 (95% CI −6.6 to 3.6)"}
    assert "write it with %" in refusal("assess", **pair)


def test_a_margin_beside_a_printed_d_is_a_d():
    tests = {"statistic_o": "t(158) = 0.6, d = 0.09", "statistic_r": "t(398) = 0.8"}
    found = ask("null-replication", **tests, reported_margin=0.3)
    assert (
        found["tost_p"] == ask("null-replication", **tests, effect_type="d", margin=0.3)["tost_p"]
    )
    other = tests | {"statistic_r": "t(398) = 0.8, r = .04"}
    assert "has no one measure" in refusal("null-replication", **other, reported_margin=0.3)


def test_a_paired_study_is_not_compared_with_two_groups():
    for texts in (
        ("paired t(19) = 2.5", "t(78) = 2.2, d = 0.49"),
        ("d = 0.5, n = 80", "dz = 0.4, n = 30"),
    ):
        pair = dict(zip(("statistic_o", "statistic_r"), texts, strict=True))
        assert "which is paired" in refusal("assess", **pair)

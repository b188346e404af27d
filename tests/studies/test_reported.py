"""Results as they are reported. Expected values come from textbook formulas, worked here."""

from math import atanh, log, pi, sqrt, tanh

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.stats import norm

from replimetrics_service.errors import InvalidInput
from tests.asking import ask

Z_95 = norm.isf(0.025)
Z_OF_T = norm.isf(stats.t.sf(2.5, 24))
Z_OF_R = norm.isf(stats.t.sf(0.3 * sqrt(82 / 0.91), 82))


def assess(**cells):
    return ask("assess", **cells)


def twice(**cells):
    """One study as both original and replication."""
    return assess(**{f"{name}_{study}": value for study in "or" for name, value in cells.items()})


def refusal(function, **cells):
    with pytest.raises(InvalidInput) as caught:
        function(**cells)
    return str(caught.value)


def test_a_unicode_minus_before_a_space_keeps_its_sign():
    result = twice(statistic="t(553) = − 4.46")
    assert result["estimate_o"] == pytest.approx(-0.1885, abs=5e-5)
    assert result["p_o"] == pytest.approx(stats.t.sf(4.46, 553))
    by_size = twice(statistic="t(553) = − 4.46", se_from="size")
    assert by_size["se_o"] == pytest.approx(1 / sqrt(552))


def test_an_f_with_one_df_is_a_correlation_without_a_sign():
    result = twice(statistic="F(1, 23) = 13.71")
    assert tanh(result["estimate_o"]) == pytest.approx(0.611, abs=5e-4)
    assert result["warnings"] == "direction_assumed"


def test_a_negative_d_against_an_r_keeps_its_sign():
    d = {"effect_type_o": "d", "estimate_o": -0.2, "n_o": 100}
    result = assess(**d, effect_type_r="r", estimate_r=0.1, n_r=100)
    assert tanh(result["estimate_o"]) == pytest.approx(-0.0995, abs=5e-5)
    assert result["same_sign"] is False
    assert "scale_converted" in result["warnings"]


@pytest.mark.parametrize("n", [2, 200, 10**6])
def test_hedges_correction_does_not_overflow(n):
    df = 2 * n - 2
    result = twice(statistic=f"t({df}) = 3", effect_type="g", n1=n, n2=n)
    half = mpmath.mpf(df) / 2
    exact = float(mpmath.gamma(half) / (mpmath.sqrt(half) * mpmath.gamma(half - 0.5)))
    assert result["estimate_o"] / (3 * sqrt(2 / n)) == pytest.approx(exact, rel=1e-12)
    assert n != 200 or round(exact, 5) == 0.99811


@pytest.mark.parametrize(
    ("cells", "scale", "estimate", "se"),
    [
        ({"estimate": 0.3, "n": 84, "effect_type": "Pearson's r"}, "fisher_z", atanh(0.3), 1 / 9),
        ({"estimate": 0.09, "n": 84, "effect_type": "ηp2"}, "fisher_z", atanh(0.3), 1 / 9),
        ({"statistic": "r(82) = .30, p < .01"}, "fisher_z", atanh(0.3), atanh(0.3) / Z_OF_R),
        (
            {"estimate": 0.3, "df": 82, "effect_type": "r"},
            "fisher_z",
            atanh(0.3),
            atanh(0.3) / Z_OF_R,
        ),
        ({"estimate": 5, "se": 2, "df": 24}, "raw", 5, 5 / Z_OF_T),
        ({"statistic": "paired t(24) = 2.5"}, "smd_paired", 0.5, 0.5 / Z_OF_T),
        ({"statistic": "difference -1 (one-sided 95% CI -4 to ∞)"}, "raw", -1, 3 / norm.isf(0.05)),
        (
            {"statistic": "χ²(1, N = 1,003) = 10.03"},
            "fisher_z",
            atanh(0.1),
            atanh(0.1) / 10.03**0.5,
        ),
        ({"statistic": "z = 2.7, N = 84"}, "fisher_z", 0.3, 1 / 9),
        ({"estimate": 1, "n1": 10, "n2": 40, "effect_type": "d"}, "smd", 1, sqrt(0.135)),
        ({"statistic": "t(24) = 2.5", "effect_type": "dz"}, "smd_paired", 0.5, 0.5 / Z_OF_T),
        ({"statistic": "4 [2 to 8]", "effect_type": "OR"}, "log_odds_ratio", log(4), log(2) / Z_95),
        ({"ci_lower": -1, "ci_upper": 3, "ci_level": 90}, "raw", 1, 2 / norm.isf(0.05)),
        ({"estimate": -3, "p": 1e-57, "p_sides": "two-tailed"}, "raw", -3, 3 / norm.isf(5e-58)),
        ({"estimate": 3, "se": 1, "p": "<.001", "n": "42 couples"}, "raw", 3, 1),
    ],
)
def test_each_source_comes_to_its_estimate_and_standard_error(cells, scale, estimate, se):
    result = twice(**cells)
    assert result["scale"] == scale
    assert (result["estimate_o"], result["se_o"]) == pytest.approx((estimate, se), rel=1e-12)


def test_a_d_of_unequal_groups_becomes_their_point_biserial_r():
    # Borenstein and others (2009), Eq. 7.7: a = (n1 + n2)²/(n1 n2) = 6.25.
    d = {"effect_type_o": "d", "estimate_o": 1, "n1_o": 10, "n2_o": 40}
    result = assess(**d, effect_type_r="r", estimate_r=0.1, n_r=100)
    assert tanh(result["estimate_o"]) == pytest.approx(1 / sqrt(7.25))
    assert result["warnings"] == "scale_converted"


def test_a_test_keeps_its_p_value_when_it_is_converted():
    result = assess(statistic_o="d = 1.2, t(10) = 2.08", statistic_r="r = .3, n = 100")
    assert (result["scale"], result["p_o"]) == ("fisher_z", pytest.approx(stats.t.sf(2.08, 10)))


def test_an_eta_squared_shows_no_limit_on_the_other_side_of_no_effect():
    pair = {"estimate_o": 0.09, "n_o": 30, "estimate_r": 0.04, "n_r": 50, "same_direction": True}
    result = assess(**pair, effect_type="eta_squared")
    assert result["prediction_lower"] < 0 < result["prediction_upper"]
    assert result["reported_prediction_lower"] is None
    assert result["reported_prediction_upper"] == pytest.approx(
        tanh(result["prediction_upper"]) ** 2
    )


def test_an_odds_ratio_against_a_d_is_converted_by_the_logistic_sd():
    ratio = {"effect_type_o": "log OR", "estimate_o": 1, "se_o": 0.4}
    result = assess(**ratio, effect_type_r="d", estimate_r=0.3, se_r=0.1)
    assert result["estimate_o"] == pytest.approx(sqrt(3) / pi)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"statistic": "F(1, 19) = 4,44"}, "decimal comma"),
        ({"statistic": "t(123) = 1 0.25"}, "not one plain number"),
        ({"statistic": "t(30) = 2.5¹"}, "not one plain number"),
        ({"statistic": "t(1,455) = 4.5"}, "comma in its df"),
        ({"statistic": "F(2, 82) = 5.53"}, "several degrees of freedom at once"),
        ({"statistic": "t = 1.2, p < .05"}, "no degrees of freedom"),
        ({"estimate": 999, "n": 50, "effect_type": "d"}, "a code for a missing value"),
        ({"statistic": "SMR 84 (71 to 99)"}, "looks like a percentage"),
        ({"statistic": "estimate 0.92 (0.78 to 1.09)"}, "may be that of a ratio"),
        ({"statistic": "paired t(19) = 2.5", "effect_type": "d"}, "is of a paired study"),
        (
            {"statistic": "paired: M = 5, SD = 2, n = 9 vs M = 4, SD = 2, n = 9"},
            "their correlation",
        ),
        ({"statistic": "t = 1.97"}, "no degrees of freedom"),
        ({"statistic": "t(9) = 2, t(12) = 3"}, "more than one test"),
        ({"p": "< .001"}, "p_sides: is required"),
        ({"p": "5.81 × 10−48", "p_sides": 2}, "as in 0.03 or 2.2e-16"),
        ({"p": 0, "p_sides": 2}, "toJSON"),
        ({"p": 0.01}, "p_sides: is required"),
        ({"estimate": 0.3, "se": 0.1, "effect_type": "r"}, "or to its transform"),
        ({"estimate": 0.3, "se": 0.1, "effect_type": "Cramér's V"}, "can go as `raw`"),
        ({"estimate": 0.3, "se": "?", "ci_lower": -1, "ci_upper": 1}, "se_o: must be a number"),
        ({"estimate": 2, "ci_lower": -1, "ci_upper": 1}, "outside its confidence interval"),
    ],
)
def test_what_is_uncertain_is_refused_with_its_cause(cells, cause):
    assert cause in refusal(twice, **cells)


@pytest.mark.parametrize(
    "size",
    ["12'500", "12’500", "12k", "4e2", "12 500", "12.5", "20 and 30", "20, 30", "20 per group"],
)
def test_a_size_is_never_cut_short(size):
    assert "no single total N" in refusal(twice, statistic=f"r = .2, N = {size}")


@pytest.mark.parametrize(
    "end", ["", ".", ", p < .05", ",p=.01", "; d = 1", " students", " (women)"]
)
def test_a_size_before_other_text_is_read(end):
    assert twice(statistic=f"r = .2, N = 10,003{end}")["se_o"] == 0.01


def test_positive_intervals_without_a_type_may_be_ratios():
    cells = {"estimate_o": 0.8, "ci_lower_o": 0.7, "ci_upper_o": 0.91}
    cells |= {"estimate_r": 1.1, "ci_lower_r": 1.01, "ci_upper_r": 1.2}
    assert "may be that of a ratio" in refusal(assess, **cells)
    assert assess(**cells, effect_type="HR")["two_trials_success"] is False


def test_a_replication_that_was_never_run_is_the_cause_that_is_named():
    assert "the replication has no result" in refusal(assess, statistic_o="F(2, 82) = 5.53")


@pytest.mark.parametrize(
    ("replication", "is_negative", "warning"),
    [
        ({"statistic_r": "t(98) = 3"}, False, None),
        ({"statistic_r": "F(1, 98) = 9", "same_direction": "opposite"}, False, None),
        ({"statistic_r": "t(98) = 3", "same_direction": True}, True, "sign_overridden"),
        ({"p_r": 0.01, "p_sides": 1, "c": 2}, True, None),
    ],
)
def test_the_direction_of_a_replication_of_a_negative_effect(replication, is_negative, warning):
    result = assess(statistic_o="t(38) = -3", **replication)
    assert (result["z_r"] < 0, result["two_trials_success"]) == (is_negative, is_negative)
    assert result["warnings"] == warning


@pytest.mark.parametrize("cells", [{"statistic": "0.7 (0.5, 0.9)", "effect_type": "HR"}, {"z": -2}])
def test_a_single_answer_sent_back_gives_itself(cells):
    first = twice(**cells)
    assert assess(**first) | {"inputs": None} == first | {"inputs": None}


TOKENS = ["t", "F", "χ2", "r", "z", "(", ")", "[", "]", ",", ".", "=", " ", "−", "N", "e", *"0129"]


@given(st.text() | st.lists(st.sampled_from(TOKENS), max_size=12).map("".join), st.integers(0, 14))
def test_any_text_gives_a_result_or_an_error_that_names_its_field(noise, at):
    for text in (noise, "F(1, 38) = 6.2"[:at] + noise + "F(1, 38) = 6.2"[at:]):
        try:
            outcome = assess(statistic_o=text, z_r=2)["z_o"]
        except InvalidInput as error:
            outcome = error.faults[0].field
        assert outcome in ("statistic_o", "estimate_o", "n_o", "effect_type") or abs(outcome) <= 1e6


@given(
    st.floats(-50, 50).map(lambda t: round(t, 3)),
    st.integers(2, 999),
    st.sampled_from(
        ["t({})={}", "T ( {} ) = {}", "t({}) = {}, p < .05, d = 0.4", "t({})\xa0= {} "]
    ),
    st.sampled_from(["-", "−", "– "]),
)
def test_any_spelling_of_a_t_gives_its_correlation(t, df, form, minus):
    result = twice(statistic=form.format(df, str(t).replace("-", minus)))
    assert tanh(result["estimate_o"]) == pytest.approx(t / sqrt(t**2 + df), rel=1e-12)


@pytest.mark.parametrize(("estimate", "warns"), [(0.64, False), (0.66, True), (0.34, True)])
def test_an_estimate_more_than_15_percent_of_the_width_off_centre_is_asymmetric(estimate, warns):
    result = twice(estimate=estimate, ci_lower=0, ci_upper=1, effect_type="raw")
    assert ("ci_asymmetric" in (result["warnings"] or "")) is warns

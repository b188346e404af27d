"""One result in other words, and what stands beside it."""

import pytest
from scipy import stats

from tests.asking import ask, refusal


def judge(original, replication, **more):
    fields = {"statistic_o": original, "statistic_r": replication, "method": "significance"}
    return ask("p-value", **fields | more)


def two_sided_p(text=None, **fields):
    return ask("read", **fields | ({"statistic": text} if text else {}))["p_two_sided"]


def test_counts_yield_to_their_own_exact_p():
    exact = stats.fisher_exact([[9, 11], [3, 17]]).pvalue
    assert two_sided_p("9/20 vs 3/20") < 0.05
    assert two_sided_p(f"9/20 vs 3/20, p = {exact:.4f}") == pytest.approx(exact, abs=1e-4)


@pytest.mark.parametrize("result", ["b = 0.41, SE = 0.20", "b = 0.41, t = 2.05"])
@pytest.mark.parametrize("word", ["n.s.", "p > .05"])
def test_a_formula_does_not_make_significant_what_its_study_calls_not_so(result, word):
    assert judge("b = 0.5, SE = 0.15", result)["success"] is True
    assert judge("b = 0.5, SE = 0.15", f"{result}, {word}")["success"] is False


@pytest.mark.parametrize("form", ["t({df:.1f}) = {t:.2f}, p = {p:.3f}", "p = {p:.3f}"])
def test_welchs_test_does_not_contradict_its_means(form):
    t, p = stats.ttest_ind_from_stats(10.9, 1.4, 78, 9.4, 3.0, 11, equal_var=False)
    means = "M = 10.9, SD = 1.4, n = 78 vs M = 9.4, SD = 3.0, n = 11"
    answer = ask("read", statistic=f"{means}, {form.format(t=t, p=p, df=10.6)}")
    assert "sources_disagree" not in (answer["warnings"] or "")
    assert answer["p_two_sided"] == pytest.approx(p, abs=1e-3)


@pytest.mark.parametrize(
    ("original", "replication", "verdict"),
    [
        ("M = 5.1 vs M = 4.2, F(1, 44) = 8", "M = 5.3 vs M = 4.4, F(1, 90) = 7", True),
        ("M = 5.1 vs M = 4.2, F(1, 44) = 8", "M = 4.4 vs M = 5.3, F(1, 90) = 7", False),
        ("t(44) = 2.8", "condition 1 vs 2: F(1, 90) = 7", None),
        ("M = 5.1 vs M = 4.2, t(44) = 2.8", "M = 4.4 vs M = 5.3, t(90) = 2.6", None),
        ("41% vs 23%, z = 2.7", "23% vs 36%, z = 2.9", None),
        ("41% vs 23%, z = 2.7", "36% vs 23%, z = 2.9", True),
        ("t(44) = 2.8", "t(90) = 2.6, 95% CI [-1.8, -0.2]", None),
        ("t(44) = 2.8", "t(90) = 2.6, in the opposite direction", None),
        ("t(44) = 2.8", "t(90) = -2.6, in the opposite direction", False),
        ("absolute risk reduction 9% (3 to 15)", "absolute risk increase 8% (2 to 14)", None),
        ("absolute risk reduction 9% (3 to 15)", "ARR 8% (2 to 14)", True),
        ("mean increase 4.0 (1 to 7)", "mean decrease 3.0 (1 to 5)", None),
        ("estimate = 1.55, SE = 0.2", "estimate = 0.72, SE = 0.1", None),
        ("r = .45, n = 60", "t(48) = 3.02, r = .40, 50 pairs", True),
    ],
)
def test_what_stands_beside_a_result_settles_its_direction_or_opens_it(
    original, replication, verdict
):
    assert judge(original, replication)["success"] is verdict


@pytest.mark.parametrize("counts", ["140/500 vs 100/500", "100/500 vs 140/500"])
def test_a_reduction_beside_counts_asks_for_the_direction(counts):
    studies = "absolute risk reduction 9% (3 to 15)", counts
    answer = judge(*studies, effect_type="risk_difference")
    assert (answer["success"], answer["warnings"]) == (None, "direction_assumed")
    assert judge(*studies, effect_type="risk_difference", same_direction=True)["success"] is True


def test_the_same_direction_leaves_a_one_sided_bound_settled():
    assert judge("z = 3", "p > .05, one-tailed", same_direction=True)["success"] is False


@pytest.mark.parametrize(("p", "verdict"), [(0.02, True), (0.38, False)])
def test_a_p_in_its_field_settles_a_plus_minus(p, verdict):
    means = "7.1 ± 0.8 (n = 8) vs 6.2 ± 0.6 (n = 8)"
    assert judge("d = 1, SE = 0.3", means, p_r=p, p_sides=2)["success"] is verdict


@pytest.mark.parametrize("name", ["dof", "ddf", "DenDF", "ν"])
def test_other_names_of_the_degrees_of_freedom(name):
    assert two_sided_p(f"b = 0.33, SE = 0.15, {name} = 7") == pytest.approx(2 * stats.t.sf(2.2, 7))


def test_degrees_of_freedom_count_on_the_scale_of_correlations():
    found = two_sided_p(estimate=0.33, se=0.15, df=7, effect_type="fisher_z")
    assert found == pytest.approx(2 * stats.t.sf(2.2, 7))
    found = two_sided_p(estimate=0.2, n=20, df=12, effect_type="eta_squared")
    assert found == pytest.approx(stats.f.sf(12 * 0.2 / 0.8, 1, 12))


@pytest.mark.parametrize("test", ["F(1, 7) = 0.04", "t = 0.2, n = 9"])
def test_any_test_lends_its_degrees_of_freedom_to_that_of_a_margin(test):
    answer = judge("b = 0.5, SE = 0.2", f"b = 0.2, SE = 1.0, {test}", non_inferiority_margin=-2)
    assert answer["p"] == pytest.approx(stats.t.sf(2.2, 7))


def test_counts_give_a_risk_difference_though_a_test_stands_beside_them():
    answer = ask("read", statistic="36/100 vs 20/100, χ2(1) = 6.35", effect_type="risk_difference")
    assert answer["estimate"] == pytest.approx(0.16)


def test_a_margin_beside_a_z_and_a_d_is_a_d():
    studies = dict.fromkeys(("statistic_o", "statistic_r"), "z = 1.1, d = 0.16, N = 200")
    answer = ask("null-replication", **studies, margin=0.3)
    assert answer["tost_p"] == pytest.approx(stats.norm.sf(0.14 / (4 / 200) ** 0.5), rel=0.01)


@pytest.mark.parametrize("level", ["level 0.90", "conf = .9"])
def test_a_level_as_a_proportion(level):
    assert two_sided_p(f"OR 1.6 (1.2, 2.1); {level}") == two_sided_p("OR 1.6 (90% CI 1.2, 2.1)")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("age-adjusted r = .45, n = 22", "covariates"),
        ("r = .45, n = 22, holding income constant", "covariates"),
        ("multiple R = .45, N = 22", "covariates"),
        ("disattenuated r = .45, n = 22", "not Pearson's"),
        ("eta2_G = .05, N = 28", "generalised"),
        ("F(2, 40) = 3.4, H-F corrected", "sphericity"),
        ("d = 0.3, n = 110 patients and 140 controls", "no single total"),
        ("pre 21/50 vs post 11/50", "paired counts"),
        ("SMR 140 (40 to 360)", "percentage"),
        ("SMR 80, p = .03", "percentage"),
        ("P(X>Y) = 0.55, SE = 0.04", "one half"),
        ("OR 1.6 (1.2, 2.1), ninety percent CI", "level"),
        ("M = 999, SD = 1, n = 20 vs M = 3, SD = 1, n = 20", "missing value"),
    ],
)
def test_a_word_that_changes_the_test_is_not_passed_over(text, cause):
    assert cause in refusal("read", statistic=text)


def test_an_efficacy_in_per_cent_is_no_null_value_of_a_ratio():
    studies = dict.fromkeys(("statistic_o", "statistic_r"), "vaccine efficacy 45% (20 to 62)")
    assert "percentage" in refusal("p-value", **studies, null_value=30, direction="negative")


@pytest.mark.parametrize(("original", "is_weak"), [("p < .2", False), ("p > .2", True)])
@pytest.mark.parametrize(
    ("route", "more"),
    [
        ("p-value", {"z_r": 3, "method": "two_trials"}),
        ("assess", {"z_r": 3}),
        ("multi/assess", {"z_r": [3, 2.5]}),
    ],
)
def test_a_bound_is_called_not_significant_only_if_all_of_it_is(original, is_weak, route, more):
    answer = ask(route, statistic_o=original, same_direction=True, **more)
    assert ("original_not_significant" in answer["warnings"]) is is_weak


@pytest.mark.parametrize("text", ["t(44) = £\xad2.4", "t(44) = \xad2.4", "b = $\xad2.4, SE = 1"])
def test_a_soft_hyphen_before_a_number_is_refused(text):
    assert refusal("read", statistic=text).startswith("statistic:")
    assert refusal("assess", z_o=3, statistic_r=text).startswith("statistic_r:")

"""One source of a study's precision against another, and the direction of a result without one."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from tests.asking import ask, refusal

CONTRADICTED = {"estimate_o": 0.5, "se_o": 0.15, "estimate_r": 0.3, "se_r": 0.1}
CONTRADICTED |= {"ci_lower_r": -0.3, "ci_upper_r": 0.9, "p_r": 0.33, "p_sides": 2}
EXACT = {"statistic_o": "OR 4.0 (1.6, 10.0)", "statistic_r": "OR 18.72 (1.91, 984)"}


def warnings(route="assess", **fields):
    return set((ask(route, **fields)["warnings"] or "").split("; "))


@pytest.mark.parametrize(
    ("text", "disagrees"),
    [
        ("t(198) = 2.46, p = .015", False),
        ("t(198) = 2.46, p = .007", False),  # one-sided
        ("t(198) = 2.46, p = .01", False),
        ("t(198) = 2.46, p = .15", True),
        ("t(198) = 2.46, p = .15, Bonferroni-corrected", False),
        ("t(198) = 2.46, p < .001", True),
        ("t(198) = 2.46, n.s.", True),
        ("t(198) = 4.3, p = .00", False),
        ("F(2, 96) = 1.87, p = .004", True),
        ("t(96) = 2.54, d = -0.51", True),
        ("U = 7680, Z = −2.225, p = .026, r = .136", False),
        ("T = 45, p = .002", False),
        ("b = −0.73, SE = 0.26, t(97) = 2.81", False),
        ("b = 0.73, SE = 0.26, t(97) = −2.81", True),
        ("b = 10, SE = 1.00, t(8) = 10.0", False),  # its exact z is 4.5
        ("t(71) = 2.22, d = 0.26, 95% CI [0.01, 0.22]", False),  # that of the raw difference
        ("b = 0.52, SE = 0.07, 95% CI [0.11, 0.93]", True),
        ("b = 0.52, SE = 0.10, 95% CI [0.62, 1.02]", True),
        ("b = 0.01, SE = 0.01, z = 2.7", False),
        ("OR 1.62 (0.88 to 2.98), P < 0.001", True),
        ("HR 0.7 (0.5-0.9); P = 0.6 for interaction", False),
        ("48/200 vs 29/200; OR 0.54 (0.32 to 0.89)", True),
        ("b = 4.000, SE = 1.000, z = 3.05", False),  # a z-value 24% below the other
        ("b = 4.000, SE = 1.000, z = 2.95", True),  # and 26%
        ("b = 1.200, SE = 1.000, z = 0.72", False),  # 40%, but under 0.5
        ("r = .20, SE = .07, n = 200", False),
        ("r = .20, SE = .15, n = 200", True),  # be it that of r or of Fisher's z
    ],
)
def test_sources_disagree_only_beyond_their_rounding(text, disagrees):
    assert ("sources_disagree" in warnings("read", statistic=text)) is disagrees


def test_fragile_lists_the_criteria_that_a_contradiction_leaves_open():
    found = ask("assess", **CONTRADICTED)
    by_se, by_p = (ask("assess", **CONTRADICTED, se_from_r=source) for source in ("se", "p"))
    assert (by_se["significance_success"], by_p["significance_success"]) == (True, False)
    assert (found["significance_success"], found["significance_p"]) == (None, None)
    assert {"significance", "two_trials"} <= set(found["fragile"].split())
    assert (by_se["fragile"], by_se["warnings"]) == (None, "sources_disagree")


def test_a_contradiction_that_changes_no_verdict_leaves_it():
    found = ask("p-value", z_o=4, statistic_r="t(198) = 5.2, p = .002", method="two_trials")
    assert (found["success"], found["warnings"]) == (True, "sources_disagree")
    assert found["needs_review"]


@pytest.mark.parametrize(
    ("other", "is_significant", "source"),
    [
        ({}, True, "se"),  # z = 2.04
        ({"p_r": 0.04, "p_sides": 2}, True, "se"),
        ({"p_r": 0.06, "p_sides": 2}, False, "p"),
        ({"p_r": 0.021}, True, "se"),  # it may be one-sided
        ({"z_r": 1.9}, False, "test"),
        ({"ci_lower_r": 0.01, "ci_upper_r": 0.40}, True, "se"),
        ({"ci_lower_r": 0, "ci_upper_r": 0.39}, False, "limit"),
        ({"ci_lower_r": 0, "ci_upper_r": 0.39, "p_r": 0.048, "p_sides": 2}, True, "p"),
        ({"ci_lower_r": -0.02, "ci_upper_r": 0.39, "p_r": 0.048, "p_sides": 2}, False, "limit"),
    ],
)
def test_a_formula_yields_to_the_studys_own_word(other, is_significant, source):
    found = ask("assess", estimate_o=0.5, se_o=0.1, estimate_r=0.2, se_r=0.098, **other)
    assert (found["significance_success"], found["se_from_r"]) == (is_significant, source)
    assert found["warnings"] is None


def test_a_z_value_moves_only_as_far_as_rounding_demands():
    found = ask("read", statistic="b = 0.200, SE = 0.098, p = .06")
    assert found["p_two_sided"] == pytest.approx(0.055)


def test_a_printed_p_that_fits_one_side_is_not_taken_for_two():
    found = ask("read", statistic="b = 0.260, SE = 0.140, p = .032")
    assert found["z"] == pytest.approx(0.26 / 0.14)


def test_a_lopsided_interval_keeps_its_significance_without_a_doubt():
    found = ask("assess", **EXACT)
    assert (found["significance_success"], found["se_from_r"]) == (True, "limit")
    assert (found["fragile"], found["warnings"]) == (None, None)
    assert ask("assess", **EXACT, se_from_r="interval")["significance_success"] is False


def test_sources_are_compared_against_the_null_value():
    pair = {"estimate_o": 0, "se_o": 0.05, "estimate_r": 0, "se_r": 0.05, "methods": "significance"}
    pair |= {"ci_lower_r": -0.3, "ci_upper_r": 0.3}
    assert ask("assess", **pair)["fragile"] is None
    assert ask("assess", **pair, non_inferiority_margin=-0.2)["fragile"] == "significance"


def test_a_p_value_beside_a_margin_may_be_one_of_that_margin():
    trials = {"statistic_o": "HR 0.9 (0.8, 1.01)", "statistic_r": "HR 1.02 (0.89, 1.17), P < 0.001"}
    found = ask("p-value", **trials, non_inferiority_margin=1.3)
    assert (found["success"], found["warnings"]) == (True, None)


@pytest.mark.parametrize(
    ("route", "more"),
    [
        ("p-value", {}),
        ("bayes-factors", {}),
        ("small-telescopes", {}),
        ("credibility", {}),
        ("null-replication", {"margin": 0.78, "prior_sd": 2}),
        ("prediction-interval", {"conf_level": 0.6}),
    ],
)
def test_every_route_that_judges_a_pair_warns(route, more):
    assert {"verdict_depends_on_source", "sources_disagree"} <= warnings(
        route, **CONTRADICTED, **more
    )
    alone = {name: CONTRADICTED[name] for name in ("estimate_o", "se_o", "estimate_r", "se_r")}
    assert not {"verdict_depends_on_source", "sources_disagree"} & warnings(route, **alone, **more)


def test_a_named_source_is_required_only_with_a_suffix():
    found = ask("assess", **CONTRADICTED, se_from="p")
    assert (found["se_from_o"], found["se_from_r"]) == ("se", "p")
    assert found["z_r"] == pytest.approx(stats.norm.isf(0.165))
    assert refusal("assess", **CONTRADICTED, se_from_o="p").startswith("se_from_o: names a source")


@given(
    st.floats(1.5, 3).map(lambda t: round(t, 2)),
    st.integers(3, 60),
    st.sampled_from(
        [{}, {"effect_type": "d"}, {"effect_type": "g"}, {"effect_type": "dz"}, {"estimate_r": 4}]
    ),
)
def test_significance_is_that_of_the_typed_test(t, df, fields):
    found = ask("assess", z_o=3, statistic_r=f"t({df}) = {t:.2f}", **fields)
    assert found["significance_success"] == (stats.t.sf(t, df) <= 0.025)


def test_ratios_that_are_sent_as_differences_are_noticed():
    pair = {"estimate_o": 0.74, "se_o": 0.12, "estimate_r": 1.02, "se_r": 0.07}
    assert "may_be_ratio" in warnings(**pair)
    assert "may_be_ratio" not in warnings(**pair, effect_type="raw")
    assert "may_be_ratio" not in warnings(**pair | {"estimate_r": 0.8})


def test_an_omnibus_test_needs_the_word_that_its_pattern_is_the_same():
    tests = {"statistic_o": "F(2, 82) = 5.53", "statistic_r": "χ2(2, N = 170) = 8"}
    found = ask("assess", **tests, same_direction=True)
    assert (2 * found["p_o"], found["c"]) == pytest.approx((stats.f.sf(5.53, 2, 82), 2))
    assert "same_direction" in refusal("assess", **tests)


def test_an_unsigned_original_goes_the_named_way():
    tests = {"statistic_o": "F(1, 40) = 6.2", "statistic_r": "F(1, 120) = 5.0"}
    assert ask("assess", **tests, same_direction=True, direction="negative")["two_trials_success"]


def test_a_standardised_coefficient_is_not_compared_with_a_raw_one():
    pair = {"statistic_o": "β = 0.3, SE = 0.1", "statistic_r": "b = 2.1, SE = 0.9"}
    assert "cannot be compared" in refusal("assess", **pair)
    assert ask("assess", **pair, effect_type="raw")["scale"] == "raw"


def test_a_variance_and_two_groups_act_as_fields():
    groups = {"events1_r": 31, "n1_r": 140, "events2_r": 52, "n2_r": 138}
    found = ask("assess", estimate_o=-0.2, variance_o=0.01, **groups, effect_type="raw")
    assert (found["z_o"], found["estimate_r"]) == pytest.approx((-2, 31 / 140 - 52 / 138))


def test_a_one_sided_p_above_a_half_is_no_success_when_sent_back():
    first = ask("assess", p_o=0.575, p_r=0.99, p_sides=1, c=1)
    assert first["significance_success"] is ask("assess", **first)["significance_success"] is False

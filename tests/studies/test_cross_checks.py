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
    ],
)
def test_sources_disagree_only_beyond_their_rounding(text, disagrees):
    assert ("sources_disagree" in warnings("read", statistic=text)) is disagrees


def test_fragile_lists_the_criteria_that_another_source_changes():
    used, other = ask("assess", **EXACT), ask("assess", **EXACT, se_from_r="limit")
    assert (used["se_from_r"], other["se_from_r"]) == ("interval", "limit")
    assert (used["significance_success"], other["significance_success"]) == (False, True)
    assert {"significance", "two_trials"} <= set(used["fragile"].split())
    assert "verdict_depends_on_source" in used["warnings"]


@pytest.mark.parametrize(
    ("other", "is_fragile"),
    [
        ({"p_r": 0.05, "p_sides": 2}, False),
        ({"p_r": 0.06, "p_sides": 2}, True),
        ({"p_r": 0.06}, True),
        ({"p_r": 0.021}, False),
        ({"ci_lower_r": 0.01, "ci_upper_r": 0.40}, False),
        ({"ci_lower_r": 0, "ci_upper_r": 0.39}, True),
    ],
)
def test_a_source_has_the_benefit_of_its_rounding_but_not_at_the_null(other, is_fragile):
    pair = {"estimate_o": 0.5, "se_o": 0.1, "estimate_r": 0.2, "se_r": 0.098}
    found = ask("assess", **pair, **other, methods="significance")
    assert found["fragile"] == ("significance" if is_fragile else None)


def test_fragility_is_judged_against_the_null_value():
    trials = {"statistic_o": "HR 0.90 (0.80, 1.01)", "statistic_r": "HR 1.10 (1.00, 1.21), p = .30"}
    claim = {"direction": "negative", "methods": "significance"}
    assert ask("assess", **trials, **claim)["fragile"] is None
    assert ask("assess", **trials, **claim, null_value=1.3)["fragile"] == "significance"


@pytest.mark.parametrize(
    ("route", "more"),
    [
        ("p-value", {}),
        ("bayes-factors", {}),
        ("small-telescopes", {}),
        ("credibility", {}),
        ("null-replication", {"margin": 0.78}),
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
def test_significance_is_that_of_the_typed_test_or_the_row_warns(t, df, fields):
    found = ask("assess", z_o=3, statistic_r=f"t({df}) = {t:.2f}", **fields)
    by_test = {stats.t.sf(t + half, df) <= 0.025 for half in (-0.005, 0.005)}
    assert found["significance_success"] in by_test or "significance" in found["fragile"].split()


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


@pytest.mark.parametrize(
    "pair", [CONTRADICTED, EXACT, {"p_o": 0.575, "p_r": 0.99, "p_sides": 1, "c": 1}]
)
def test_an_answer_sent_back_keeps_its_verdicts_and_its_warnings(pair):
    first = ask("assess", **pair)
    again = ask("assess", **first)
    kept = [name for name in first if name.endswith("_success") or name.startswith("se_from")]
    assert [again[name] for name in kept] == [first[name] for name in kept]
    assert set(again["warnings"].split("; ")) == set(first["warnings"].split("; "))
    assert first["significance_success"] is (pair is CONTRADICTED)

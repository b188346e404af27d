"""From c to people and back."""

from math import ceil, log

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy.stats import norm

from replimetrics import METHODS
from replimetrics.design import recruitment
from tests.asking import ask, ask_together, refusal

HR = {"effect_type": "hazard_ratio", "statistic_o": "0.80 (0.68, 0.94)"}
D = {"effect_type": "d", "estimate_o": 0.5}
R = {"effect_type": "r", "estimate_o": 0.4, "n_o": 41}
Z_SQUARED = (norm.isf(0.025) + norm.isf(0.1)) ** 2
TEXTBOOK = {"method": "significance", "power": 0.9}

sizes, shares = st.integers(10, 400), st.floats(0.05, 0.45)
ARMS = {"allocation": st.floats(0.1, 10), "dropout": st.floats(0, 0.6)}
clusters = st.just({}) | st.fixed_dictionaries(
    {"cluster_size": st.integers(2, 60), "icc": st.floats(0, 1)}
)
SIZED_BY = [
    ("d", {}),
    ("d", {"n_o": sizes}),
    ("d", {"n1_o": sizes, "n2_o": sizes}),
    ("raw", {"sd": st.floats(0.2, 5)}),
    ("raw", {"n1_o": sizes, "n2_o": sizes}),
    ("log_odds_ratio", {"control_risk": shares}),
    ("log_risk_ratio", {"control_risk": shares}),
    ("log_hazard_ratio", {"event_probability": st.floats(0.01, 1)}),
    ("log_hazard_ratio", {"n_o": sizes}),
    ("dz", {}),
    ("fisher_z", {}),
    ("fisher_z", {"n_o": sizes}),
]


@pytest.mark.parametrize(("measure", "size"), SIZED_BY)
@settings(max_examples=15)
@given(data=st.data())
def test_a_planned_size_sent_back_has_at_least_its_power(measure, size, data):
    has_arms = measure not in ("dz", "fisher_z")
    question = {"effect_type": measure, "estimate_o": data.draw(st.sampled_from([-0.6, 0.4]))}
    question |= {
        "se_o": data.draw(st.floats(0.1, 0.18)),
        "method": data.draw(st.sampled_from(METHODS)),
    }
    optional = ARMS if has_arms else {"dropout": ARMS["dropout"]}
    question |= data.draw(st.fixed_dictionaries(size, optional=optional))
    question |= data.draw(clusters) if has_arms else {}
    target = data.draw(st.floats(0.6, 0.99))
    plan = ask("sample-size", **question, power=target)
    assume(plan["c"])
    again = ask("power", **question, n_r=plan["n_r"])
    assert again["power"] >= target - 1e-12
    assert again["n_unit"] == plan["n_unit"]
    assert plan["n1_r"] is None or plan["n1_r"] + plan["n2_r"] == plan["n_r"]


def test_an_unbalanced_original_is_not_charged_to_a_balanced_replication():
    plan = ask("sample-size", **D, n1_o=30, n2_o=150, **TEXTBOOK)
    assert plan["n1_r"] == plan["n2_r"] == ceil(Z_SQUARED * (2 + 0.5**2 / 4) / 0.5**2) == 87


def test_events_follow_schoenfeld_1983():
    events = Z_SQUARED / (2 / 3 * 1 / 3 * log(0.8) ** 2)
    plan = ask("sample-size", **HR, **TEXTBOOK, allocation=2)
    assert (plan["events_r"], plan["n_r"], plan["n_unit"]) == (ceil(events), None, None)
    people = ask("sample-size", **HR, **TEXTBOOK, allocation=2, event_probability=0.1)
    assert people["n2_r"] == ceil(events / 0.1 / 3)
    assert ask("sample-size", **HR, n_o=600)["n_unit"] == "same_as_n_o"


def test_clusters_cost_their_design_effect_and_one_more_in_each_arm():
    per_arm = 2 * Z_SQUARED * 12**2 / 4**2 * (1 + 19 * 0.05)
    plan = ask("sample-size", estimate_o=4, se_o=1.5, sd=12, cluster_size=20, icc=0.05, **TEXTBOOK)
    assert plan["clusters_r"] == 2 * (ceil(per_arm / 20) + 1) == plan["n_r"] / 20


def test_the_size_that_is_scaled_is_the_one_behind_the_standard_error():
    plan = ask("sample-size", statistic_o="t(38) = 2.5", n_o=20)
    assert plan["n_r"] == ask("sample-size", statistic_o="t(38) = 2.5")["n_r"] == 53
    assert plan["warnings"] == "n_from_df"


def test_a_size_that_does_not_fit_its_standard_error_is_pointed_out():
    assert ask("sample-size", **D, se_o=0.2, n_o=50)["warnings"] == "size_contradicts_se"
    assert ask("sample-size", **D, se_o=0.2, n_o=100)["warnings"] is None


def test_the_inputs_of_an_answer_give_that_answer_again():
    for question in (HR | {"n_o": 600}, R, D | {"n_o": 81}):
        first = ask("sample-size", **question)
        assert ask("sample-size", **first["inputs"]) == first


def test_rows_with_other_options_do_not_affect_each_other():
    rows = [HR | {"n_o": 601, "allocation": a, "dropout": f} for a in (1, 2) for f in (0, 0.1)]
    assert ask_together("sample-size", rows) == [ask("sample-size", **row) for row in rows]


def test_a_size_beyond_all_counting_is_left_out_with_a_warning():
    plan = ask("sample-size", estimate_o=3e-9, se_o=1e-9, sd=1e9)
    assert (plan["n_r"], plan["warnings"]) == (None, "size_too_large")


@pytest.mark.parametrize(
    ("route", "fields", "message"),
    [
        ("power", D | {"n_o": 80, "c": 2, "dropout": 0.1}, "dropout: describes how n_r"),
        ("power", HR | {"n_r": 600}, "n_o: is required with n_r: send n_o or event_probability"),
        ("power", R | {"n_r": 3}, "n_r: must be at least 4"),
        (
            "power",
            D | {"n_o": 80, "n_r": 40, "cluster_size": 20, "icc": 0},
            "n_r: must be at least 41",
        ),
        ("sample-size", R | {"allocation": 2}, "allocation: needs two groups"),
        ("sample-size", D | {"n_o": 80, "icc": 0.1}, "cluster_size: is required with icc"),
        ("sample-size", D | {"n_o": 80, "sd": 2}, "sd: is only for a raw difference"),
        ("sample-size", D | {"n_o": 80, "groups": 3, "allocation": 2}, "allocation: is for two"),
        ("sample-size", D | {"se_o": 0.2, "groups": 3}, "groups: has no effect"),
        ("sample-size", HR | {"dropout": 0.1}, "dropout: has no effect without a size"),
        ("sample-size/compare", {"z_o": 3, "allocation": 2}, "allocation: has no effect without"),
        (
            "sample-size",
            {"effect_type": "log_risk_ratio", "estimate_o": 1, "se_o": 0.3, "control_risk": 0.4},
            "control_risk: gives the treated group a risk",
        ),
    ],
)
def test_an_option_that_cannot_apply_is_refused_with_its_cause(route, fields, message):
    assert refusal(route, **fields).startswith(message)


def test_the_library_broadcasts_and_gives_nan_for_what_is_out_of_range():
    design = recruitment("raw", 4, 1.5, sd=[[12], [-1]], dropout=[0, 0.5, 1])
    expected = [[256, 512, np.nan], [np.nan] * 3]  # 4 sd²/se² is 256
    np.testing.assert_array_equal(design.size(1).n_r, expected)
    np.testing.assert_allclose(design.relative_size(design.total(1.7))[0, :2], 1.7, rtol=1e-14)
    with pytest.raises(ValueError, match="smd does not use sd"):
        recruitment("smd", 0.5, 0.2, sd=1)


@pytest.mark.parametrize("route", ["power", "threshold", "type1-error"])
def test_a_headline_names_the_unit_the_design_and_the_null(api, route):
    question = HR | {"n_r": 5000, "event_probability": 0.12, "explain": True}
    question |= {"null_value": 1.3, "direction": "negative"}
    headline = api.get(f"/v1/{route}", params=question).json()["headline"]
    for words in "5,000 participants", "an event in 12%", "below the null value of 1.3":
        assert words in headline

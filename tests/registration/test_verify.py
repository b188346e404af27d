"""A plan gives the verdict of p-value, and the deviations that an editor would see."""

import re

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy.stats import norm
from scipy.stats import t as student

from replimetrics.criteria import CRITERIA
from replimetrics_service.errors import InvalidInput
from replimetrics_service.stored.line import write_line
from tests.asking import ask, ask_together, refusal
from tests.report.support import report

VERDICT = "p", "log10_p", "level", "success", "p_alpha_scale", "p_limit", "relevant"
T_TEST = {"statistic_o": "t(38) = 2.5"}


def forms(s, z, n):
    """One study in each of the ways in which it can be reported."""
    se, hr = 2 / n**0.5, 2.718 ** (z * 0.1)
    yield {f"statistic{s}": f"t({n - 2}) = {z:.2f}"}
    yield {f"statistic{s}": f"F(1, {n - 2}) = {z * z:.2f}"}
    yield {f"statistic{s}": f"t({n - 2.4}) = {z:.2f}"}
    yield {f"statistic{s}": f"d = {z * se:.2f}", f"n1{s}": n // 3, f"n2{s}": n}
    yield {f"statistic{s}": f"OR = {hr:.3f}, 95% CI [{hr / 1.2:.3f}, {hr * 1.2:.3f}]"}
    yield {f"statistic{s}": f"HR {hr:.3f} ({hr / 1.2:.3f} to {hr * 1.2:.3f})"}
    yield {f"estimate{s}": z / (n + z * z) ** 0.5, f"n{s}": n, f"effect_type{s}": "r"}
    yield {f"estimate{s}": z * se, f"se{s}": se}
    yield {f"z{s}": z, f"n{s}": n}
    yield {f"statistic{s}": f"t({n - 2}) = {z:.2f}, d = {z * se:.2f}"}
    yield {f"statistic{s}": f"paired t({n - 1}) = {z:.2f}"}
    yield {f"statistic{s}": f"b = {z * se:.3f}, SE = {se:.3f}, df = 9"}
    yield {f"statistic{s}": f"{1 + z / 10:.2f} (SE 0.10)"}
    yield {f"statistic{s}": f"RD {z * 2:.1f}% ({z * 2 - 4:.1f}% to {z * 2 + 4:.1f}%)"}
    counts = {"events1": n // 2 + round(z), "n1": n, "events2": n // 2, "n2": n}
    yield {name + s: count for name, count in counts.items()} | {f"effect_type{s}": "RD"}
    yield {f"p{s}": norm.sf(z), f"p_sides{s}": 1, f"n{s}": n}
    yield {f"p{s}": 2 * norm.sf(abs(z)), f"p_sides{s}": 2, f"n{s}": n}


@st.composite
def cases(draw):
    z = st.floats(0.3, 5).flatmap(lambda size: st.sampled_from([size, -size]))
    originals = list(forms("_o", draw(z), draw(st.integers(20, 300))))
    replications = list(forms("_r", draw(z), draw(st.integers(20, 900))))
    form = draw(st.integers(0, len(originals) - 1))
    other = draw(st.just(form) | st.integers(0, len(originals) - 1))
    method = draw(st.sampled_from(list(CRITERIA)))
    options = {"method": method, "alpha": draw(st.sampled_from([0.025, 0.05, 1 / 300]))}
    for name, option in CRITERIA[method].options.items():
        options[name] = option.default * draw(st.sampled_from([1, 0.9]))
    sides = [{}, {"alternative": "two_sided"}, {"direction": "positive"}, {"direction": "negative"}]
    sides += [{"direction": "negative", "null_value": 0.5}, {"relevance_threshold": 0.1}]
    sides += [{"non_inferiority_margin": margin} for margin in (-0.1, "-10%", 1.3)]
    options |= draw(st.sampled_from(sides))
    options |= draw(st.sampled_from([{}, {}, {"effect_type": "d"}])) if form < 3 else {}
    same = draw(st.sampled_from([{}, {"same_direction": True}, {"same_direction": False}]))
    return originals[form] | options, replications[other] | same


def outcome(route, **fields):
    try:
        return ask(route, **fields)
    except InvalidInput as error:
        return error


@settings(max_examples=500)
@given(cases())
def test_a_plan_gives_the_verdict_of_p_value(case):
    planned, replication = case
    registered = outcome("registration", **planned, c=2)
    assume(isinstance(registered, dict))
    direct = outcome("p-value", **planned, **replication)
    verified = outcome("registration/verify", plan=registered["protocol"], **replication)
    if isinstance(direct, dict):
        # Only in a pair can the replication's d say what an original's bare test is read as.
        is_bare = re.fullmatch(r"[tF]\(.*\) = [-0-9.]+", planned.get("statistic_o", ""))
        assume(not (is_bare and re.search("d = ", replication.get("statistic_r", ""))))
        assert isinstance(verified, dict), verified
        assert {k: verified[k] for k in VERDICT} == {k: direct[k] for k in VERDICT}
        for code in ("original_not_significant", "direction_assumed", "may_be_ratio"):
            assert (code in str(verified["warnings"])) == (code in str(direct["warnings"]))


def test_a_registration_has_the_size_and_the_threshold_of_their_own_routes():
    fields = {**T_TEST, "effect_type": "d", "method": "edgington", "dropout": 0.1}
    registered, size = ask("registration", **fields), ask("sample-size", **fields)
    shared = size.keys() - {"inputs", "forecast", "track_record"}
    assert all(registered[name] == size[name] for name in shared)
    del fields["dropout"]
    threshold = ask("threshold", **fields, c=size["c"])
    assert registered["reported_r_min"] == threshold["reported_r_min"]
    assert registered["power"] == pytest.approx(0.8)
    assert registered["protocol"].endswith(registered["plan"])
    assert registered["plan"].isascii()


def test_a_planned_size_stands_in_for_the_power():
    registered = ask("registration", **T_TEST, n_r=80, method="two_trials")
    z = norm.isf(0.025)
    expected = ask("assess", **T_TEST, z_r=0, c=1)["z_o"] * (77 / 37) ** 0.5
    assert (registered["n_r"], registered["power"]) == (80, pytest.approx(norm.cdf(expected - z)))
    assert refusal("registration", **T_TEST, n_r=80, power=0.9).startswith("n_r: cannot be used")


def test_a_plan_that_cannot_be_met_has_no_line():
    registered = ask("registration", z_o=1, method="two_trials")
    assert (registered["achievable"], registered["plan"], registered["protocol"]) == (
        False,
        None,
        None,
    )


def test_the_power_is_that_of_the_precision_and_not_of_the_effect_found():
    plan = ask("registration", estimate_o=0.5, se_o=0.2, method="two_trials")["plan"]
    for estimate in (-0.1, 0.6):
        verified = ask("registration/verify", plan=plan, estimate_r=estimate, se_r=0.25)
        assert verified["achieved_power"] == pytest.approx(norm.cdf(0.5 / 0.25 - norm.isf(0.025)))


@pytest.mark.parametrize(
    ("replication", "deviations"),
    [
        ({"statistic_r": "t(98) = 2.2"}, None),
        ({"statistic_r": "t(88) = 2.2"}, None),  # the planned dropout
        ({"statistic_r": "t(87) = 2.2"}, "smaller_than_planned"),
        ({"statistic_r": "t(48) = 2.2"}, "smaller_than_planned; less_precise_than_planned"),
        ({"statistic_r": "d = 0.5, SE = 0.3", "n_r": 100}, "less_precise_than_planned"),
        ({"statistic_r": "r = .25, N = 120"}, "other_effect_measure"),
    ],
)
def test_deviations(replication, deviations):
    plan = ask("registration", **T_TEST, effect_type="d", n_r=100, dropout=0.1)["plan"]
    verified = ask("registration/verify", plan=plan, **replication)
    assert (verified["n_planned"], verified["deviations"]) == (100, deviations)


def test_a_deviation_or_a_weak_original_needs_review():
    plan = ask("registration", **T_TEST, n_r=100)["plan"]
    assert not ask("registration/verify", plan=plan, statistic_r="t(98) = 3")["needs_review"]
    assert ask("registration/verify", plan=plan, statistic_r="t(48) = 3")["needs_review"]
    plan = ask("registration", z_o=1.8, c=2, method="edgington")["plan"]
    weak = ask("registration/verify", plan=plan, z_r=4, c=2)
    assert (weak["warnings"], weak["needs_review"]) == ("original_not_significant", True)


@pytest.mark.parametrize("original", ["t(38) = 2.5", "t(38) = 2.5, d = 0.79", "d = 0.8, N = 40"])
@pytest.mark.parametrize("replication", ["t(98) = 0.3", "t(98) = 0.3, d = 0.06"])
def test_the_measure_of_a_margin_leads_the_reading_of_a_test(original, replication):
    margin = {"non_inferiority_margin": -0.2}
    plan = ask("registration", statistic_o=original, **margin, c=2)["plan"]
    verified = ask("registration/verify", plan=plan, statistic_r=replication)
    named = {"effect_type": "d" if "d =" in original else "r"}
    direct = ask("p-value", statistic_o=original, statistic_r=replication, **margin, **named)
    assert verified["p"] == pytest.approx(direct["p"], rel=1e-9)


@pytest.mark.parametrize(
    ("original", "cure"),
    [
        ({"statistic_o": "t(198) = 2.46, p = .15"}, "se_from"),
        ({"statistic_o": "5.1 ± 1.2 vs 4.4 ± 1.3", "n1_o": 50, "n2_o": 50}, "write SD or SE"),
        ({"statistic_o": "p < .01"}, "exact"),
    ],
)
def test_an_original_in_doubt_is_not_registered(original, cure):
    assert cure in refusal("registration", **original, c=2)


def test_a_bound_leaves_the_achieved_precision_open():
    plan = ask("registration", estimate_o=0.5, se_o=0.1, method="two_trials")["plan"]
    verified = ask("registration/verify", plan=plan, statistic_r="b = 0.4, p < .01")
    assert (verified["success"], verified["c_achieved"], verified["deviations"]) == (
        True,
        None,
        None,
    )


def test_a_size_that_cannot_be_compared_is_said_to_be_so():
    plan = ask("registration", z_o=2.8, method="edgington")["plan"]
    assert ask("registration/verify", plan=plan, z_r=2)["warnings"] == "size_not_checked"


def test_no_direction_is_assumed():
    plan = ask("registration", statistic_o="F(1, 38) = 7.5")["plan"]
    unsigned = {"plan": plan, "statistic_r": "F(1, 98) = 9"}
    verified = ask("registration/verify", **unsigned)
    assert (verified["success"], verified["p"], verified["needs_review"]) == (None, None, True)
    for same in (True, False):
        verified = ask("registration/verify", **unsigned, same_direction=same)
        assert (verified["success"], verified["warnings"]) == (same, None)


@pytest.mark.parametrize("route", ["registration/verify", "report"])
@pytest.mark.parametrize("field", [{"alpha": 0.025}, {"method": "edgington"}, {"z_o": 4}])
def test_nothing_beside_a_plan_can_change_it(api, route, field):
    plan = ask("registration", **T_TEST)["plan"]
    answer = api.post(f"/v1/{route}", json={"plan": plan, "statistic_r": "t(98) = 2", **field})
    (error,) = answer.json()["errors"]
    assert (answer.status_code, error["field"]) == (422, *field)
    assert error["message"].startswith("is fixed by the plan")


def test_a_table_warns_of_what_the_plan_overrules_and_of_its_own_size_sent_back(api):
    registered = ask("registration", z_o=2.8, n_o=50, method="edgington")
    row = {name: registered[name] for name in ("plan", "c", "n_r")} | {"z_r": 2, "alpha": 0.1}
    (verified,) = api.post("/v1/registration/verify/batch", json=[row]).json()["rows"]
    assert verified["level"] == pytest.approx(0.025**2)
    assert verified["warnings"].startswith(
        "size_copied_from_plan; column_ignored: alpha (it is fixed by the plan"
    )


def test_each_row_has_its_own_plan(api):
    originals = [{"z_o": z, "method": m, "c": 2} for z in (2.5, -3) for m in CRITERIA]
    registered = api.post("/v1/registration/batch", json=originals).json()["rows"]
    rows = [{"plan": row["plan"], "z_r": 2.1, "c": 2} for row in registered]
    table = api.post("/v1/registration/verify/batch", json=[*rows, {"plan": "x", "z_r": 2}])
    *verified, broken = table.json()["rows"]
    direct = ask_together("p-value", [{**fields, "z_r": 2.1} for fields in originals])
    assert [row["p"] for row in verified] == pytest.approx([row["p"] for row in direct], rel=1e-9)
    assert broken["error"].startswith("plan: has no plan line")


@pytest.mark.parametrize("sides", ["one_sided", "two_sided"])
def test_the_report_says_what_was_registered_and_what_was_not_kept(api, sides):
    plan = ask("registration", **T_TEST, method="two_trials", alternative=sides, n_r=100)["plan"]
    page = report(api, plan=plan, statistic_r="t(48) = 2.9", study="<b>Mine</b>")
    assert "That criterion was registered." in page.text
    assert "The replication analysed fewer than were planned." in page.text
    assert "<b>Mine</b>" in page.text
    assert page.table("Compared")["Sample size"] == {
        "Compared": "Sample size",
        "Planned": "100",
        "Replication": "50",
    }
    assert ask("registration/verify", plan=page.text, statistic_r="t(48) = 2.9")["success"]


CLUSTER_PLAN = (
    "method=sceptical_controlled;alpha=0.025;alternative=one_sided;direction=positive;allocation=1;"
    "cluster_size=20;icc=0.1;dropout=0.1;groups=1;power=0.8;design_prior=conditional;shrinkage=0;"
    "scale=smd;effect_type=d;effect_type_o=d;estimate_o=0.6;se_o=0.2;z_o=3;sign_o=reported;c=0.8;"
    "n_r=240"
)
TWELVE_CLUSTERS = write_line(dict(entry.split("=") for entry in CLUSTER_PLAN.split(";")))


@pytest.mark.parametrize(
    ("replication", "deviations"),
    [
        ({"statistic_r": "t(10) = 3"}, None),
        ({"statistic_r": "t(10) = 9"}, None),
        ({"statistic_r": "t(10) = 3", "n_r": 12}, None),
        ({"statistic_r": "t(10) = 3", "n_r": 216}, None),
        ({"statistic_r": "t(14) = 3"}, None),
        ({"statistic_r": "t(6) = 3"}, "less_precise_than_planned; smaller_than_planned"),
        ({"statistic_r": "t(214) = 3"}, "clusters_ignored"),
        ({"statistic_r": "t(214) = 3", "n_r": 216}, "clusters_ignored"),
        ({"statistic_r": "t(98) = 3", "n_r": 1800}, None),
        ({"estimate_r": 0.5, "se_r": 0.2}, None),
    ],
)
def test_the_df_are_compared_with_the_registered_clusters(replication, deviations):
    found = ask("registration/verify", plan=TWELVE_CLUSTERS, **replication)
    assert "; ".join(sorted((found["deviations"] or "").split("; "))) == (deviations or "")
    assert found["needs_review"] is bool(deviations)


def test_a_t_of_cluster_means_is_judged_in_the_standard_deviation_of_people():
    found = ask("registration/verify", plan=TWELVE_CLUSTERS, statistic_r="t(10) = 3")
    # The means of 18 have a variance of 0.1 + 0.9/18, and their difference is t standard errors.
    d, z = 3 * (0.15 * 4 / 12) ** 0.5, norm.isf(student.sf(3, 10))
    alone = ask("p-value", estimate_o=0.6, se_o=0.2, estimate_r=d, se_r=d / z)
    assert found["p"] == pytest.approx(alone["p"], rel=1e-9)
    assert found["n_r"] == 216
    assert found["achieved_power"] == pytest.approx(found["planned_power"])


def test_an_allocation_with_a_colon_is_registered_as_a_number():
    plan = ask("registration", **T_TEST, effect_type="d", allocation="2:1")["plan"]
    assert ";allocation=2;" in plan
    assert plan == ask("registration", **T_TEST, effect_type="d", allocation=2)["plan"]


def test_a_test_of_two_among_three_groups_is_not_smaller_than_planned():
    planned = ask("registration", **T_TEST, effect_type="d", groups=3)
    df = 2 * planned["n_r_per_group"] - 2
    for test, deviations in (df, None), (df - 1, "smaller_than_planned"):
        found = ask("registration/verify", plan=planned["plan"], statistic_r=f"t({test}) = 2.5")
        assert found["deviations"] == deviations

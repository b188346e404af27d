"""n meets the goal and n - 1 does not, by independent arithmetic, on random requests."""

from functools import partial

import numpy as np
import pytest
from scipy.special import ndtr, ndtri

from tests.planning import models, truth
from tests.planning.questions import questions
from tests.planning.support import MAX_N, ask

# Both sides integrate to about 1e-9. One participant matters more, up to a few million of them.
SLACK = 1e-7

pytestmark = pytest.mark.parametrize("wild", [0, 0.4], ids=["ordinary", "extreme"])


def assert_smallest(n, achieved, goal, least=2):
    """`achieved` rises with n. A goal of None is the reverse question."""
    if n is None:
        assert achieved(MAX_N) < goal * (1 + SLACK)
    elif goal is not None:
        assert achieved(n) > goal * (1 - SLACK)
        assert n == least or achieved(n - 1) < goal * (1 + SLACK)


def assert_power(plan, power_at, q, least=2):
    n = plan["n_per_group"]
    assert_smallest(n, power_at, q.get("power"), least)
    assert plan["achievable"] == (n is not None)
    assert plan["achieved_power"] == (n and pytest.approx(power_at(n), abs=SLACK))


def test_t_test(wild):
    for q in questions("t-test", 60, wild=wild):
        assert_power(ask("t-test", **q), partial(models.t_test_power, q), q)


def test_safeguard(wild):
    for q in questions("safeguard", 30, wild=wild):
        plan, limit = ask("safeguard", **q), models.safeguard_effect(q)
        direction = np.sign(q.get("t_o", q.get("estimate_o")))
        assert plan["safeguard_effect"] == pytest.approx(direction * limit, rel=SLACK, abs=1e-10)
        if limit > 0:
            assert_power(plan, partial(models.t_test_power, q | {"effect_size": limit}), q)
        else:
            assert not plan["achievable"]


def test_bias_corrected(wild):
    designs = set()
    for q in questions("bias-corrected", 70, wild=wild):
        # An assurance of 1e-12 is a difference of two tails, which neither side has 7 digits of.
        q["assurance"] = max(q["assurance"], 1e-6)
        plan, unit_ncp = ask("bias-corrected", **q), models.corrected_unit_ncp(q)
        assert (plan["ncp"] is None) == (unit_ncp == 0) == (q["assurance"] >= plan["max_assurance"])
        least = q["predictors"] + 3 if "predictors" in q else 2
        assert_power(plan, partial(models.corrected_power, q, unit_ncp=unit_ncp), q, least)
        designs.add(q["design"])
    assert len(designs) == 11


def test_bias_corrected_takes_unequal_groups_for_their_harmonic_mean(wild):
    n1, n2 = (2, 10**9) if wild else (20, 60)
    q = {"design": "independent", "t_o": -9, "alpha_o": 0.05, "assurance": 0.8, "alpha": 0.05}
    plan = ask("bias-corrected", **q, n1_o=n1, n2_o=n2)
    # A total of 7 is rounded to groups of 3 and of 4, as a harmonic mean of 3.99999999 is.
    unit_ncp = models.corrected_unit_ncp(q | {"n_o": 7 if wild else 60})
    assert plan["effect_corrected"] == pytest.approx(-np.sqrt(2 * unit_ncp), rel=SLACK)
    assert plan["ncp_t"] == -np.sqrt(plan["ncp"])


def test_equivalence(wild):
    for q in questions("equivalence", 60, wild=wild):
        assert_power(ask("equivalence", **q), partial(models.equivalence_power, q), q)


def assert_precision_of_raw_effect(plan, q):
    n, at = plan["n_per_group"], partial(models.width_and_assurance, q)
    least = q["predictors"] + 3 if "predictors" in q else 2
    if "assurance" in q:
        assert_smallest(n, lambda n: at(n)[1], q["assurance"], least)
    else:
        assert_smallest(n, lambda n: 1 / at(n)[0], 1 / q["width"], least)
    if n:
        assert (plan["expected_width"], plan["achieved_assurance"]) == pytest.approx(
            at(n), rel=SLACK
        )


def assert_precision_of_smd(plan, q):
    n, d, width = plan["n_per_group"], abs(q["effect_size"]), q["width"]
    width_for = partial(truth.smd_width, conf_level=q["conf_level"])
    planned_for = d
    if "assurance" in q and (first := ask("precision", **q | {"assurance": None})["n_per_group"]):
        planned_for = truth.root(lambda b: truth.smd_within(b, d, first) - q["assurance"], 0, 1e13)
    assert_smallest(n, lambda n: 1 / width_for(planned_for, n), 1 / width)
    if n:
        # A width is a difference of two roots, each good to 1e-14.
        assert plan["expected_width"] == pytest.approx(width_for(d, n), rel=SLACK, abs=1e-12)


def test_precision(wild):
    for q in questions("precision", 50, wild=wild):
        check = assert_precision_of_smd if "effect_size" in q else assert_precision_of_raw_effect
        check(ask("precision", **q), q)


def assert_meta_analysis(plan, q):
    d = np.array(q.get("estimates", []))
    if "n1" in q:
        n1, n2 = np.array([q["n1"], q["n2"]], dtype=float)
        d = d * (1 - q["small_sample_correction"] * 3 / (4 * (n1 + n2) - 9))
        v = (n1 + n2) / (n1 * n2) + d**2 / (2 * (n1 + n2))
    else:
        v = np.square(q.get("standard_errors", []))
    tau2 = q.get("tau", models.dersimonian_laird(d, v) if "pooling" in q else 0) ** 2
    weights = 1 / (v + tau2)
    delta = abs(q["effect_size"] if "effect_size" in q else weights / weights.sum() @ d)

    def achieved(k, n):
        precision = np.sqrt(weights.sum() + k / (2 / n + delta**2 / (4 * n) + tau2))
        if "width" in q:
            return precision / (2 * models.interval_z(q))
        z = -ndtri(q["alpha"] / models.sides(q))
        return ndtr(delta * precision - z) + (models.sides(q) == 2) * ndtr(-delta * precision - z)

    goal = q["power"] if "power" in q else 1 / q["width"]
    k, n = plan["new_studies"], plan["n_per_group"]
    assert plan["already_met"] == (achieved(0, 2) >= goal) == (k == n == 0)
    if plan["achievable"]:
        reported = plan["achieved_power"] if "power" in q else 1 / plan["achieved_width"]
        assert reported == pytest.approx(achieved(k, n or 2), rel=SLACK)
    if plan["already_met"]:
        return
    if "new_studies" in q:
        assert_smallest(n, partial(achieved, q["new_studies"]), goal)
    else:
        assert_smallest(k, lambda k: achieved(min(k, 1e5), q["n_per_group"]), goal, least=1)
    assert plan["n_total"] == (k and 2 * k * n)


def test_meta_analysis(wild):
    for q in questions("meta-analysis", 120, wild=wild):
        assert_meta_analysis(ask("meta-analysis", **q), q)


def test_bayesian(wild):
    sizes = np.unique(np.geomspace(2, MAX_N, 5000).round())
    for q in questions("bayesian", 26, wild=wild):
        plan, probability = ask("bayesian", **q), partial(models.bayesian_probability, q)
        assert_power(plan, probability, q)
        if "power" in q and q["prior"] != "cauchy" and q["goal"] != "significance":
            smaller = sizes[sizes < (plan["n_per_group"] or np.inf)]
            assert (probability(smaller) < q["power"] * (1 + SLACK)).all()

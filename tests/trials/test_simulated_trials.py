"""Trials of the planned size, simulated person by person and analysed as usual, have the power.

Each design is run 4,000 times, so a power has a standard error of at most 0.007. Each bound allows
two such errors, and a few points for large-sample formulas, which mostly err on the safe side.
"""

import numpy as np
import pytest
from scipy import stats
from scipy.special import expit, logit

import replimetrics
from tests.asking import ask

TRIALS = 4000
GOALS = pytest.mark.parametrize(
    ("method", "power"), [("significance", 0.8), ("sceptical_controlled", 0.9)]
)


@pytest.fixture
def rng():
    return np.random.default_rng(2024)


def share_of_successes(method, z_o, se_o, z_r, se_r):
    c = np.square(se_o / se_r)
    return replimetrics.success(z_o, z_r, c, method=method, direction="positive").mean()


def t_test(first, second, **options):
    """The z-value that has the t-test's p-value, and the standard error of the difference."""
    test = stats.ttest_ind(first, second, axis=1, alternative="greater", **options)
    difference = first.mean(axis=1) - second.mean(axis=1)
    return stats.norm.isf(test.pvalue), difference / test.statistic


def log_rank(time, event, treated):
    """Expected minus observed events in the treated arm, and their variance; no times are tied."""
    order = np.argsort(-time, axis=1)
    event, treated = np.take_along_axis(event, order, axis=1), treated[order]
    at_risk = treated.cumsum(axis=1) / np.arange(1, time.shape[1] + 1)
    return (event * (at_risk - treated)).sum(axis=1), (event * at_risk * (1 - at_risk)).sum(axis=1)


@GOALS
@pytest.mark.parametrize("allocation", [1, 3])
def test_a_t_test_with_unequal_groups(rng, method, power, allocation):
    original = {"effect_type": "d", "estimate_o": 0.5, "n1_o": 30, "n2_o": 150}
    plan = ask("sample-size", **original, method=method, power=power, allocation=allocation)
    n1, n2 = plan["n1_r"], plan["n2_r"]
    z_r, _ = t_test(rng.normal(0.5, 1, (TRIALS, n1)), rng.normal(0, 1, (TRIALS, n2)))
    se_o, se_r = replimetrics.effects.se_smd(0.5, [30, n1], [150, n2])
    found = share_of_successes(method, 0.5 / se_o, se_o, z_r, se_r)
    assert power - 0.014 < found < power + 0.044


@GOALS
@pytest.mark.parametrize(
    ("measure", "ratio", "kept"), [("odds_ratio", 1.9, 1), ("risk_ratio", 2.2, 0.5)]
)
def test_a_two_by_two_table_with_dropout(rng, method, power, measure, ratio, kept):
    effect, se_o, control = np.log(ratio), np.log(ratio) / 2.8, 0.3
    original = {"effect_type": f"log_{measure}", "estimate_o": effect, "se_o": se_o}
    design = {"control_risk": control, "allocation": 2, "dropout": 0.1, "shrinkage": 1 - kept}
    plan = ask("sample-size", **original, **design, method=method, power=power)
    is_odds = measure == "odds_ratio"
    risks = np.array(
        [expit(logit(control) + effect) if is_odds else control * ratio**kept, control]
    )
    n = rng.binomial([plan["n1_r"], plan["n2_r"]], 0.9, (TRIALS, 2))
    events = rng.binomial(n, risks)
    logs = logit(events / n) if is_odds else np.log(events / n)
    se_r = np.sqrt((1 / events + (1 / (n - events) if is_odds else -1 / n)).sum(axis=1))
    found = share_of_successes(method, 2.8, se_o, (logs[:, 0] - logs[:, 1]) / se_r, se_r)
    assert power - 0.024 < found < power + 0.064


@GOALS
@pytest.mark.parametrize(("ratio", "allocation"), [(0.7, "1:1"), (0.45, "1:3"), (0.45, "3:1")])
def test_a_log_rank_test(rng, method, power, ratio, allocation):
    effect, se_o = np.log(ratio), -np.log(ratio) / 2.8
    original = {"effect_type": "log_hazard_ratio", "estimate_o": effect, "se_o": se_o}
    design = {"event_probability": 0.5, "allocation": allocation}
    plan = ask("sample-size", **original, **design, method=method, power=power)
    treated = np.arange(plan["n_r"]) < plan["n1_r"]
    time = rng.exponential(np.where(treated, 1 / ratio, 1), (TRIALS, plan["n_r"]))
    end = np.sort(time, axis=1)[:, [plan["events_r"] - 1]]  # the trial stops at the planned events
    score, variance = log_rank(time, time <= end, treated)
    found = share_of_successes(method, 2.8, se_o, score / np.sqrt(variance), 1 / np.sqrt(variance))
    assert power - 0.024 < found < power + 0.044


@GOALS
@pytest.mark.parametrize(("icc", "m", "above"), [(0.05, 20, 0.04), (0.005, 100, 0.15)])
def test_a_t_test_of_cluster_means(rng, method, power, icc, m, above):
    """Of a few large clusters, the last one of each arm adds much power."""
    sd = 12
    design = {"sd": sd, "cluster_size": m, "icc": icc, "dropout": 0.1}
    plan = ask("sample-size", estimate_o=4, se_o=1.5, **design, method=method, power=power)
    shape = (2, TRIALS, plan["clusters_r"] // 2)
    analysed = rng.binomial(m, 0.9, shape)
    means = rng.normal(0, sd * np.sqrt(icc), shape) + rng.normal(
        0, sd * np.sqrt((1 - icc) / analysed)
    )
    found = share_of_successes(method, 4 / 1.5, 1.5, *t_test(means[0] + 4, means[1]))
    assert power - 0.014 < found < power + above + 0.014


@GOALS
def test_a_t_test_of_few_people_planned_from_their_standard_deviation(rng, method, power):
    plan = ask("sample-size", estimate_o=9, se_o=3, sd=6, method=method, power=power)
    first, second = rng.normal(0, 6, (2, TRIALS, plan["n1_r"]))
    found = share_of_successes(method, 3, 3, *t_test(first + 9, second))
    assert power - 0.014 < found < power + 0.064  # one more in each group adds five points


@GOALS
def test_a_paired_t_test(rng, method, power):
    original = {"effect_type": "dz", "estimate_o": 0.5, "se_o": 0.18, "shrinkage": 0.25}
    n = ask("sample-size", **original, method=method, power=power)["n_r"]
    test = stats.ttest_1samp(rng.normal(0.375, 1, (TRIALS, n)), 0, axis=1, alternative="greater")
    found = share_of_successes(method, 0.5 / 0.18, 0.18, stats.norm.isf(test.pvalue), n**-0.5)
    assert power - 0.014 < found < power + 0.054


@GOALS
def test_a_welch_test_of_groups_that_were_unequal_in_size_and_spread(rng, method, power):
    variances = np.array([1 / 20, 9 / 100])  # of means of 20 and 100, with deviations of 1 and 3
    se_o, df = np.sqrt(variances.sum()), variances.sum() ** 2 / (variances**2 / [19, 99]).sum()
    original = {"statistic_o": f"t({df:.2f}) = 3", "n1_o": 20, "n2_o": 100, "effect_type": "d"}
    plan = ask("sample-size", **original, method=method, power=power)
    first = rng.normal(3 * se_o, 1, (TRIALS, plan["n1_r"]))
    second = rng.normal(0, 3, (TRIALS, plan["n2_r"]))
    found = share_of_successes(method, 3, se_o, *t_test(first, second, equal_var=False))
    assert power - 0.014 < found < power + 0.034


@GOALS
@pytest.mark.parametrize(
    ("measure", "scale", "null", "allocation"),
    [("risk_difference", "raw", -0.07, 1), ("log_risk_ratio", "log_risk_ratio", -0.07, 2)],
)
def test_non_inferiority_of_a_high_cure_rate(rng, method, power, measure, scale, null, allocation):
    original = {"effect_type": measure, "estimate_o": 0, "se_o": -null / 2.8}
    design = {"non_inferiority_margin": null, "control_risk": 0.96, "allocation": allocation}
    plan = ask("sample-size", **original, **design, method=method, power=power)
    n1, n2 = plan["n1_r"], plan["n2_r"]
    table = rng.binomial(n1, 0.96, TRIALS), n1, rng.binomial(n2, 0.96, TRIALS), n2
    tested = replimetrics.effects.score_test(*table, null, scale=scale)
    assert power - 0.024 < share_of_successes(method, 2.8, -null / 2.8, *tested) < power + 0.044


def test_the_power_of_a_dual_criterion_against_a_margin(rng):
    original = {"effect_type": "log_hazard_ratio", "estimate_o": 0.02, "se_o": 0.07}
    claim = {"null_value": 0.26, "direction": "negative", "relevance_threshold": 0.08}
    planned = ask("power", **original, **claim, c=2, design_prior="predictive")["power"]
    se_r = 0.07 / np.sqrt(2)
    estimate_r = rng.normal(rng.normal(0.02, 0.07, TRIALS), se_r)
    judged = replimetrics.assess(0.02, 0.07, estimate_r, se_r, **claim)
    found = judged.verdicts["sceptical_controlled"].success.mean()
    assert found == pytest.approx(planned, abs=0.021)  # three standard errors
    assert planned < ask("power", **original, c=2, null_value=0.26, direction="negative")["power"]

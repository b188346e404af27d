"""Whole studies, simulated participant by participant and analysed as a researcher would."""

import numpy as np
import pytest
from scipy import stats

import replimetrics
from tests.evidence.support import simulated
from tests.planning import truth
from tests.planning.support import ask

STUDIES = 20_000


@pytest.fixture
def rng():
    return np.random.default_rng(2022)


def assert_share(happened, probability):
    """Within four binomial standard errors, which a right answer misses once in 16,000 seeds."""
    assert happened.mean() == simulated(probability, happened.size)


def studies(rng, effect, n, design="independent", count=STUDIES):
    """Each study's mean difference, its standard error, and their degrees of freedom."""
    treated = rng.normal(np.reshape(effect, (-1, 1)), 1, (count, n))
    if design != "independent":
        return treated.mean(axis=1), stats.sem(treated, axis=1), n - 1
    control = rng.normal(0, 1, (count, n))
    se = np.hypot(stats.sem(treated, axis=1), stats.sem(control, axis=1))
    return treated.mean(axis=1) - control.mean(axis=1), se, 2 * n - 2


@pytest.mark.parametrize(
    ("design", "alternative", "effect", "power"),
    [
        ("independent", "two_sided", 0.9, 0.8),
        ("paired", "one_sided", -0.7, 0.9),
        ("one_sample", "two_sided", 0.1, 0.07),  # so weak that the wrong tail counts
    ],
)
def test_power_of_the_t_test(rng, design, alternative, effect, power):
    plan = ask("t-test", effect_size=effect, power=power, design=design, alternative=alternative)
    estimate, se, df = studies(rng, effect, plan["n_per_group"], design)
    t = np.sign(effect) * estimate / se
    critical = stats.t.isf(0.05 if alternative == "one_sided" else 0.025, df)
    assert_share(t > critical, plan["power_same_sign"])
    assert_share((t if alternative == "one_sided" else abs(t)) > critical, plan["achieved_power"])


@pytest.mark.parametrize(
    ("design", "lower", "upper", "effect", "power"),
    [("independent", -0.7, 0.9, 0.2, 0.8), ("paired", -1.1, 1.1, 0, 0.4)],
)
def test_exact_power_of_equivalence(rng, design, lower, upper, effect, power):
    test = {"margin_lower": lower, "margin_upper": upper, "design": design, "power_method": "exact"}
    plan = ask("equivalence", **test, effect_size=effect, power=power)
    estimate, se, df = studies(rng, effect, plan["n_per_group"], design)
    reach = stats.t.isf(0.05, df) * se
    assert_share((lower < estimate - reach) & (estimate + reach < upper), plan["exact_power"])


@pytest.mark.parametrize("design", ["independent", "paired"])
def test_assurance_for_a_mean_difference(rng, design):
    plan = ask(
        "precision", parameter="mean_difference", design=design, sd=3, width=4, assurance=0.8
    )
    _, se, df = studies(rng, 1, plan["n_per_group"], design)
    assert_share(2 * stats.t.isf(0.025, df) * 3 * se <= 4, plan["achieved_assurance"])


def test_assurance_for_a_contrast(rng):
    weights = np.array([3, -1, -1, -1])
    plan = ask("precision", parameter="contrast", weights=weights.tolist(), sd=2, width=8)
    n = plan["n_per_group"]
    variance = rng.normal(0, 2, (STUDIES, 4, n)).var(axis=2, ddof=1).mean(axis=1)
    widths = 2 * stats.t.isf(0.025, 4 * (n - 1)) * np.sqrt(variance * (weights @ weights) / n)
    assert_share(widths <= 8, plan["achieved_assurance"])


def test_assurance_for_a_slope(rng):
    # x = 2 (0.6 z + 0.8 u) and y = 2 x + 3 e, so that var y = 16 + 9.
    model = {"r_squared": 16 / 25, "r_squared_x": 0.36, "predictors": 2, "sd_x": 2, "sd_y": 5}
    plan = ask("precision", parameter="slope", **model, width=2, assurance=0.75)
    n = plan["n_per_group"]
    z, u, e = rng.normal(size=(3, STUDIES, n))
    x = 2 * (0.6 * z + 0.8 * u)
    # Of the triangular factor of (1, z, x, y), the last two diagonal items are residual norms.
    r = np.linalg.qr(np.stack([np.ones_like(z), z, x, 2 * x + 3 * e], axis=2), mode="r")
    se = abs(r[:, 3, 3] / r[:, 2, 2]) / np.sqrt(n - 3)
    assert_share(2 * stats.t.isf(0.025, n - 3) * se <= 2, plan["achieved_assurance"])


def test_assurance_for_an_smd(rng):
    plan = ask("precision", parameter="smd", effect_size=1.2, width=1.1, assurance=0.7)
    n = plan["n_per_group"]
    estimate, se, _ = studies(rng, 1.2, n)
    observed = abs(estimate / se) * np.sqrt(2 / n)
    # The width is so smooth in d that 60 intervals stand in for them all.
    grid = np.linspace(0, observed.max(), 60)
    widths = np.interp(observed, grid, [truth.smd_width(d, n, 0.95) for d in grid])
    assert_share(widths <= 1.1, plan["achieved_assurance"])
    assert plan["achieved_assurance"] >= 0.7


@pytest.mark.parametrize("goal", ["bf_alternative", "bf_null"])
@pytest.mark.parametrize("prior", ["normal", "two_sided", "one_sided"])
def test_probabilities_of_bayes_factors(rng, goal, prior):
    belief = {"prior": "normal", "prior_mean": 0.5, "prior_sd": 0.4}
    fields = belief if prior == "normal" else {"alternative": prior}
    fields |= {"design_mean": 0.6, "design_sd": 0.3, "bf_threshold": 3, "power": 0.6}
    plan = ask("bayesian", goal=goal, **fields)
    n, effect = plan["n_per_group"], 0 if goal == "bf_null" else rng.normal(0.6, 0.3, STUDIES)
    (estimate, se, df), known_se = studies(rng, effect, n), np.sqrt(2 / n)
    if prior == "normal":
        log_bf = stats.norm.logpdf(estimate, 0.5, np.hypot(0.4, known_se))
        log_bf -= stats.norm.logpdf(estimate, 0, known_se)
    else:
        # Steps of 0.1 in t move a critical value by 0.001, a tenth of what the test can see.
        grid, sides = np.arange(-2, 4, 0.1), 1 + (prior == "two_sided")
        factors = [truth.log_jzs(t, df, np.sqrt(0.5) / known_se, sides) for t in grid]
        log_bf = np.interp(estimate / se if sides == 1 else abs(estimate / se), grid, factors)
    evidence = -log_bf if goal == "bf_null" else log_bf
    assert_share(evidence >= np.log(3), plan["achieved_power"])
    assert_share(evidence <= -np.log(3), plan["prob_misleading"])


@pytest.mark.parametrize("assurance", [0.5, 0.8])
def test_bias_correction_reaches_its_assurance_with_published_t_tests(rng, assurance):
    estimate, se, df = studies(rng, 0.5, 25)
    t = estimate / se
    published = t[abs(t) > stats.t.isf(0.025, df)]
    plans = replimetrics.plan_bias_corrected(
        "independent", t_o=published, n_o=50, assurance=assurance
    )
    # Where the corrected effect is zero no study is run, so none is underpowered.
    n = np.where(plans.achievable, plans.n_per_group, np.inf)
    assert_share(plans.achievable & (plans.ncp > 0.5**2 * 25 / 2), 1 - assurance)
    assert truth.t_power(0.5, 63, 2, 0.05, 2) < 0.8 < truth.t_power(0.5, 64, 2, 0.05, 2)
    # Whole sizes add a little: the effect that 63 detect is 0.6% larger than the true one.
    assert_share(n >= 64, assurance + 0.002)
    naive = replimetrics.plan_t_test(published * np.sqrt(2 / 25)).n_per_group
    assert (naive >= 64).mean() < 0.05


def test_bias_correction_reaches_its_assurance_with_published_anovas(rng):
    means = np.array([-0.4, 0, 0.4])
    tests = stats.f_oneway(*rng.normal(means[:, None, None], 1, (3, STUDIES, 20)), axis=1)
    published = tests.statistic[tests.pvalue < 0.05]
    plans = replimetrics.plan_bias_corrected("between_anova", f_o=published, n_o=60, levels_a=3)
    assert_share(~(plans.ncp > 20 * means @ means), 0.8)

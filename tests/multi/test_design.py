"""The power and the sample size of several sites, against seeded simulations and identities."""

import numpy as np
import pytest
from scipy import stats

import replimetrics
from replimetrics.multi import assess_replications, multisite_power, multisite_sample_size
from tests.asking import ask, refusal
from tests.evidence.support import close

PRIORS = ["conditional", "predictive", "empirical_bayes"]
ORIGINAL = {"effect_type": "d", "estimate_o": 0.6, "n1_o": 40, "n2_o": 40}


@pytest.mark.parametrize("design_prior", PRIORS)
def test_with_tau_known_the_power_is_that_of_simulated_sites(design_prior):
    """In units of se_o. The mean effect has a flat prior, or the empirical Bayes one."""
    rng, n, z_o, c, k, h = np.random.default_rng(1), 40_000, 2.7, 0.6, 5, 0.7
    kept = 1 - (1 + h) / z_o**2 if design_prior == "empirical_bayes" else 1
    mean = rng.normal(kept * z_o, np.sqrt(kept * (1 + h)) * (design_prior != "conditional"), n)
    sites = rng.normal(rng.normal(mean[:, None], np.sqrt(h), (n, k)), c**-0.5)
    se = np.sqrt((1 / c + h) / k)
    for method in replimetrics.METHODS:
        success = replimetrics.success(z_o, sites.mean(axis=1) / se, se**-2, method=method)
        options = {"heterogeneity": h, "design_prior": design_prior, "method": method}
        planned = multisite_power(z_o, c, k, **options, pooling="random", random_test="z").power
        assert success.mean() == pytest.approx(planned, abs=0.008), method  # 3 standard errors


@pytest.mark.parametrize(
    ("z_o", "k", "c", "h", "method", "pooling"),
    [
        (2.8, 1, 1.5, 0.5, "sceptical_controlled", None),
        (2.8, 2, 9, 0, "sceptical_controlled", None),
        (2.8, 4, 0.7, 0.7, "sceptical_controlled", None),
        (1.8, 5, 1.3, 0.3, "sceptical_controlled", None),  # a very large mean can fail here
        (3.0, 10, 0.7, 0.4, "sceptical_nominal", None),
        (2.9, 3, 2, 1, "sceptical_golden", "random"),
        (2.9, 3, 0.5, 1, "sceptical_golden", "fixed"),
    ],
)
def test_the_power_is_the_share_of_simulated_sites_that_are_judged_a_success(
    z_o, k, c, h, method, pooling
):
    rng, n = np.random.default_rng(k), 10_000
    sites = rng.normal(rng.normal(z_o, np.sqrt(1 + h), (n, 1)), np.sqrt(1 / c + h), (n, k))
    studies = np.c_[np.full(n, z_o), sites], [1, *[c**-0.5] * k]
    poolings = [pooling] if pooling else ["random", "fixed"]
    verdicts = [assess_replications(*studies, pooling=p).verdicts[method].success for p in poolings]
    options = {"heterogeneity": h, "design_prior": "predictive", "pooling": pooling}
    planned = multisite_power(z_o, c, k, **options, method=method).power
    assert np.all(verdicts, axis=0).mean() == pytest.approx(planned, abs=0.015)  # 3 standard errors


@pytest.mark.parametrize("k", [3, 10, 1000])
def test_sites_of_unlimited_size_have_the_power_of_a_t_test_of_their_effects(k):
    t = stats.t.isf(0.025, k - 1)
    ncp = np.array([0.5, 1, 1.5]) * t
    limit = multisite_power(ncp / k**0.5, 1, k, heterogeneity=1, method="significance").power_limit
    assert limit == pytest.approx(stats.nct.sf(t, k - 1, ncp), abs=1e-6)  # the quadrature's error


def test_one_site_is_planned_only_if_sites_do_not_differ():
    plan = multisite_sample_size(3, c=4, heterogeneity=[0, 0.1], method="significance")
    assert plan.n_replications.tolist() == [1, 3]


@pytest.mark.parametrize("claim", [{}, {"null_value": -0.1, "relevance_threshold": 0.4}])
@pytest.mark.parametrize("design_prior", PRIORS)
@pytest.mark.parametrize("test", [{"pooling": "fixed"}, {"random_test": "z"}])
def test_sites_known_not_to_differ_are_one_large_replication(design_prior, claim, test):
    request = ORIGINAL | claim | {"design_prior": design_prior, "direction": "positive"}
    found = ask("multi/power", **request, **test, c=0.5, n_replications=4)
    assert found["power"] == close(ask("power", **request, c=2)["power"], 1e-13)
    assert (found["c_pooled"], found["power_limit"], found["warnings"]) == (2, None, None)


@pytest.mark.parametrize("design_prior", PRIORS)
@pytest.mark.parametrize("test", [{}, {"random_test": "z"}, {"pooling": "fixed"}])
def test_a_plan_is_the_least_that_has_the_power(design_prior, test):
    request = ORIGINAL | test | {"tau": 0.15, "design_prior": design_prior, "dropout": 0.1}

    def power(k, n_r):
        return ask("multi/power", **request, n_replications=k, n_r=n_r)["power"]

    plan = ask("multi/sample-size", **request, n_replications=6)
    assert power(6, plan["n_r"] - 2) < 0.8 <= power(6, plan["n_r"])
    assert (plan["n_total"], plan["achieved_power"]) == (6 * plan["n_r"], close(0.8, 1e-8))
    assert ("few_replications" in (plan["warnings"] or "")) == bool(test)
    assert ask("multi/sample-size", **request, c=plan["c"])["n_replications"] == 6

    plan = ask("multi/sample-size", **request, n_r=31)
    k = plan["n_replications"]
    assert power(k - 1, 31) < 0.8 <= power(k, 31) == plan["achieved_power"]
    assert plan["n_total"] == 31 * k


def test_with_too_few_sites_no_size_will_do():
    request = {"z_o": 2.6, "heterogeneity": 3, "method": "two_trials"}
    plan = ask("multi/sample-size", **request, n_replications=2)
    least = plan["n_replications_min"]
    assert (plan["achievable"], plan["c"]) == (False, None)
    assert f"at least {least} sites" in plan["reason"]
    limits = [ask("multi/power", **request, c=1, n_replications=k) for k in (least - 1, least)]
    assert limits[0]["power_limit"] < 0.8 < limits[1]["power_limit"]


@pytest.mark.parametrize(
    ("fields", "achievable", "reason"),
    [
        ({"z_o": 2.4, "c": 1e-4}, False, "more than the 1,000"),
        ({"z_o": 1.5, "c": 1, "method": "two_trials"}, False, "No replication result can succeed"),
        ({"z_o": 2.2, "c": 1, "design_prior": "predictive", "power": 0.999}, False, "the highest"),
        ({"z_o": 6, "n_replications": 4, "method": "fisher"}, True, "the original alone"),
    ],
)
def test_an_unusual_plan_has_its_reason(fields, achievable, reason):
    plan = ask("multi/sample-size", **fields)
    assert plan["achievable"] is achievable
    assert reason in plan["reason"]


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({}, "n_replications: is required"),
        ({"c": 1, "n_replications": 2}, "c: cannot be used together"),
        ({"c": 1, "tau": 0.1}, "tau: needs the original's standard error"),
        ({"c": 1, "alternative": "two_sided"}, "alternative: must be one of one_sided"),
        ({"c": 1, "design_prior": "empirical_bayes", "shrinkage": 0.2}, "shrinkage: has no effect"),
    ],
)
def test_refusals_name_the_field(fields, message):
    assert refusal("multi/sample-size", z_o=2.8, **fields).startswith(message)

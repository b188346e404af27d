"""The power and the sample size of several sites, against seeded simulations and identities."""

import numpy as np
import pytest

import replimetrics
from replimetrics.multi import multisite_power, pool_replications
from tests.asking import ask, refusal
from tests.evidence.support import close

PRIORS = ["conditional", "predictive", "empirical_bayes"]
ORIGINAL = {"effect_type": "d", "estimate_o": 0.6, "n1_o": 40, "n2_o": 40}


@pytest.mark.parametrize("design_prior", PRIORS)
def test_the_power_is_that_of_simulated_sites(design_prior):
    """In units of se_o. The mean effect has a flat prior, or the empirical Bayes one."""
    rng, n, z_o, c, k, h = np.random.default_rng(1), 40_000, 2.7, 0.6, 5, 0.7
    kept = 1 - (1 + h) / z_o**2 if design_prior == "empirical_bayes" else 1
    mean = rng.normal(kept * z_o, np.sqrt(kept * (1 + h)) * (design_prior != "conditional"), n)
    sites = rng.normal(rng.normal(mean[:, None], np.sqrt(h), (n, k)), c**-0.5)
    se = np.sqrt((1 / c + h) / k)
    for method in replimetrics.METHODS:
        success = replimetrics.success(z_o, sites.mean(axis=1) / se, se**-2, method=method)
        options = {"heterogeneity": h, "design_prior": design_prior, "method": method}
        planned = multisite_power(z_o, c, k, **options).power
        assert success.mean() == pytest.approx(planned, abs=0.008), method  # 3 standard errors


@pytest.mark.parametrize(("k", "most"), [(3, 0.12), (20, 0.06)])
def test_estimating_tau_costs_a_few_points_of_power(k, most):
    c = ask("multi/sample-size", z_o=2.8, n_replications=k, method="significance")["c"]
    pooled = pool_replications(np.random.default_rng(k).normal(2.8, c**-0.5, (4000, k)), c**-0.5)
    assert 0.8 - most < np.mean(pooled.random_estimate / pooled.random_se > 1.96) < 0.8


@pytest.mark.parametrize("claim", [{}, {"null_value": -0.1, "relevance_threshold": 0.4}])
@pytest.mark.parametrize("design_prior", PRIORS)
def test_sites_that_do_not_differ_are_one_large_replication(design_prior, claim):
    request = ORIGINAL | claim | {"design_prior": design_prior, "direction": "positive"}
    found = ask("multi/power", **request, c=0.5, n_replications=4)
    assert found["power"] == close(ask("power", **request, c=2)["power"], 1e-13)
    assert (found["c_pooled"], found["power_limit"], found["warnings"]) == (2, None, None)


@pytest.mark.parametrize("design_prior", PRIORS)
def test_a_plan_is_the_least_that_has_the_power(design_prior):
    request = ORIGINAL | {"tau": 0.15, "design_prior": design_prior, "dropout": 0.1}

    def power(k, n_r):
        return ask("multi/power", **request, n_replications=k, n_r=n_r)["power"]

    plan = ask("multi/sample-size", **request, n_replications=6)
    assert power(6, plan["n_r"] - 2) < 0.8 <= power(6, plan["n_r"])
    assert (plan["n_total"], plan["achieved_power"]) == (6 * plan["n_r"], close(0.8, 1e-10))
    assert "few_replications" in plan["warnings"]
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

"""Plans with unequal groups, and with an effect that varies between studies."""

import numpy as np
import pytest
from scipy import stats

from tests.planning.support import ask, refusal

STUDIES = 20_000


def groups(plan, effect, tau=0.0):
    rng = np.random.default_rng(13)
    first = rng.normal(rng.normal(effect, tau, (STUDIES, 1)), 1, (STUDIES, plan["n1"]))
    return first, rng.normal(0, 1, (STUDIES, plan["n2"]))


def assert_share(happened, probability):
    assert happened.mean() == pytest.approx(probability, abs=0.01)  # 3.5 standard errors


@pytest.mark.parametrize(("allocation", "tau"), [(3, 0), (0.4, 0), (1, 0.3), (2, 0.3)])
def test_simulated_t_tests_have_the_planned_power(allocation, tau):
    plan = ask("t-test", effect_size=0.8, allocation=allocation, tau=tau)
    assert plan["n1"] + plan["n2"] == plan["n_total"]
    test = stats.ttest_ind(*groups(plan, 0.8, tau), axis=1)
    assert_share(test.pvalue < 0.05, plan["achieved_power"])
    assert_share((test.pvalue < 0.05) & (test.statistic > 0), plan["power_same_sign"])
    smaller = min(plan["n1"], plan["n2"]) - 1
    fewer = ask("t-test", effect_size=0.8, allocation=allocation, tau=tau, n_per_group=smaller)
    assert fewer["power_same_sign"] < 0.8 <= plan["achieved_power"]


def test_simulated_equivalence_tests_have_the_planned_power():
    plan = ask("equivalence", margin=0.7, effect_size=0.1, allocation=0.5, power_method="exact")
    first, second = groups(plan, 0.1)
    below = stats.ttest_ind(first - 0.7, second, axis=1, alternative="less").pvalue
    above = stats.ttest_ind(first + 0.7, second, axis=1, alternative="greater").pvalue
    assert_share(np.maximum(below, above) < 0.05, plan["exact_power"])


def test_the_larger_group_is_rounded_up_but_not_by_a_rounding_error():
    assert ask("t-test", effect_size=0.5, allocation=1.1, n_per_group=50)["n1"] == 55
    plan = ask("t-test", effect_size=0.5, allocation=1 / 1.5, n_per_group=11)
    assert (plan["n1"], plan["n2"], plan["n_per_group"]) == (11, 17, None)


def test_the_safeguard_plan_is_the_t_tests_for_its_effect():
    plan = ask("safeguard", t_o=2.86, n_o=30, allocation=2)
    same = ask("t-test", effect_size=plan["safeguard_effect"], allocation=2)
    assert (plan["n1"], plan["n2"], plan["n_per_group_naive"]) == (same["n1"], same["n2"], None)


def test_heterogeneity_caps_the_power():
    plan = ask("t-test", effect_size=0.1, tau=0.2)
    assert not plan["achievable"]
    assert f"{stats.norm.cdf(0.5):.3f}" in plan["reason"]


def test_one_group_has_no_allocation():
    assert ask("t-test", effect_size=0.5, design="paired")["n1"] is None
    assert refusal("t-test", effect_size=0.5, design="paired", allocation=2).field == "allocation"


def test_an_effect_off_centre_is_planned_by_the_real_tests():
    plan = ask("equivalence", margin=0.5, effect_size=0.25, allocation=2)
    first, second = groups(plan, 0.25)
    below = stats.ttest_ind(first - 0.5, second, axis=1, alternative="less").pvalue
    above = stats.ttest_ind(first + 0.5, second, axis=1, alternative="greater").pvalue
    assert_share(np.maximum(below, above) < 0.05, 0.8)

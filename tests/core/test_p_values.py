"""Every criterion's p-value, and the controlled level, against mpmath."""

import numpy as np
import pytest

import replimetrics as rm
from tests.asking import ask
from tests.core import exact
from tests.core.support import SCEPTICAL, TWO_SIDED, every_method, z_of

CASES = {
    "ordinary": [(2.8, 2.1, 2), (1.7, 3.4, 0.3), (4.2, 0.4, 9), (0.3, 0.2, 1)],
    "against the direction": [(2.5, -1, 2), (-0.7, 3, 0.5), (-2, -3, 1), (40, -40, 3)],
    "null estimates": [(0, 2, 2), (2, 0, 0.5), (0, 0, 1), (0.001, 0.002, 4)],
    "large z": [(40, 40, 2), (40, 2, 0.5), (1.5, 40, 7), (9, 12, 1), (40, 0.001, 1)],
    "extreme c": [
        (z_o, z_r, c)
        for z_o, z_r in [(2.8, 2.1), (2, 2), (40, 39), (0.01, 5)]
        for c in (1e-6, 1e-3, 1e3, 1e6)
    ],
    "c next to 1": [(2.5, 2.5, 1 + d) for d in (-1e-8, -1e-15, -(2**-53), 0, 2**-52, 1e-8)],
    "the service's limits": [(3, 2, 1e-12), (3, 2, 1e12), (1e6, 2, 1), (1e6, 1e6, 1)],
}


def agrees(log_p):
    """Thirteen digits of p or, where p is tiny, of its logarithm: a z of 40 allows no more."""
    return pytest.approx(log_p, rel=1e-13, abs=1e-13)


@every_method
@pytest.mark.parametrize("kind", CASES)
def test_one_sided(method, kind):
    ours = rm.log_p_value(*np.transpose(CASES[kind]), method=method, direction="positive")
    assert ours == agrees([exact.log_p_value(method, *case) for case in CASES[kind]])


@pytest.mark.parametrize("method", TWO_SIDED)
def test_two_sided_ignores_signs_and_doubles_each_tail(method):
    factor = 4 if method == "two_trials" else 2
    for z_o, z_r, c in CASES["ordinary"] + CASES["large z"]:
        ours = rm.log_p_value([z_o, -z_o], -z_r, c, method=method, alternative="two_sided")
        assert ours == agrees([np.log(factor) + exact.log_p_value(method, z_o, z_r, c)] * 2)


@pytest.mark.parametrize(
    ("method", "option"),
    [
        *(("edgington_weighted", {"weight_ratio": w}) for w in (1, 1.5, 30, 1e12)),
        *(("sceptical_golden", {"limiting_effect": d}) for d in (1e-6, 0.8, 1e6)),
    ],
)
def test_options(method, option):
    for case in CASES["ordinary"] + CASES["against the direction"] + CASES["large z"]:
        ours = rm.log_p_value(*case, method=method, direction="positive", **option)
        assert ours == agrees(exact.log_p_value(method, *case, **option))


@every_method
def test_a_negative_original_is_tested_downwards(method):
    z_r = np.array([2.1, -2.1])
    upwards = rm.p_value(2.8, z_r, 2, method=method).tolist()
    assert rm.p_value(-2.8, -z_r, 2, method=method).tolist() == upwards
    assert rm.p_value(-2.8, -z_r, 2, method=method, direction="negative").tolist() == upwards


@pytest.mark.parametrize("c", [1e-12, 1e-6, 0.3, 1 - 1e-15, 4, 1e6, 1e12])
@pytest.mark.parametrize("alpha", [1e-12, 0.025, 0.4])
def test_controlled_level_leaves_alpha_squared_to_each_pair_of_signs(c, alpha):
    z_gamma = rm.success_level(c, alpha=alpha).z_gamma.item()
    # Newton's method stops at a relative error near 1e-14, which ln(4 alpha**2) multiplies.
    assert float(exact.null_tail(z_gamma**2, c) / (4 * alpha**2)) == pytest.approx(1, rel=1e-12)
    assert rm.controlled_level(c, alpha) == agrees(float(exact.tail(z_gamma)))


@pytest.mark.parametrize("method", ["significance", "two_trials"])
def test_a_p_value_equal_to_alpha_succeeds_and_a_hair_more_does_not(method):
    alpha = np.geomspace(1e-12, 0.49, 500)
    at, above = z_of(alpha), z_of(alpha * (1 + 1e-11))
    assert rm.success(at, at, method=method, alpha=alpha).all()
    assert not rm.success(at, above, method=method, alpha=alpha).any()


@pytest.mark.parametrize("method", SCEPTICAL)
def test_a_p_value_that_underflows_keeps_its_logarithm_and_its_verdict(method):
    found = ask("p-value", z_o=100, z_r=100, c=1, method=method)
    assert (found["p"], found["success"]) == (0, True)
    assert found["log10_p"] == agrees(exact.log_p_value(method, 100, 100, 1) / np.log(10))

"""The Bayes factors with a Cauchy prior, against their integrals in mpmath."""

import numpy as np
import pytest

from replimetrics.evidence import default_bayes_factors
from tests.asking import ask, refusal
from tests.evidence.support import mp

PAIR = {"estimate_o": 0.6, "se_o": 0.2, "estimate_r": 0.3, "se_r": 0.1}


def log_b(y, se, scale, half=False):
    """No effect, against a Cauchy prior or its positive half."""
    knots = sorted({0, scale, abs(y) / 2, abs(y), abs(y) + 5 * se, se / (1 + abs(y) / se)})

    def marginal(estimate):
        def density(effect):
            return mp.npdf(estimate, effect, se) * scale / mp.pi / (scale**2 + effect**2)

        return mp.quad(density, [*knots, mp.inf])

    return float(mp.log(mp.npdf(y, 0, se) / (marginal(y) + marginal(y if half else -y))))


@pytest.mark.parametrize(("y_r", "scale"), [(0.3, 0.7), (-0.4, 0.7), (0.0, 0.05), (0.8, 30)])
@pytest.mark.parametrize("truncate", [False, True])
def test_each_factor_is_its_integral(y_r, scale, truncate):
    found = default_bayes_factors(-0.6, 0.2, -y_r, 0.1, prior_scale=scale, truncate=truncate)
    pooled = log_b((0.6 + 4 * y_r) / 5, 0.2 / 5**0.5, scale)
    expected = log_b(y_r, 0.1, scale, truncate), pooled, -log_b(0.6 - y_r, 0.05**0.5, scale)
    assert found == pytest.approx(expected, rel=1e-9)  # the quadrature's own error


def test_the_two_halves_of_the_prior_average_to_the_whole_far_into_the_tails():
    z, scale = np.array([[0], [3], [40], [1e5]]), np.array([1e-90, 1e-5, 1, 1e90])
    whole = default_bayes_factors(1, 1, z, 1, prior_scale=scale).log_bf_default
    halves = [default_bayes_factors(s, 1, z, 1, prior_scale=scale, truncate=True) for s in (1, -1)]
    mean = np.logaddexp(*(-half.log_bf_default for half in halves)) - np.log(2)
    np.testing.assert_allclose(-mean, whole, rtol=1e-10, atol=1e-10)


def test_the_default_scale_follows_the_measure():
    def scale(**more):
        return ask("bayes-factors", **PAIR, **more)["bf_prior_scale"]

    # d = 0.707 is about r = 0.33, and a log odds ratio of 1.28.
    assert [scale(effect_type=name) for name in ("g", "fisher_z", "log OR")] == pytest.approx(
        [0.7071, 0.3536, 1.2825], abs=1e-4
    )
    assert (scale(effect_type="raw"), scale(effect_type="raw", prior_scale=2)) == (None, 2)
    assert refusal("bayes-factors", z_o=3, z_r=2, c=1, prior_scale=1).startswith("prior_scale")

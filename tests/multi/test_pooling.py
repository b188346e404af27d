"""Pooling the replications, their heterogeneity, and p_orig."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from replimetrics import p_orig, pool_replications
from tests.evidence.support import close, mp


def restricted_likelihood(tau2, y, se):
    w = 1 / (np.square(se) + np.asarray(tau2)[..., None])
    mean = (w * y).sum(-1, keepdims=True) / w.sum(-1, keepdims=True)
    return np.log(w).sum(-1) - np.log(w.sum(-1)) - (w * (y - mean) ** 2).sum(-1)


def test_reml_is_at_least_as_high_as_a_fine_grid():
    rng = np.random.default_rng(1)
    se = 10 ** rng.uniform(-1.7, -0.3, (1500, 4))
    y = rng.normal(0, 1.5 * se + 0.03)
    grid = np.append(0, np.geomspace(1e-6, 20, 500))
    heights = restricted_likelihood(grid, y[:, None], se[:, None])
    rising = np.diff(heights) > 0
    peaks = (rising[:, :-1] & ~rising[:, 1:]).sum(axis=1) + ~rising[:, 0]
    assert (peaks > 1).sum() > 10  # else the test would not tell global from local

    found = restricted_likelihood(pool_replications(y, se).tau ** 2, y, se)
    assert np.all(found >= heights.max(axis=1) - 1e-12)  # rounding of a sum of logarithms


@pytest.mark.parametrize(
    ("y", "se", "lower_peak", "tau2"),
    [
        ([-0.42, 0.35, 0.25, 1.2, 0.34], [0.28, 0.03, 0.04, 0.37, 0.05], 0.112, 0.00247),
        ([0.21, 0.25, 0.21, 0.31, 0.52], [0.04, 0.17, 0.03, 0.32, 0.11], 0, 0.0102),
    ],
)
def test_the_higher_of_two_peaks_is_found(y, se, lower_peak, tau2):
    """Peer fault: metafor 3.8-1 stops at the lower one."""
    found = pool_replications(y, se).tau ** 2
    assert found == close(tau2, 5e-3)  # three digits
    assert restricted_likelihood(found, y, se) > restricted_likelihood(lower_peak, y, se)


@pytest.mark.parametrize("unit", [1e-90, 1e-5, 1, 1e90])
def test_equal_precisions_have_a_closed_form_in_any_unit(unit):
    """Peer fault: metafor's tolerance is absolute, so it stops early in small units."""
    y = np.array([0.1, 0.9, 0.4, -0.2])
    pooled, variance = pool_replications(unit * y, unit * 0.2), y.var(ddof=1)
    expected = {
        "tau": unit * np.sqrt(variance - 0.04),
        "random_estimate": unit * y.mean(),
        "random_se": unit * np.sqrt(variance / 4),
        "fixed_se": unit * 0.1,
        "q": 3 * variance / 0.04,
        "i2": 1 - 0.04 / variance,
        "i2_q": 1 - 0.04 / variance,
    }
    for name, truth in expected.items():
        assert getattr(pooled, name) == close(truth, 1e-12), name  # the root is solved to 1e-13


@pytest.mark.parametrize("small_se", [1, 1e-4, 1e-12])
def test_two_replications_have_a_closed_form_however_unequal(small_se):
    distance = np.array([0.5, 1.5, 40])
    y = np.column_stack([np.full(3, 0.25), 0.25 + distance])
    pooled, variance = pool_replications(y, [small_se, 1]), 1 + small_se**2
    # The root is solved to 1e-13; on the boundary the answer is exactly 0.
    assert_allclose(pooled.tau**2, np.maximum(distance**2 - variance, 0) / 2, rtol=1e-11)
    assert_allclose(pooled.q, distance**2 / variance, rtol=1e-14)
    assert_allclose(pooled.i2, pooled.i2_q, rtol=1e-11)


def test_identical_estimates_show_no_heterogeneity():
    pooled = pool_replications([0.7, 0.7, 0.7], [0.3, 0.11, 0.07])
    assert (pooled.tau, pooled.q, pooled.q_p, pooled.i2, pooled.i2_q) == (0, 0, 1, 0, 0)


def test_p_orig_keeps_its_digits_in_the_tail():
    """Peer fault: Replicate 1.2.0 gives 0."""
    p = p_orig(6.5, 0.4, pool_replications([0.5] * 4, 0.6))
    assert p == close(2 * mp.ncdf(-12), 1e-12)  # 6 over a standard deviation of 0.5


def test_a_set_does_not_depend_on_its_neighbours_or_the_memory_layout():
    rng = np.random.default_rng(2)
    se = 10 ** (rng.uniform(-1, 1, (30, 20)) * rng.uniform(0, 4, (30, 1)))
    y = rng.normal(0, 1.5 * se)
    y[3, 5] = np.nan
    together = np.array(pool_replications(np.asfortranarray(y), np.asfortranarray(se)))
    alone = [pool_replications(*studies) for studies in zip(y, se, strict=True)]
    assert_array_equal(together.T, alone)
    assert np.isnan(together[:, 3]).all()

"""What must hold between p-value, boundary, power and sample size, for every criterion.

Hypothesis picks the criterion's options and a seed; each example is an array of originals.
"""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import replimetrics as rm
from tests.core.support import JUDGED_AT_ALPHA, every_form, simulated

few = settings(max_examples=8)
generators = st.integers(0, 2**32).map(np.random.default_rng)
shrinkages, heterogeneities = st.floats(0, 0.6), st.floats(0, 3)
priors = st.one_of(
    st.fixed_dictionaries({"design_prior": st.just(name), **options})
    for name, options in {
        "conditional": {"shrinkage": shrinkages},
        "predictive": {"shrinkage": shrinkages, "heterogeneity": heterogeneities},
        "empirical_bayes": {"heterogeneity": heterogeneities},
    }.items()
)
OWN_OPTIONS = {
    "edgington_weighted": {"weight_ratio": st.floats(1, 50)},
    "sceptical_golden": {"limiting_effect": st.floats(0.3, 3)},
}


def criteria(method, alternative):
    return st.fixed_dictionaries(
        {
            "method": st.just(method),
            "alternative": st.just(alternative),
            "direction": st.just("positive" if alternative == "one_sided" else "original"),
            "alpha": st.sampled_from([0.025, 1e-4, 0.3]) | st.floats(0.001, 0.2),
            **OWN_OPTIONS.get(method, {}),
        }
    )


def log_uniform(rng, low, high, size):
    return np.exp(rng.uniform(np.log(low), np.log(high), size))


def originals(rng, size):
    return np.concatenate([rng.uniform(-1, 6, size // 2), log_uniform(rng, 1, 40, size // 2)])


@every_form
@few
@given(data=st.data(), rng=generators)
def test_the_p_value_on_the_boundary_is_the_level(method, alternative, data, rng):
    criterion = data.draw(criteria(method, alternative))
    z_o, c = originals(rng, 200), log_uniform(rng, 1e-6, 1e6, 200)
    z_r = rm.threshold(z_o, c, **criterion).z_r_min
    finite = np.isfinite(z_r)
    assert finite.any()

    # Two formulas for one rule. The two-trials p-value is the weaker study's, which on the
    # boundary is the replication.
    level = criterion["alpha"] ** (1 if method in JUDGED_AT_ALPHA else 2)
    assert_allclose(rm.p_value(z_o, z_r, c, **criterion)[finite], level, rtol=1e-10)
    at, z_o_at, c_at = z_r[finite], z_o[finite], c[finite]
    step = 1e-6 * (1 + np.abs(at))
    assert rm.success(z_o_at, at + step, c_at, **criterion).all()
    assert not rm.success(z_o_at, at - step, c_at, **criterion).any()

    # Without a finite boundary, not even the most extreme replication changes the verdict.
    verdict = rm.success(z_o, np.where(z_r > 0, 1e6, -1e6), c, **criterion)
    assert (verdict == (z_r < 0))[~finite].all()


@every_form
@few
@given(data=st.data(), rng=generators, prior=priors)
def test_the_power_at_the_sample_size_is_the_target(method, alternative, data, rng, prior):
    options = data.draw(criteria(method, alternative)) | prior
    z_o, target = originals(rng, 100), rng.uniform(0.05, 0.99, 100)
    c = rm.sample_size(z_o, target, **options)
    sized = c > 0
    assert sized.any()

    # c is found to 1e-13, and the power can be steep in it.
    assert_allclose(rm.power(z_o, c, **options)[sized], target[sized], rtol=1e-8)
    assert (rm.power(z_o, c * (1 - 1e-5), **options) < target)[sized].all()

    # A finer grid than the search's shows that it is the right crossing, or that there is none.
    grid = np.geomspace(1e-12, 1e6, 400)
    enough = rm.power(z_o[:, None], grid, **options) >= target[:, None]
    larger, for_good = grid > c[:, None], enough[:, -1]
    assert not enough[np.isnan(c)].any()
    assert enough[c == 0, 0].all()
    assert (enough | ~larger)[for_good].all()
    assert (~enough | larger)[sized & ~for_good].all()


@every_form
@few
@given(data=st.data(), rng=generators)
def test_the_threshold_at_the_sample_size_is_the_relative_effect(method, alternative, data, rng):
    criterion = data.draw(criteria(method, alternative))
    z_o, share = originals(rng, 100), rng.uniform(0.1, 2, 100)
    c = rm.sample_size(z_o, relative_effect_min=share, **criterion)
    assert (c > 0).any()
    needed = rm.threshold(z_o, c, **criterion).relative_effect_min
    assert_allclose(needed[c > 0], share[c > 0], rtol=1e-8)  # as for the power


def true_effects(rng, draws, z_o, design_prior, shrinkage=0, heterogeneity=0):
    """Draws of the replication's effect in units of se_o, one step of the model at a time."""
    if design_prior == "conditional":
        return np.full(draws, (1 - shrinkage) * z_o)
    variance = 1 + heterogeneity  # of the original's estimate about the common effect
    if design_prior == "predictive":
        common = rng.normal((1 - shrinkage) * z_o, np.sqrt(variance), draws)
    else:  # the posterior under the zero-mean prior that makes z_o most likely
        prior = max(z_o**2 - variance, 0)
        weight = prior / (prior + variance)
        common = rng.normal(weight * z_o, np.sqrt(weight * variance), draws)
    return rng.normal(common, np.sqrt(heterogeneity))


@every_form
@few
@given(data=st.data(), rng=generators, prior=priors)
def test_the_power_agrees_with_a_simulation_of_the_p_value(method, alternative, data, rng, prior):
    criterion, draws = data.draw(criteria(method, alternative)), 20_000
    z_o, c = rng.uniform(1.5, 4.5), log_uniform(rng, 0.2, 10, None)
    z_r = rng.normal(np.sqrt(c) * true_effects(rng, draws, z_o, **prior))
    level = criterion["alpha"] ** (1 if method in JUDGED_AT_ALPHA else 2)
    hits = rm.p_value(z_o, z_r, c, **criterion) <= level
    if alternative == "two_sided":
        hits &= z_r > 0  # power counts the original's direction only
    assert hits.mean() == simulated(rm.power(z_o, c, **criterion, **prior), draws)


@pytest.mark.parametrize(
    ("z_o", "options", "extreme"),
    [(1.8, {"method": "sceptical_golden"}, np.argmax), (4, {"method": "meta_analysis"}, np.argmin)],
    ids=["peak", "dip"],
)
def test_a_turning_point_that_barely_crosses_the_target_is_found(z_o, options, extreme):
    grid = np.geomspace(1e-3, 1e3, 100_001)
    power = rm.power(z_o, grid, **options)
    turn = extreme(power)
    crossed = power[turn] + 1e-7 * np.sign(power[0] - power[turn])
    # So near the turn, the crossing is within a few parts in a thousand of it.
    assert rm.sample_size(z_o, crossed, **options) == pytest.approx(grid[turn], rel=0.01)

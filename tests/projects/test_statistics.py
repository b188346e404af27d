"""A project's rates and means, against matrix algebra, scipy and seeded simulations."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import replimetrics
from replimetrics.projects import Project

SIZES = np.array([1, 1, 2, 2, 3, 3, 4, 5, 6, 8, 10, 15])
PAPER = np.repeat(np.arange(SIZES.size), SIZES)


def cr2(y, cluster, w):
    """A weighted mean's CR2 variance and degrees of freedom, by Tipton's (2015) matrices."""
    residual_maker = np.eye(y.size) - np.outer(np.ones(y.size), w)
    columns = []
    for rows in (cluster == label for label in np.unique(cluster)):
        root = np.diag(w[rows] ** -0.5)  # the working covariance is the inverse of the weights
        working = residual_maker[rows] @ np.diag(1 / w) @ residual_maker[rows].T
        values, vectors = np.linalg.eigh(root @ working @ root)
        adjustment = root @ vectors @ np.diag(values**-0.5) @ vectors.T @ root
        columns.append(w[rows] @ adjustment @ residual_maker[rows])
    g = np.array(columns)
    spread = g @ np.diag(1 / w) @ g.T
    return np.sum((g @ y) ** 2), np.trace(spread) ** 2 / np.sum(spread**2)


def weights(weighting):
    return 1 / (SIZES.size * SIZES[PAPER]) if weighting == "cluster" else np.full(60, 1 / 60)


def simulated(n_projects, weighting):
    """Many projects with the papers of PAPER, each a group."""
    return Project(np.tile(PAPER, n_projects), np.repeat(np.arange(n_projects), 60), weighting)


def clustered_normals(rng, n_projects, correlation):
    shared = rng.normal(size=(n_projects, SIZES.size))[:, PAPER]
    own = rng.normal(size=(n_projects, 60))
    return (np.sqrt(correlation) * shared + np.sqrt(1 - correlation) * own).ravel()


def covers(found, truth):
    return np.mean((found.lower <= truth) & (truth <= found.upper))


def test_independent_pairs_have_wilsons_limits():
    found = Project([None] * 97).rate(np.arange(97) < 35)
    limits = stats.binomtest(35, 97).proportion_ci(method="wilson")
    assert_allclose(found, (97, 35 / 97, *limits), rtol=1e-13)


@pytest.mark.parametrize("weighting", ["row", "cluster"])
def test_the_limits_of_a_rate_solve_the_score_equation_at_the_effective_size(weighting):
    success = (clustered_normals(np.random.default_rng(2), 1, 0.4) > 0).astype(float)
    w, found = weights(weighting), Project(PAPER, weighting=weighting).rate(success)
    (variance, df), rate = cr2(success, PAPER, w), w @ success
    size = rate * (1 - rate) / variance * (stats.t.ppf(0.975, 59) / stats.t.ppf(0.975, df)) ** 2
    assert 1 / np.sum(np.bincount(PAPER, w) ** 2) < size < 1 / np.sum(w**2)  # so not clipped
    for limit in (found.lower, found.upper):
        z = abs(rate - limit) / np.sqrt(limit * (1 - limit) / size)
        assert z == pytest.approx(stats.norm.ppf(0.975), rel=1e-10)


@pytest.mark.parametrize(("clusters", "successes"), [("AAAABBBB", 8), ("AAAAAAAA", 4)])
def test_without_a_variance_the_clusters_are_the_trials(clusters, successes):
    found = Project(list(clusters)).rate(np.arange(8) < successes)
    n, z2 = len(set(clusters)), stats.norm.ppf(0.975) ** 2
    assert (found.rate - found.lower) ** 2 == pytest.approx(
        z2 * found.lower * (1 - found.lower) / n
    )


@pytest.mark.parametrize("weighting", ["row", "cluster"])
def test_fiellers_limits_make_the_difference_just_significant(weighting):
    rng = np.random.default_rng(3)
    x, turn = 1 + 0.2 * clustered_normals(rng, 1, 0.5), rng.choice([-1, 1], 60)
    y = 0.5 * x + 0.3 * clustered_normals(rng, 1, 0.5)
    w, found = weights(weighting), Project(PAPER, weighting=weighting).shrinkage(turn * x, turn * y)
    assert found.ratio == pytest.approx((w @ y) / (w @ x), rel=1e-13)
    for limit, side in ((found.lower, 1), (found.upper, -1)):
        variance, df = cr2(y - limit * x, PAPER, w)
        assert w @ (y - limit * x) / np.sqrt(variance) == pytest.approx(
            side * stats.t.ppf(0.975, df)
        )


def test_a_weighted_rank_correlation_is_spearmans_of_repeated_rows():
    x, y = np.random.default_rng(4).integers(1, 8, (2, 60))  # with ties
    found = Project(PAPER, weighting="cluster").shrinkage(x, y)
    repeats = np.lcm.reduce(SIZES) // SIZES[PAPER]
    expected = stats.spearmanr(x.repeat(repeats), y.repeat(repeats)).statistic
    assert found.rank_correlation == pytest.approx(expected, rel=1e-11)
    assert np.isnan(Project(PAPER).shrinkage(np.full(60, 0.1), y).rank_correlation)


def test_a_group_is_summed_up_as_if_it_stood_alone_without_its_missing_rows():
    rng = np.random.default_rng(5)
    group, (x, y) = rng.choice(["b", "a", "c"], 60), rng.normal(1, 0.4, (2, 60))
    y[::7] = np.nan
    success, together = np.ma.masked_array(y > 1, np.isnan(y)), Project(PAPER, group, "cluster")
    for i, name in enumerate(together.groups):
        own = (group == name) & ~np.isnan(y)
        alone = Project(PAPER[own], weighting="cluster")
        assert_allclose(np.array(together.rate(success))[:, i], alone.rate(y[own] > 1))
        assert_allclose(np.array(together.shrinkage(x, y))[:, i], alone.shrinkage(x[own], y[own]))


@pytest.mark.parametrize("weighting", ["row", "cluster"])
@pytest.mark.parametrize("correlation", [0, 0.3, 0.7])
@pytest.mark.parametrize("rate", [0.1, 0.5])
def test_the_limits_of_a_rate_cover_it(rate, correlation, weighting):
    latent = clustered_normals(np.random.default_rng(6), 2000, correlation)
    found = simulated(2000, weighting).rate(latent < stats.norm.ppf(rate))
    assert 0.93 < covers(found, rate) < 0.998  # the standard error is 0.005


def test_limits_that_ignore_the_clusters_do_not_cover():
    latent = clustered_normals(np.random.default_rng(6), 2000, 0.7)
    ignoring = Project(np.arange(latent.size), np.repeat(np.arange(2000), 60))
    assert covers(ignoring.rate(latent < 0), 0.5) < 0.7


@pytest.mark.parametrize("weighting", ["row", "cluster"])
def test_the_limits_of_the_ratio_cover_it(weighting):
    rng = np.random.default_rng(7)
    x = np.exp(0.3 * clustered_normals(rng, 2000, 0.5))
    found = simulated(2000, weighting).shrinkage(x, 0.4 * x + clustered_normals(rng, 2000, 0.5) / 3)
    assert 0.92 < covers(found, 0.4) < 0.97


def test_there_is_no_gap_if_the_effects_are_what_the_originals_suggest():
    rng = np.random.default_rng(8)
    z_o, c = rng.uniform(2, 4, 120_000), rng.uniform(0.5, 4, 120_000)
    z_r = (z_o + clustered_normals(rng, 2000, 0.5)) * np.sqrt(c) + rng.normal(size=c.size)
    chance = replimetrics.power(z_o, c, design_prior="predictive", method="sceptical_golden")
    success = replimetrics.success(z_o, z_r, c, method="sceptical_golden")
    found = simulated(2000, "row").gap(success, chance)
    assert abs(found.gap.mean()) < 0.006  # three standard errors
    assert covers(found, 0) > 0.94


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: Project([1, 2], weighting="paper"), "weighting must be one of"),
        (lambda: Project([1, 2], [1]), "one label for each pair"),
        (lambda: Project([1, 2]).rate([1]), "one value for each"),
        (lambda: Project([1, 2]).rate([1, 0.5]), "true or false"),
    ],
)
def test_senseless_arguments_are_refused(ask, message):
    with pytest.raises(ValueError, match=message):
        ask()

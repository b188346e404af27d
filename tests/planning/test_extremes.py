"""Every valid request gets a whole answer, the same alone as among others."""

import itertools

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_array_equal

import replimetrics
from tests.asking import ask_together
from tests.planning import models, truth
from tests.planning.questions import ROUTES, questions
from tests.planning.support import MAX_N, ask

EFFECTS = np.geomspace(1e-4, 10, 16)[:, None]
SIZES = np.geomspace(2, MAX_N, 16).round()


def assert_whole(plan):
    found = plan.get("achievable", True)
    assert found == (plan.get("reason") is None)
    assert not {"nan", "inf"} & set(plan.get("reason", "").split() if not found else ())
    for name, value in plan.items():
        if name.startswith(("achieved_", "expected_", "exact_", "n_total")):
            assert (value is not None) == found
        if name.endswith(("power", "assurance", "misleading")) and value is not None:
            assert 0 <= value <= 1


@pytest.mark.parametrize("route", ROUTES)
def test_extreme_requests_are_answered_alike_alone_and_together(route):
    asked = questions(route, 70, wild=0.6, seed=1)
    alone = [ask(route, **q) for q in asked]
    for plan in alone:
        assert_whole(plan)
    assert ask_together(f"plan/{route}", asked) == alone


@pytest.mark.parametrize("design", ["independent", "paired"])
@pytest.mark.parametrize("alpha", [1e-12, 0.05, 0.49])
def test_every_effect_has_a_power_at_every_size(design, alpha):
    known = {"n_per_group": SIZES, "design": design, "alpha": alpha}
    plans = [
        replimetrics.plan_t_test(EFFECTS, **known),
        replimetrics.plan_equivalence(-EFFECTS, 2 * EFFECTS, power_method="exact", **known),
        replimetrics.plan_bayesian("significance", design_mean=EFFECTS, design_sd=0.1, **known),
    ]
    for plan in plans:
        assert ((plan.achieved_power >= 0) & (plan.achieved_power <= 1)).all()
        # A larger effect, or margin, cannot hurt. The slack is the tails' absolute error.
        assert (np.diff(plan.achieved_power, axis=0) > -1e-9).all()


@pytest.mark.parametrize("alternative", ["two_sided", "one_sided"])
def test_every_effect_has_its_bayes_factors_at_every_size(alternative):
    plan = replimetrics.plan_bayesian(
        "bf_alternative", design_mean=EFFECTS[::3], n_per_group=SIZES, alternative=alternative
    )
    # The two events exclude each other.
    assert (plan.achieved_power + plan.prob_misleading <= 1 + 1e-12).all()


def test_every_original_is_corrected_downwards():
    n_o = 2 * SIZES
    t_o = EFFECTS * np.sqrt(n_o / 4)
    assert (replimetrics.plan_safeguard(t_o=t_o, n_o=n_o).safeguard_effect < EFFECTS).all()
    plan = replimetrics.plan_bias_corrected("independent", t_o=t_o, n_o=n_o)
    assert_array_equal(plan.effect_corrected < EFFECTS, plan.max_assurance > 0.8)


def test_the_ends_of_the_range_of_sizes():
    assert ask("t-test", effect_size=10)["n_per_group"] == 2
    # z = 1.95996 + 0.84162 needs an effect of 0.00125291 at ten million a group.
    assert 0.999 * MAX_N < ask("t-test", effect_size=0.001253)["n_per_group"] <= MAX_N
    assert not ask("t-test", effect_size=0.001252)["achievable"]


def precise_t_tail(t, df, ncp):
    with mpmath.workdps(30):
        half = mpmath.mpf(df) / 2

        def term(s):
            log_density = half * (mpmath.log(half * s * s) - s * s) - mpmath.loggamma(half)
            return 2 / s * mpmath.exp(log_density) * mpmath.ncdf(ncp - t * s)

        edges = np.unique(np.maximum(0, 1 + np.arange(-12, 13, 2) / np.sqrt(2 * df)))
        return float(mpmath.quad(term, edges.tolist()))


@pytest.mark.parametrize(
    ("t_o", "n_o", "conf_level"),
    [
        (2.5, 20, 0.6),
        (4, 97, 1 - 2e-12),  # the limit is negative, where scipy's series cancels
        (300, 500, 1 - 1e-9),  # where scipy's series is slow
        (2e5, 4_000_000, 0.99999),  # where scipy's series gives up
    ],
)
def test_confidence_limits_leave_their_tail(t_o, n_o, conf_level):
    plan = ask("safeguard", design="paired", t_o=t_o, n_o=n_o, conf_level=conf_level)
    tail = precise_t_tail(t_o, n_o - 1, plan["safeguard_effect"] * np.sqrt(n_o))
    # The limit is solved for to 13 digits, and the tails it rests on have at least 8.
    assert tail == pytest.approx((1 - conf_level) / 2, rel=1e-7, abs=0)


def test_an_smd_keeps_its_assurance_at_a_confidence_level_near_one():
    d, width, level = 0.05, 0.42, 1 - 3e-12
    plan = ask("precision", parameter="smd", effect_size=d, width=width, conf_level=level)
    n = plan["n_per_group"]
    bound = truth.root(lambda b: truth.smd_width(b, n, level) - width, 0, 1)
    # The width hardly moves with d, which magnifies its error of 1e-11.
    assert plan["achieved_assurance"] == pytest.approx(truth.smd_within(bound, d, n), abs=1e-7)


@pytest.mark.parametrize(
    "original",
    [
        # scipy's F quantile is wrong at this df,
        {"design": "within_general", "df_effect": 2000, "n_o": 2000, "f_o": 1.2},
        # its noncentral F does not converge in this one's far tail,
        {"design": "within_general", "df_effect": 9999, "n_o": 16_565, "f_o": 34},
        # and loses digits at this error df of 1e14.
        {"design": "split_plot_general", "term": "interaction", "groups": 200, "df_effect": 2}
        | {"df_within": 100_000, "n_o": 10**9, "f_o": 20},
    ],
)
def test_huge_degrees_of_freedom(original):
    q = original | {"alpha_o": 0.05, "assurance": 0.8, "alpha": 0.05}
    size = q["n_o"] / q.get("groups", 1)
    # At such df either side's tails are good to about 1e-7.
    assert ask("bias-corrected", **q)["ncp"] == pytest.approx(
        size * models.corrected_unit_ncp(q), 1e-6
    )


def test_exact_equivalence_power_that_falls_before_it_rises():
    powers = [truth.tost_power(-1.27, 1.27, 0, n, 2, 1e-7) for n in range(2, 7)]
    assert [power >= 1.005e-7 for power in powers] == [True, False, False, False, True]
    plan = ask("equivalence", margin=1.27, alpha=1e-7, power=1.005e-7, power_method="exact")
    assert plan["n_per_group"] == 2


@pytest.mark.parametrize(
    ("q", "sizes"),
    [
        pytest.param(
            {"goal": "rope", "margin": 0.3528, "conf_level": 0.6293}
            | {"design_mean": 0.8071, "design_sd": 0.3368}
            | {"prior_mean": -0.07605, "prior_sd": 0.5742},
            np.arange(2, 50),
            id="a ripple",
        ),
        pytest.param(
            {"goal": "rope", "margin": 0.05, "conf_level": 0.95, "design_mean": 2}
            | {"prior_mean": -2, "prior_sd": 0.01},
            np.arange(2, 50_000),
            id="the posterior passes through the region",
        ),
        pytest.param(
            {"goal": "posterior", "threshold": 0.01212, "posterior_prob": 0.4349}
            | {"design_mean": 0, "design_sd": 0.1255, "prior_mean": -2.584, "prior_sd": 0.1222},
            np.arange(8_000_000, MAX_N, 100),
            id="a peak just below the largest size",
        ),
    ],
)
def test_the_first_peak_of_a_bayesian_probability_is_not_missed(q, sizes):
    q = q | {"prior": "normal"}
    probability = models.bayesian_probability(q, sizes)
    power = min(probability.max() - 1e-9, 0.99)
    assert probability[0] < power > probability[-1]
    first = (probability >= power).argmax()
    assert sizes[first - 1] < ask("bayesian", **q, power=power)["n_per_group"] <= sizes[first]


def test_a_prior_that_meets_the_goal_alone_is_flagged():
    q = {"goal": "posterior", "prior": "original", "estimate_o": 0.36, "se_o": 0.2}
    plan = ask("bayesian", **q)
    assert (plan["n_per_group"], plan["warnings"]) == (2, "met_by_prior")
    assert ask("bayesian", **q, n_per_group=12)["achieved_power"] < 0.8


@pytest.mark.parametrize(
    "plan",
    [
        lambda a, b: replimetrics.plan_t_test(a, power=b),
        lambda a, b: replimetrics.plan_safeguard(estimate_o=a, n_o=80, conf_level=b),
        lambda a, b: replimetrics.plan_bias_corrected(
            "independent", t_o=9 * a, n_o=81, assurance=b
        ),
        lambda a, b: replimetrics.plan_equivalence(-1, a, power=b, power_method="exact"),
        lambda a, b: replimetrics.plan_precision("smd", 0.5, effect_size=a, assurance=b),
        lambda a, b: replimetrics.plan_meta_analysis(effect_size=a, power=b),
        lambda a, b: replimetrics.plan_bayesian("bf_alternative", design_mean=a, power=b),
    ],
)
def test_the_library_broadcasts_and_gives_nan_for_a_bad_item_alone(plan):
    effects, chances = [np.nan, 0.4, 3], [0.6, 0.9, 80]
    together = plan(np.array(effects)[:, None], np.array(chances))
    assert together.achievable.tolist() == [[False] * 3, *[[True, True, False]] * 2]
    for (i, a), (j, b) in itertools.product(enumerate(effects), enumerate(chances)):
        for name, value in vars(plan(a, b)).items():
            if value.ndim == 0:
                assert_array_equal(getattr(together, name)[i, j], value)


def test_the_library_gives_no_limit_that_it_has_no_digits_for():
    assert np.isnan(replimetrics.plan_safeguard(t_o=50, n_o=99, conf_level=1 - 1e-15).n_per_group)

"""The library's promises: it broadcasts, gives NaN for no answer, and refuses senseless options."""

from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import replimetrics as rm
from tests.core.support import every_method

QUESTIONS = {
    rm.p_value: {"z_o": 2.8, "z_r": 2.1, "c": 2},
    rm.success_level: {"c": 2},
    rm.threshold: {"z_o": 2.8, "c": 2},
    rm.power: {"z_o": 2.8, "c": 2, "shrinkage": 0.1},
    rm.sample_size: {"z_o": 2.8, "power": 0.7, "shrinkage": 0.1},
    rm.type1_error: {"c": 2},
    rm.project_power: {"c": 2, "power_o": 0.8, "effect_ratio": 1},
}
OUT_OF_RANGE = {
    "z_o": [],
    "z_r": [],
    "effect_ratio": [],
    "c": [-1, np.inf],
    "alpha": [0, 1e-200, 0.5],
    "shrinkage": [-0.1, 1],
    "power": [0, 1],
    "power_o": [0, 1],
}
every_question = pytest.mark.parametrize("function", QUESTIONS, ids=lambda f: f.__name__)


def parts(result):
    return result if isinstance(result, tuple) else (result,)


@every_method
@every_question
def test_every_argument_broadcasts_whether_the_method_uses_it_or_not(function, method):
    question = QUESTIONS[function] | {"alpha": 0.025}
    alone = parts(function(**question, method=method))
    arrays = {name: np.full((2,) + (1,) * i, x) for i, (name, x) in enumerate(question.items())}
    for one, many in zip(alone, parts(function(**arrays, method=method)), strict=True):
        assert one.shape == ()
        assert_array_equal(many, np.full((2,) * len(question), one), strict=True)


@every_method
@every_question
def test_a_missing_or_impossible_number_gives_nan_for_that_item_alone(function, method):
    question = QUESTIONS[function] | {"alpha": 0.025}
    alone = parts(function(**question, method=method))
    for name, good in question.items():
        values = [good, np.nan, *OUT_OF_RANGE[name]]
        results = parts(function(**question | {name: values}, method=method))
        for one, many in zip(alone, results, strict=True):
            assert_array_equal(many, [one] + [np.nan] * (len(values) - 1), err_msg=name)


@every_question
def test_no_items_give_no_answers(function):
    for name in [*QUESTIONS[function], "alpha"]:
        assert all(
            part.shape == (0,) for part in parts(function(**QUESTIONS[function] | {name: []}))
        )


def test_a_long_array_is_answered_block_by_block_in_order():
    z_o = np.linspace(1, 5, 5000).reshape(2, -1)
    assert_array_equal(rm.sample_size(z_o)[:, ::499], rm.sample_size(z_o[:, ::499]))
    assert_array_equal(
        rm.p_value(z_o, 2, z_o)[:, ::499], rm.p_value(z_o[:, ::499], 2, z_o[:, ::499])
    )


def test_the_callers_arrays_are_left_alone():
    z_o = np.array([-2.8, 3.0])
    z_o.flags.writeable = False
    assert rm.sample_size(z_o, z_o.clip(0.5, 0.9)).shape == rm.p_value(z_o, z_o, 1).shape


def test_own_options_out_of_range_give_nan():
    assert np.isnan(rm.p_value(3, 2, method="edgington_weighted", weight_ratio=0.5))
    assert np.isnan(rm.p_value(3, 2, 1, method="sceptical_golden", limiting_effect=0))
    assert np.isnan(rm.power(3, 1, design_prior="predictive", heterogeneity=-1))
    assert np.isnan(rm.sample_size(3, relative_effect_min=0))
    assert np.isnan(rm.controlled_level([-1, 1], [0.025, 0.5])).all()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (partial(rm.p_value, 3, 2, 1, method="golden"), "method must be one of"),
        (partial(rm.p_value, 3, 2), "needs the variance ratio c"),
        (partial(rm.p_value, 3, 2, 1, aplha=0.05), "does not use aplha"),
        (partial(rm.p_value, 3, 2, method="fisher", weight_ratio=3), "does not use weight_ratio"),
        (partial(rm.p_value, 3, 2, method="fisher", alternative="two_sided"), "no alternative"),
        (partial(rm.p_value, 3, 2, 1, alternative="greater"), "no alternative"),
        (partial(rm.p_value, 3, 2, 1, direction="up"), "direction must be"),
        (partial(rm.threshold, 3, 1, alternative="two_sided", direction="negative"), "direction"),
        (partial(rm.success, [3, np.nan], 2, 1), "no verdict"),
        (partial(rm.success, 40, 40, method="fisher", alpha=1e-200), "no verdict"),
        (partial(rm.power, 3, 1, design_prior="flat"), "design_prior must be"),
        (partial(rm.power, 3, 1, heterogeneity=1), "does not use heterogeneity"),
        (partial(rm.power, 3, 1, design_prior="empirical_bayes", shrinkage=0.1), "shrinkage"),
        (partial(rm.sample_size, 3, 0.8, relative_effect_min=0.5), "neither a power"),
        (partial(rm.sample_size, 3, relative_effect_min=0.5, shrinkage=0.1), "nor a design prior"),
        (partial(rm.project_power, 1, alternative="two_sided"), "one-sided"),
        (partial(rm.correspondence_sample_size, "sign"), "measure must be one of"),
        (partial(rm.correspondence_sample_size, "equivalence"), "needs margin"),
        (partial(rm.correspondence_sample_size, "magnitude", effect_size=1, margin=1), "only"),
    ],
)
def test_a_senseless_call_says_what_is_wrong(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    ("method", "function"),
    [
        ("sceptical_nominal", rm.threshold),
        ("sceptical_controlled", rm.threshold),
        ("stouffer", partial(rm.power, design_prior="empirical_bayes")),
    ],
)
def test_a_lone_number_gets_the_very_bits_that_it_gets_in_an_array(method, function):
    # The values are those whose square numpy rounds differently as a lone number, if any.
    candidates = np.random.default_rng(1).uniform(0.01, 0.1, 20_000)
    alpha = np.array([0.025, *(x for x in candidates if x**2 != x * x)])
    z_o = 64 * alpha
    alone = [function(z, 2, method=method, alpha=a) for z, a in zip(z_o, alpha, strict=True)]
    assert_array_equal(np.transpose(alone), function(z_o, 2, method=method, alpha=alpha))

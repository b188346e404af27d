"""The stopping rule, and the variances that it rests on."""

import numpy as np
import pytest
from scipy import stats

import replimetrics
from tests.planning.support import ask

# Two formulas for one number, on data of ordinary size.
ROUNDING = 1e-10


@pytest.fixture
def rng():
    return np.random.default_rng(2018)


def look(parameter, *data, width=1.0, **options):
    lists = {name: list(map(float, values)) for name, values in zip("xy", data, strict=False)}
    return ask("sequential-precision", parameter=parameter, **lists, width=width, **options)


@pytest.mark.parametrize(("n", "required"), [(106, 106), (105, 106), (4, 127)])
def test_the_rule_stops_from_the_required_size(n, required):
    # (2 × 1.96 / 0.4)² = 96.04, times ξ² + 1/n.
    xi2 = 1.09 if n > 4 else 1.07
    plan = ask("sequential-precision", estimate=0.2, se=np.sqrt(xi2 / n).item(), n=n, width=0.4)
    assert (plan["pilot_n"], plan["n_required"]) == (10, required)
    assert (plan["stop"], plan["n_more"]) == (n >= required, required - n)


def test_it_never_stops_below_min_n():
    plan = ask("sequential-precision", estimate=1, se=0.001, n=30, width=1, min_n=50)
    assert (plan["stop"], plan["n_more"]) == (False, 20)


def test_without_data_there_is_only_a_pilot():
    plan = ask("sequential-precision", width=0.25, conf_level=0.9)
    known = {name: value for name, value in plan.items() if value is not None and name != "inputs"}
    assert known == {"stop": False, "pilot_n": 14, "variance_warning": False}  # 13.2, rounded up


def test_means_have_their_usual_standard_errors(rng):
    x, y = rng.exponential(size=(2, 30))
    mean, difference = look("mean", x), look("mean_difference", x, y)
    assert (mean["estimate"], mean["se"]) == pytest.approx((x.mean(), stats.sem(x)), rel=ROUNDING)
    welch = stats.ttest_ind(x, y, equal_var=False).statistic
    assert difference["estimate"] / difference["se"] == pytest.approx(welch, rel=ROUNDING)


def test_an_smd_is_cohens_d_with_the_delta_method_variance(rng):
    x, y = rng.exponential(size=30) + 1, rng.normal(size=30)
    delta, v = x.mean() - y.mean(), (x.var(ddof=1) + y.var(ddof=1)) / 2

    def fourth_moment(values):
        # Unbiased: the fourth k-statistic, and three times an unbiased squared variance.
        k_2, k_4 = stats.kstat(values, 2), stats.kstat(values, 4)
        return k_4 + 3 * (k_2**2 - k_4 / 30) * 29 / 31

    xi2 = 2 - delta * (stats.kstat(x, 3) - stats.kstat(y, 3)) / (2 * v**2)
    xi2 += delta**2 * (fourth_moment(x) + fourth_moment(y) - 2 * v**2) / (16 * v**3)
    plan = look("smd", x, y)
    assert (plan["estimate"], plan["xi2"]) == pytest.approx((delta / np.sqrt(v), xi2), rel=ROUNDING)


def test_the_sandwich_is_hc1(rng):
    x = rng.normal(size=40)
    y = 2 * x + x * rng.normal(size=40)
    model = np.column_stack([np.ones(40), x])
    solve = np.linalg.pinv(model)
    residuals = y - model @ solve @ y
    se = np.sqrt(40 / 38 * (solve[1] ** 2 @ residuals**2))
    plan = look("slope", x, y)
    assert (plan["estimate"], plan["se"]) == pytest.approx((solve[1] @ y, se), rel=ROUNDING)
    assert plan["ci_upper"] - plan["estimate"] == pytest.approx(
        stats.norm.isf(0.025) * se, rel=ROUNDING
    )


@pytest.mark.parametrize(
    ("parameter", "method"), [("smd", None), ("slope", "published"), ("slope", "sandwich")]
)
def test_xi2_is_n_times_the_variance_of_the_estimate(rng, parameter, method):
    x, noise = rng.gamma(4, 0.5, (2, 3000, 500))
    y = 0.5 * x + noise if parameter == "slope" else noise - 1
    plan = replimetrics.plan_sequential_precision(
        1, parameter=parameter, x=x, y=y, variance_method=method
    )
    # The variance of 3,000 estimates has a standard error of 2.6%.
    assert plan.xi2.mean() == pytest.approx(500 * plan.estimate.var(), rel=0.1)


@pytest.mark.parametrize("parameter", ["mean_difference", "smd", "slope"])
@pytest.mark.parametrize(("shift", "scale"), [(1e6, 1), (0, 1e-90), (0, 1e90)])
def test_the_units_do_not_matter(rng, parameter, shift, scale):
    x, y = rng.normal(size=(2, 25))
    unit = scale if parameter == "mean_difference" else 1
    moved = look(parameter, shift + scale * x, shift + scale * y, width=max(unit, 1))
    # A shift of 1e6 leaves the data ten digits.
    assert moved["se"] / unit == pytest.approx(look(parameter, x, y)["se"], rel=1e-8)


@pytest.mark.parametrize(
    ("parameter", "data"),
    [
        ("mean", [[0.1] * 7]),
        ("smd", [[0.1] * 7, [0.3] * 7]),
        ("slope", [[0.1] * 7, range(7)]),
    ],
)
def test_data_without_spread_never_stop_a_study(parameter, data):
    plan = look(parameter, *data, width=100)
    assert (plan["stop"], plan["variance_warning"]) == (False, True)
    assert plan["xi2"] is plan["n_required"] is plan["ci_lower"] is None


def test_a_negative_published_variance_never_stops_a_study(rng):
    """SMSD puts a tiny number in its place, and stops with far too narrow an interval."""
    x = rng.normal(size=30)
    y = 3 * x + rng.normal(0, 0.3, 30)
    published, sandwich = look("slope", x, y, variance_method="published"), look("slope", x, y)
    assert (published["stop"], published["xi2"]) == (False, None)
    assert published["warnings"] == "unreliable_variance"
    assert (sandwich["stop"], sandwich["warnings"]) == (True, None)


def test_a_published_variance_far_below_the_sandwich_is_flagged(rng):
    x, noise = rng.normal(size=(2, 300, 30))
    data = {"parameter": "slope", "x": x, "y": 2 * x + noise}
    published = replimetrics.plan_sequential_precision(1, **data, variance_method="published")
    sandwich = replimetrics.plan_sequential_precision(1, **data)
    assert (published.variance_warning == ~(published.xi2 >= 0.8 * sandwich.xi2)).all()
    assert 0 < published.variance_warning.sum() < 300

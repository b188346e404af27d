"""The right values where the R package ReplicationSuccess 1.3.3 has others."""

import numpy as np
import pytest
from scipy.optimize import brentq

import replimetrics as rm
from tests.core import exact
from tests.core.support import printed, z_of


def exactly(method, *pair):
    return pytest.approx(np.exp(exact.log_p_value(method, *pair)), rel=1e-13, abs=0)  # rounding


@pytest.mark.parametrize(
    ("pair", "p"),
    [((6, 6, 2), "2.41e-9"), ((3.844, 3.025, 1.303), "0.000702")],
    ids=["it gives 0", "it gives 0.000686"],
)
def test_controlled_p_value(pair, p):
    assert rm.p_value(*pair) == exactly("sceptical_controlled", *pair)
    assert rm.p_value(*pair) == printed(p)


def test_golden_p_value_does_not_jump_next_to_c_of_1():
    p = rm.p_value(2.5, 2.5, 1 - 1e-15, method="sceptical_golden")
    assert p == exactly("sceptical_golden", 2.5, 2.5, 1)
    assert p == printed("0.0123")  # it gives 0.0189


def test_edgington_p_value_of_an_overwhelming_original():
    assert rm.p_value(40, 2, method="edgington") == exactly("edgington", 40, 2, 1)  # it fails


def test_controlled_level_has_more_than_four_digits():
    y = brentq(lambda y: float(exact.null_tail(y, 0.5)) - 4 * 0.025**2, 2.6, 2.7, xtol=1e-14)
    level = rm.controlled_level(0.5)
    assert level == pytest.approx(float(exact.tail(np.sqrt(y))), rel=1e-13)  # brentq's
    assert level == printed("0.052249")  # it gives 0.052241


@pytest.mark.parametrize(
    ("z_o", "options", "variance", "figure"),
    [(3.5, {"design_prior": "predictive", "heterogeneity": 1}, 3, "0.887"), (0.4, {}, 0, "2437")],
    ids=["it ignores heterogeneity and gives 0.635", "it stops at 1000 and gives NA"],
)
def test_controlled_sample_size(z_o, options, variance, figure):
    c = rm.sample_size(z_o, 0.8, **options).item()
    assert c == printed(figure)
    # With a power of 80%, the 20% quantile of z_r just succeeds.
    z_r = z_o * np.sqrt(c) - z_of(0.2) * np.sqrt(1 + c * variance)
    p = np.exp(exact.log_p_value("sceptical_controlled", z_o, z_r, c))
    assert p == pytest.approx(0.025, rel=1e-11)  # c is found to 1e-13

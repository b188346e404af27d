"""What the tests of the criteria share."""

from decimal import Decimal
from itertools import product

import numpy as np
import pytest
from scipy.stats import norm

from replimetrics import METHODS

SCEPTICAL = ("sceptical_nominal", "sceptical_golden", "sceptical_controlled")
TWO_SIDED = ("significance", "two_trials", *SCEPTICAL)
JUDGED_AT_ALPHA = ("significance", *SCEPTICAL)

every_method = pytest.mark.parametrize("method", METHODS)
every_form = pytest.mark.parametrize(
    ("method", "alternative"),
    [*product(METHODS, ["one_sided"]), *product(TWO_SIDED, ["two_sided"])],
)

z_of = norm.isf


def rounding_range(figure):
    """The numbers that print as `figure`, such as "0.062", "58.1%" or "<0.0001"."""
    value, scale = Decimal(figure.strip("<%")), 100 if figure.endswith("%") else 1
    if figure.startswith("<"):
        return 0.0, float(value)
    half = Decimal("0.5").scaleb(value.as_tuple().exponent)
    return float((value - half) / scale), float((value + half) / scale)


def printed(figure):
    """Equal to what prints as `figure`: the tolerance is half a unit of its last digit."""
    low, high = rounding_range(figure)
    return pytest.approx((low + high) / 2, abs=(high - low) / 2)


def can_print_as(figure, function, *inputs):
    """Whether `function` gives `figure` for some numbers that print as its `inputs`."""
    grids = (np.linspace(*rounding_range(value), 5).clip(1e-300) for value in inputs)
    results, (low, high) = function(*np.meshgrid(*grids)), rounding_range(figure)
    return results.min() <= high and results.max() >= low


def simulated(rate, draws):
    """Equal to a share of `draws` whose expectation is `rate`.

    Within 4.5 standard errors, which one right answer in 150,000 misses, and two draws more for
    rates so near 0 or 1 that the share is not normal.
    """
    return pytest.approx(rate, abs=4.5 * np.sqrt(rate * (1 - rate) / draws) + 2 / draws)

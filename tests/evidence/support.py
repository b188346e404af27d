"""The inputs that the property tests draw, and how results are compared."""

import math

import mpmath
import pytest
from hypothesis import strategies as st

from tests.asking import ask

mp = mpmath.mp.clone()
mp.dps = 30

# In hundredths, so that the odd tie or zero is drawn, but nothing a rounding error from a level.
z_values = st.integers(-600, 600).map(lambda hundredths: hundredths / 100)
standard_errors = st.floats(0.02, 2)
directions = st.sampled_from(["original", "positive", "negative"])
units = st.sampled_from([1e-6, 1e6])


def pair(estimate_o, se_o, estimate_r, se_r):
    return {"estimate_o": estimate_o, "se_o": se_o, "estimate_r": estimate_r, "se_r": se_r}


@st.composite
def pairs(draw):
    se_o, se_r = draw(standard_errors), draw(standard_errors)
    return pair(draw(z_values) * se_o, se_o, draw(z_values) * se_r, se_r)


def close(expected, rel):
    """pytest's default absolute tolerance would accept any tiny p-value."""
    return pytest.approx(float(expected), rel=rel, abs=0)


def simulated(probability, draws):
    """Within four standard errors of a binomial share."""
    return pytest.approx(probability, abs=4 * math.sqrt(probability * (1 - probability) / draws))


def assert_free_of_units(route, request, unit, *, on_scale, results_on_scale):
    """Only `results_on_scale`, each to its power, change when `on_scale` are in other units."""
    rescaled = dict(request)
    for name in on_scale:
        value = request[name]
        rescaled[name] = [unit * v for v in value] if isinstance(value, list) else unit * value
    before, after = ask(route, **request), ask(route, **rescaled)
    for answer in (before, after):  # only this warning asks how near an estimate is to 1
        warnings = (answer["warnings"] or "").split("; ")
        answer["warnings"] = {w for w in warnings if w and not w.startswith("may_be_ratio")}
    for name in before.keys() - {"inputs"}:
        power = results_on_scale.get(name, 0)
        if isinstance(before[name], float | list):
            found = after[name] / unit**power if power else after[name]
            # Rescaling rounds the inputs, which a difference near 0 magnifies; p-values are never
            # such a difference.
            near_zero = 0 if name.endswith("_p") else 1e-9
            assert found == pytest.approx(before[name], rel=1e-8, abs=near_zero), name
        else:
            assert after[name] == before[name], name

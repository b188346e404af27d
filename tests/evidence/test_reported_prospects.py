"""Prediction intervals and credibility take studies as they are reported."""

from math import atanh

import pytest

from tests.asking import ask, refusal
from tests.evidence.support import close

PLANNED = {"estimate_o": atanh(0.5), "se_o": 0.2, "se_r": 0.1}


@pytest.mark.parametrize("name", ["prediction-interval", "credibility"])
@pytest.mark.parametrize(
    ("replication", "estimate_r"),
    [({"n_r": 103}, None), ({"c": 4}, None), ({"statistic_r": "r = .2, n = 103"}, atanh(0.2))],
)
def test_a_typed_correlation_is_its_fisher_z(name, replication, estimate_r):
    typed = ask(name, statistic_o="r = .5, n = 28", **replication)
    plain = ask(name, **PLANNED, estimate_r=estimate_r)
    assert typed["analysis_scale"] == "fisher_z"
    for key in (key for key in plain if not key.startswith(("analysis_", "inputs", "reported_"))):
        is_number = isinstance(plain[key], float)
        assert typed[key] == (close(plain[key], rel=1e-13) if is_number else plain[key])


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"statistic_o": "r(26) = .5", "se_r": 0.1}, "or its transform"),
        ({"z_o": 2.5, "c": 2}, "needs an estimate"),
        ({"estimate_o": 0.5, "se_o": 0.2}, "se_r: is required"),
    ],
)
def test_an_unclear_prospect_is_refused(cells, cause):
    assert cause in refusal("prediction-interval", **cells)

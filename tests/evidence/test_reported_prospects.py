"""Prediction intervals and credibility take studies as they are reported."""

from math import atanh

import pytest

from replimetrics_service.calculators import calculators
from replimetrics_service.engine.single import answer
from replimetrics_service.errors import InvalidInput

PLANNED = {"estimate_o": atanh(0.5), "se_o": 0.2, "se_r": 0.1}


@pytest.mark.parametrize("name", ["prediction-interval", "credibility"])
@pytest.mark.parametrize(
    ("replication", "estimate_r"),
    [({"n_r": 103}, None), ({"c": 4}, None), ({"statistic_r": "r(101) = .2"}, atanh(0.2))],
)
def test_a_typed_correlation_is_its_fisher_z(name, replication, estimate_r):
    typed = answer(calculators()[name], {"statistic_o": "r(26) = .5", **replication})
    plain = answer(calculators()[name], PLANNED | {"estimate_r": estimate_r})
    assert typed["analysis_scale"] == "fisher_z"
    same = {"analysis_scale": None, "inputs": None}
    assert typed | same == pytest.approx(plain | same, rel=1e-13)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"statistic_o": "r(26) = .5", "se_r": 0.1}, "or its transform"),
        ({"z_o": 2.5, "c": 2}, "needs an estimate"),
        ({"estimate_o": 0.5, "se_o": 0.2}, "se_r: is required"),
    ],
)
def test_an_unclear_prospect_is_refused(cells, cause):
    with pytest.raises(InvalidInput, match=cause):
        answer(calculators()["prediction-interval"], cells)

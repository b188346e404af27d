"""Requests near each route's example, with values at the edges of what its fields allow.

Requests drawn from the schema alone are mostly refused for the fields that they mix. These
reach the arithmetic.
"""

import random

import pytest
import schemathesis

from replimetrics_service.calculators import calculators
from replimetrics_service.engine.kinds import Choice, Flag, Number, Numbers
from tests.support import FUZZ_EXAMPLES, ROOT

EDGES = [0, 5e-324, 1e-100, 1e-12, 1e-4, 0.05, 0.4999, 0.5, 0.8, 1 - 1e-16, 1, 2, 4, 38, 1e3, 1e6]
NUMBERS = [sign * x for x in (*EDGES, 1e12, 1e100, 1e300) for sign in (1, -1)]
REQUESTS = 5 * FUZZ_EXAMPLES

schema = schemathesis.openapi.from_path(ROOT / "openapi/openapi.json")


def allowed(kind, rng):
    if isinstance(kind, Number):
        return rng.choice([x for x in NUMBERS if kind.accepts(x)])
    if isinstance(kind, Numbers):
        return [allowed(kind.item, rng) for _ in range(rng.choice([1, 2, 3]))]
    if isinstance(kind, Choice):
        return rng.choice(kind.words)
    return rng.choice([True, False]) if isinstance(kind, Flag) else None


@pytest.mark.parametrize("name", calculators())
def test_an_extreme_request_is_answered_or_refused_alike_alone_and_in_a_table(api, name):
    calculator, rng = calculators()[name], random.Random(name)
    example = dict(calculator.example)
    likely = [*calculator.fields, *example, *api.post(f"/v1/{name}", json=example).json()["inputs"]]
    requests = [
        example | {k: allowed(calculator.fields[k].kind, rng) for k in rng.sample(likely, n)}
        for n in rng.choices([1, 1, 2, 3], k=REQUESTS)
    ]
    responses = [api.post(f"/v1/{name}", json=request) for request in requests]
    for request, response in zip(requests, responses, strict=True):
        assert response.status_code in (200, 422), request
        schema[f"/v1/{name}"]["POST"].validate_response(response)
        assert response.json().get("achievable", True) or response.json()["reason"], request
    assert any(response.status_code == 200 for response in responses)
    if calculator.each:
        return

    batch = api.post(f"/v1/{name}/batch", json=requests)
    schema[f"/v1/{name}/batch"]["POST"].validate_response(batch)
    for request, response, row in zip(requests, responses, batch.json()["rows"], strict=True):
        assert (row["error"] is None) == (response.status_code == 200), request
        alone = {k: v for k, v in response.json().items() if k in calculator.outputs}
        assert {key: row[key] for key in alone} == alone, request

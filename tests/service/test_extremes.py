"""Requests near each route's example, with values at the edges of what its fields allow.

Requests drawn from the schema alone are mostly refused for the fields that they mix. These
reach the arithmetic.
"""

import pytest
import schemathesis

from replimetrics_service.calculators import calculators
from tests.asking import nearby_requests
from tests.support import FUZZ_EXAMPLES, ROOT

REQUESTS = 5 * FUZZ_EXAMPLES

schema = schemathesis.openapi.from_path(ROOT / "openapi/openapi.json")


@pytest.mark.parametrize("name", calculators())
def test_an_extreme_request_is_answered_or_refused_alike_alone_and_in_a_table(api, name):
    calculator, requests = calculators()[name], nearby_requests(name, REQUESTS)
    if "alpha" in calculator.fields:  # or a column of high values would pass for Cronbach's α
        requests.append({**calculator.example, "alpha": 0.025})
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

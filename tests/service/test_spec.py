"""The published spec is current, covers every route, and holds for generated requests."""

import json
import os

import schemathesis
from hypothesis import HealthCheck, Phase, settings
from schemathesis.specs.openapi import checks

from replimetrics_service.http.lanes import Lanes
from replimetrics_service.http.routes import api_router
from replimetrics_service.limits import Limits
from scripts.generate import generated
from tests.support import ROOT

SPEC = json.loads((ROOT / "openapi/openapi.json").read_text(encoding="utf-8"))
OPERATIONS = [operation for path in SPEC["paths"].values() for operation in path.values()]
CHECKS = [
    schemathesis.checks.not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]

schema = schemathesis.openapi.from_dict(SPEC)


def test_the_generated_files_are_current():
    stale = [p for p, text in generated().items() if (ROOT / p).read_text(encoding="utf-8") != text]
    assert not stale, "run `make generate`"


def test_the_service_publishes_that_spec(api):
    assert api.get("/openapi.json").json() == SPEC


def test_the_spec_is_valid_and_has_every_route_once():
    schema.validate()
    routes = {route.path for route in api_router(Limits(), Lanes(1)).routes}
    assert routes | {"/healthz", "/metrics"} == SPEC["paths"].keys()
    assert len({operation["operationId"] for operation in OPERATIONS}) == len(OPERATIONS)


@schema.parametrize()
@settings(
    max_examples=int(os.environ.get("FUZZ_EXAMPLES", 3)),
    phases=[Phase.explicit, Phase.generate],
    suppress_health_check=list(HealthCheck),
)
def test_no_request_gets_a_500_or_an_answer_outside_the_schema(case, server):
    case.call_and_validate(base_url=server.url, checks=CHECKS)

"""The published spec is current, covers every route, and holds for generated requests."""

import json

import pytest
import schemathesis
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from schemathesis.specs.openapi import checks

from replimetrics_service.app import create_routers
from replimetrics_service.tables.formats import MEDIA_TYPES
from scripts.generate import generated
from tests.support import FUZZ_EXAMPLES, ROOT

SPEC = json.loads((ROOT / "openapi/openapi.json").read_text(encoding="utf-8"))
OPERATIONS = [operation for path in SPEC["paths"].values() for operation in path.values()]
CHECKS = [
    schemathesis.checks.not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]

schema = schemathesis.openapi.from_dict(SPEC)
schemathesis.serializer.alias([MEDIA_TYPES["xlsx"], MEDIA_TYPES["dta"]], "application/octet-stream")


def test_the_generated_files_are_current():
    stale = [p for p, text in generated().items() if (ROOT / p).read_text(encoding="utf-8") != text]
    assert not stale, "run `make generate`"


def test_the_service_publishes_that_spec(api):
    assert api.get("/openapi.json").json() == SPEC


def test_the_spec_is_valid_and_has_every_route_once():
    schema.validate()
    routes = {route.path for router in create_routers().values() for route in router.routes}
    assert routes | {"/healthz", "/metrics"} == SPEC["paths"].keys()
    assert len({operation["operationId"] for operation in OPERATIONS}) == len(OPERATIONS)


@pytest.mark.parametrize("path", SPEC["paths"])
def test_no_request_gets_a_500_or_an_answer_outside_the_schema(server, path):
    operations = [schema[path][method] for method in SPEC["paths"][path]]
    sent = []

    @given(st.one_of([operation.as_strategy() for operation in operations]))
    @settings(max_examples=FUZZ_EXAMPLES, suppress_health_check=list(HealthCheck))
    def check(case):
        sent.append(case.call_and_validate(base_url=server.url, checks=CHECKS, timeout=120))

    check()
    assert sent

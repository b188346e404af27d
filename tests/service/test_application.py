"""The service is an ordinary FastAPI application, and its routers work in another one."""

import asyncio
from dataclasses import replace

import httpx
import pytest
from fastapi import Depends, FastAPI, Header, HTTPException
from fastapi.routing import APIRoute

from replimetrics_service.app import create_app, create_routers
from replimetrics_service.calculators.judge.p_value import PValueInput
from replimetrics_service.jobs import jobs

PAIR = {"z_o": 2.8, "z_r": 2.1, "c": 2}


def send(app, *requests):
    """The responses to (method, path, keywords), which all arrive together."""

    async def together():
        transport = httpx.ASGITransport(app)
        async with httpx.AsyncClient(transport=transport, base_url="http://test") as client:
            return await asyncio.gather(*(client.request(m, p, **k) for m, p, k in requests))

    return asyncio.run(together())


def test_middleware_that_is_added_runs():
    app, seen = create_app(), []

    @app.middleware("http")
    async def note(request, call_next):
        response = await call_next(request)
        seen.append((request.url.path, response.status_code))
        return response

    assert isinstance(app, FastAPI)
    send(app, ("GET", "/v1/p-value", {"params": PAIR}), ("POST", "/v1/assess", {"json": {}}))
    assert sorted(seen) == [("/v1/assess", 422), ("/v1/p-value", 200)]


def test_a_router_answers_in_a_foreign_application():
    foreign = FastAPI()
    foreign.include_router(create_routers()["judge"], prefix="/statistics")
    one, table, refused, other_group = send(
        foreign,
        ("POST", "/statistics/v1/p-value", {"json": PAIR}),
        ("POST", "/statistics/v1/p-value/batch", {"json": [PAIR]}),
        ("GET", "/statistics/v1/p-value", {"params": PAIR | {"c": -1}}),
        ("GET", "/statistics/v1/power", {}),
    )
    assert one.json()["p"] == table.json()["rows"][0]["p"] == pytest.approx(0.014, abs=5e-4)
    assert (refused.status_code, refused.json()["errors"][0]["field"]) == (422, "c")
    assert other_group.status_code == 404
    assert "z_o" in foreign.openapi()["components"]["schemas"]["PValueInput"]["properties"]


@pytest.mark.parametrize("way", ["a router", "the service's router", "a router in the service"])
def test_the_dependencies_of_an_included_router_run(way):
    def signed_in(user: str = Header("")):
        if not user:
            raise HTTPException(403)

    foreign = create_app() if way == "a router in the service" else FastAPI()
    router = create_app().router if way == "the service's router" else create_routers()["judge"]
    foreign.include_router(router, prefix="/own", dependencies=[Depends(signed_in)])
    asked = [
        (method, f"/own{path}", {"params": PAIR, "headers": {"user": user}} | body)
        for method, path, body in [
            ("GET", "/v1/p-value", {}),
            ("POST", "/v1/p-value", {"json": {}}),
            ("POST", "/v1/p-value/batch", {"json": [PAIR]}),
        ]
        for user in ("", "ann")
    ]
    assert [response.status_code for response in send(foreign, *asked)] == [403, 200] * 3
    foreign.dependency_overrides[signed_in] = lambda: None
    assert send(foreign, asked[0])[0].status_code == 200


def test_routes_carry_their_models():
    routes = {route.name: route for route in create_routers()["judge"].routes}
    assert all(isinstance(route, APIRoute) for route in routes.values())
    assert issubclass(routes["p_value"].body_field.field_info.annotation, PValueInput)
    assert "success" in routes["p_value"].response_model.model_fields


def test_head_is_answered_and_a_wrong_method_names_the_right_ones(api):
    head = api.head("/v1/p-value", params=PAIR)
    assert (head.status_code, head.content, api.head("/healthz").status_code) == (200, b"", 200)
    assert api.put("/v1/p-value").headers["allow"] == "GET, HEAD, POST"


def test_a_defect_fails_only_the_request_that_meets_it(monkeypatch):
    job, sizes = jobs()["p-value"], []

    def defective(given):
        sizes.append(given.size)
        if (given.number("z_o") == 13).any():
            raise RuntimeError("secret 13")
        return job.calculator.function(given)

    broken = replace(job, calculator=replace(job.calculator, function=defective))
    monkeypatch.setitem(jobs(), "p-value", broken)
    asked = [("GET", "/v1/p-value", {"params": PAIR | {"z_o": z}}) for z in (2, 13, 3)]
    first, failed, last = send(create_app(), *asked)
    assert sizes[0] == 3  # they were computed together
    assert [first.status_code, failed.status_code, last.status_code] == [200, 500, 200]
    assert failed.headers["x-request-id"] in failed.json()["detail"]
    assert "secret" not in failed.text

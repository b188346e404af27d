"""What the Python client sends, and how it takes a server that is busy, absent or foreign."""

import pickle
import time

import httpx
import pytest

from replimetrics_service.client import Client, ReplimetricsError, UnavailableError
from tests.support import free_port

ANSWER = httpx.Response(200, json={"rows": [{"c": 1, "power": 0.5}], "input": {"n_failed": 0}})


def busy(after):
    return httpx.Response(503, headers={"Retry-After": after})


def client_of(*responses, **options):
    """A client that gets these responses in turn, and the list of its requests."""
    requests, pending = [], iter(responses)

    def respond(request):
        requests.append(request)
        return next(pending)

    return Client(transport=httpx.MockTransport(respond), **options), requests


@pytest.fixture
def waits(monkeypatch):
    waits = []
    monkeypatch.setattr(time, "sleep", waits.append)
    return waits


def test_the_environment_gives_the_url_and_the_key(monkeypatch):
    monkeypatch.setenv("REPLIMETRICS_URL", "https://example.org/api/")
    monkeypatch.setenv("REPLIMETRICS_API_KEY", "k")
    client, requests = client_of(ANSWER)
    client.batch("power", [{"c": 1}], z_o=0.1 + 0.2, alpha=None)
    query = "z_o=0.30000000000000004&escape=false&format=json"
    assert requests[0].url == f"https://example.org/api/v1/power/batch?{query}"
    assert requests[0].headers["Authorization"] == "Bearer k"

    client, requests = client_of(ANSWER, url="https://example.com", api_key="")
    client.call("methods")
    assert requests[0].url == "https://example.com/v1/methods"
    assert "Authorization" not in requests[0].headers


def test_a_busy_service_is_asked_again_after_its_wait(waits):
    client, requests = client_of(busy("2"), busy("3"), ANSWER)
    assert client.batch("power", [{"c": 1}]) == [{"c": 1, "power": 0.5}]
    assert waits == [2, 3]
    assert {request.content for request in requests} == {b'[{"c":1}]'}


@pytest.mark.parametrize(("after", "expected"), [("2", [2, 2]), ("3600", []), ("soon", [])])
def test_patience_has_its_bounds(waits, after, expected):
    client, _ = client_of(*[busy(after)] * 3, retries=2)
    with pytest.raises(UnavailableError) as caught:
        client.call("power", c=1)
    assert (waits, caught.value.status) == (expected, 503)


@pytest.mark.parametrize("status", [200, 301, 404, 500])
def test_another_servers_page_is_an_error_of_ours(status):
    client, _ = client_of(httpx.Response(status, html="<p>Welcome</p>"))
    with pytest.raises(ReplimetricsError) as caught:
        client.call("power", c=1)
    assert pickle.loads(pickle.dumps(caught.value)).status == status


def test_an_absent_server_is_named():
    url = f"http://127.0.0.1:{free_port()}"
    with Client(url) as client, pytest.raises(UnavailableError, match=url) as caught:
        client.call("power", c=1)
    assert caught.value.status is None

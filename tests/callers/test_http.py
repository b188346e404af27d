"""Callers whose HTTP is not that of httpx: Java, curl, compressed bodies and wide `Accept`s."""

import gzip
import json
import mimetypes
import re
import socket
import subprocess
import zlib
from pathlib import Path

import pytest
from fastapi.testclient import TestClient

from replimetrics_service.app import create_app
from tests.support import program

PAIR = {"z_o": 2.8, "z_r": 2.1, "c": 2}
N_ROWS = 20_000


@pytest.fixture
def p(api):
    return api.get("/v1/p-value", params=PAIR).json()["p"]


@pytest.fixture
def table(tmp_path):
    """Many packets long."""
    (path := tmp_path / "table.csv").write_text("z_o,z_r,c\n" + "2.8,2.1,2\n" * N_ROWS)
    return path


def test_javas_default_client(server, table, p):
    command = [program("java"), Path(__file__).with_name("Caller.java"), server.url, table]
    *singles, batch = map(json.loads, subprocess.check_output(command).splitlines())
    assert [answer["p"] for answer in singles] == [p] * 3
    assert [row["p"] for row in batch["rows"]] == [p] * N_ROWS


def test_curl_offering_http2(server, table, p):
    def curl(route, *options):
        command = [program("curl"), "-s", "--noproxy", "*", "--http2", server.url + route]
        return json.loads(subprocess.check_output([*command, *options]))

    assert curl("/v1/p-value", "-d", json.dumps(PAIR))["p"] == p
    assert len(curl("/v1/p-value/batch", "-F", f"file=@{table}")["rows"]) == N_ROWS


def test_requests_that_follow_an_offer_in_one_packet_are_answered_in_turn(api):
    def request(z_r, connection):
        body = json.dumps(PAIR | {"z_r": z_r})
        head = f"Host: x\r\nConnection: {connection}\r\nUpgrade: h2c\r\nContent-Length: {len(body)}"
        return f"POST /v1/p-value HTTP/1.1\r\n{head}\r\n\r\n{body}".encode()

    with socket.create_connection(("127.0.0.1", api.base_url.port), 60) as caller:
        caller.sendall(request(1, "Upgrade") + request(2, "Upgrade") + request(3, "Upgrade, close"))
        answers = caller.makefile().read()
    assert re.findall(r'"inputs":.*?"z_r":(\d)', answers) == ["1", "2", "3"]


def test_a_head_past_the_limit_is_refused(api):
    within, past = ({"Cookie": "a" * length} for length in (60_000, 70_000))
    assert api.get("/v1/p-value", params=PAIR, headers=within).status_code == 200
    refused = api.get("/v1/p-value", params=PAIR, headers=past)
    assert (refused.status_code, "65,536 bytes" in refused.json()["detail"]) == (431, True)
    with socket.create_connection(("127.0.0.1", api.base_url.port), 60) as caller:
        caller.sendall(b"GET /v1/p-value?z_o=%s HTTP/1.1\r\nHost: x\r\n\r\n" % (b"1" * 70_000))
        assert caller.recv(12) == b"HTTP/1.1 414"


def test_an_endless_header_is_cut_off_long_before_80_mib(api):
    with socket.create_connection(("127.0.0.1", api.base_url.port), 60) as caller:
        caller.sendall(b"GET /healthz HTTP/1.1\r\nHost: x\r\nCookie: ")
        with pytest.raises(ConnectionError):
            caller.sendall(b"a" * 20 * 2**20)  # more than the system buffers
    assert api.get("/healthz").status_code == 200


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16"])
@pytest.mark.parametrize("name", ["t.csv", None])
def test_a_forms_file_keeps_its_bytes_with_or_without_a_file_name(api, name, encoding):
    table = ("study,z_o,z_r,c\n" + "Müller’s Größe für Café,3,2,1\n" * 3).encode(encoding)
    in_form = api.post("/v1/p-value/batch", files={"file": (name, table)})
    assert in_form.status_code == 200
    assert in_form.json() == api.post("/v1/p-value/batch", content=table).json()


@pytest.mark.parametrize("padding", [0, 200_000])
@pytest.mark.parametrize("route", ["/v1/p-value", "/v1/report"])
def test_a_single_request_may_be_gzipped(api, route, padding):
    body = json.dumps(PAIR).encode() + b" " * padding
    packed = api.post(route, content=gzip.compress(body), headers={"Content-Encoding": "gzip"})
    assert (packed.status_code, packed.text) == (200, api.post(route, json=PAIR).text)


def test_a_gzipped_request_that_is_cut_short_or_huge_is_refused(api):
    cut = api.post("/v1/p-value", content=gzip.compress(json.dumps(PAIR).encode())[:-9])
    assert (cut.status_code, "cut short" in cut.json()["detail"]) == (422, True)
    assert api.post("/v1/p-value", content=gzip.compress(b" " * 2**20) * 129).status_code == 413


def test_another_compression_is_not_quoted_as_if_it_were_text(api):
    refused = api.post("/v1/p-value", content=zlib.compress(json.dumps(PAIR).encode()))
    assert refused.json()["detail"].startswith("body: is binary")


@pytest.mark.parametrize(
    ("route", "accept", "media_type"),
    [
        ("assess", "text/*", "text/csv"),
        ("assess", "text/csv, */*", "text/csv"),
        ("assess", "text/csv;q=0.1, */*", "application/json"),
        ("assess", "application/json;q=0, */*;q=0.1", "text/csv"),
        ("assess", "application/json;q=0", "text/csv"),
        ("assess", "text/csv;q=0.5;header=present, application/*;q=0.9", "application/json"),
        ("assess", "text/html, image/gif, *; q=.2, */*; q=.2", "application/json"),
        ("report", "text/*, text/html;q=0.5", "text/markdown"),
    ],
)
def test_the_most_specific_range_of_accept_counts(api, route, accept, media_type):
    response = api.get(f"/v1/{route}", params=PAIR, headers={"Accept": accept})
    assert response.headers["Content-Type"].startswith(media_type)


def test_scripts_are_scripts_whatever_the_registry_of_windows_says():
    mimetypes.add_type("text/plain", ".js")  # Python reads such entries as it starts
    script = TestClient(create_app()).get("/static/app.js")
    assert script.headers["Content-Type"].startswith("text/javascript")

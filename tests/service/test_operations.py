"""What an operator relies on: keys, CORS, a root path, logs and metrics."""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from prometheus_client.parser import text_string_to_metric_families

from tests.support import loaded_modules, running_server, wait_for

P_VALUE = "/v1/p-value?z_o=3&z_r=2&c=1"
TABLE = "z_o,z_r,c\n3,2,1\n"
ORIGIN = "https://journal.example"


class TestBehindAProxy:
    @pytest.fixture(scope="class")
    @classmethod
    def guarded(cls):
        settings = {"api_keys": "first, second", "cors_origins": ORIGIN, "root_path": "stats/"}
        with running_server(**settings) as server, server.client() as client:
            yield client

    @pytest.mark.parametrize(
        ("header", "status"),
        [("Bearer first", 200), ("bearer second", 200), ("Bearer firs", 401), ("first", 401)],
    )
    def test_a_key_opens_the_service(self, guarded, header, status):
        for path in (P_VALUE, "/stats" + P_VALUE, "/metrics"):
            assert guarded.get(path, headers={"Authorization": header}).status_code == status

    def test_without_a_key_only_health_and_pages_are_open(self, guarded):
        for path in ("/healthz", "/docs", "/static/docs.js", "/stats/static/docs.js"):
            assert guarded.get(path).status_code == 200
        refused = guarded.post("/v1/assess/batch", content=TABLE)
        assert (refused.status_code, refused.headers["WWW-Authenticate"]) == (401, "Bearer")
        assert "X-Replimetrics-Version" in refused.headers

    @pytest.mark.parametrize(("origin", "allowed"), [(ORIGIN, ORIGIN), ("https://a.example", None)])
    def test_only_listed_origins_may_call(self, guarded, origin, allowed):
        ask = {"Access-Control-Request-Method": "POST", "Origin": origin}
        preflight = guarded.options("/v1/assess", headers=ask)
        assert preflight.headers.get("Access-Control-Allow-Origin") == allowed

    def test_the_page_is_always_below_the_root_path(self, guarded):
        assert guarded.get("/stats").headers["Location"] == "/stats/"
        assert guarded.get("/stats/").status_code == guarded.get("/").status_code == 200

    def test_the_spec_names_the_root_path(self, guarded):
        assert guarded.get("/openapi.json").json()["servers"] == [{"url": "/stats"}]


def test_by_default_no_other_origin_is_allowed_and_no_inline_script(api):
    headers = api.get(P_VALUE, headers={"Origin": ORIGIN}).headers
    assert "Access-Control-Allow-Origin" not in headers
    assert headers["Content-Security-Policy"] == "default-src 'none'"
    assert api.get("/").headers["Content-Security-Policy"].startswith("default-src 'self';")


def test_a_request_id_is_kept_if_it_is_plain_and_else_made(api):
    def id_for(sent):
        return api.get("/healthz", headers={"X-Request-ID": sent}).headers["X-Request-ID"]

    assert id_for("submission-17") == "submission-17"
    assert len({"<b>", id_for("<b>"), id_for("<b>")}) == 3


def test_a_bad_setting_stops_the_start_and_is_named():
    command = [sys.executable, "-m", "replimetrics_service", "serve"]
    variables = os.environ | {"REPLIMETRICS_MAX_ROWS": "many"}
    done = subprocess.run(command, env=variables, capture_output=True, text=True, timeout=60)
    assert done.returncode == 2
    assert "REPLIMETRICS_MAX_ROWS" in done.stderr


def test_the_log_is_json_and_holds_no_input(tmp_path, capfd):
    path = tmp_path / "log"
    with path.open("w") as log, running_server(log=log) as server, server.client() as client:
        ids = [
            response.headers["X-Request-ID"]
            for response in (
                client.get("/v1/p-value?z_o=3.14159&z_r=2&c=1"),
                client.post("/v1/assess", json={"z_o": "SECRET"}),
                client.post("/v1/assess/batch?columns=SECRET:z_o", content="SECRET,z_r\n3.14159,2"),
                client.get("/SECRET"),
            )
        ]
    text = path.read_text()
    lines = {line["request_id"]: line for line in map(json.loads, text.splitlines())}
    assert [(lines[id]["route"], lines[id]["status"]) for id in ids] == [
        ("/v1/p-value", 200),
        ("/v1/assess", 422),
        ("/v1/assess/batch", 200),
        ("other", 404),
    ]
    text += capfd.readouterr().err
    assert "SECRET" not in text
    assert "3.14159" not in text


def test_metrics_add_up_over_workers():
    def ask(_):
        with server.client() as client:  # a new connection may reach either worker
            return client.get("/v1/success-level?c=2").headers["X-Request-ID"].partition("-")[0]

    with running_server("--workers", "2") as server, ThreadPoolExecutor(4) as pool:
        workers = []
        wait_for(lambda: workers.extend(pool.map(ask, range(12))) or len(set(workers)) == 2)
        with server.client() as client:
            families = text_string_to_metric_families(client.get("/metrics").text)
    samples = [sample for family in families for sample in family.samples]
    total = {s.name: s.value for s in samples if s.labels.get("route") != "/healthz"}
    assert total["replimetrics_requests_total"] == len(workers)
    assert total["replimetrics_level_cache_misses_total"] == 2
    assert total["replimetrics_level_cache_hits_total"] == len(workers) - 2


def test_the_serving_process_loads_no_table_or_plot_library():
    loaded = loaded_modules("from replimetrics_service.app import *; create_app()")
    assert {"fastapi", "polars", "matplotlib"}.intersection(loaded) == {"fastapi"}

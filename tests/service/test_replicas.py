"""deploy/nginx.conf in real nginx, with local processes standing for the containers."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest
import yaml

from tests.support import ROOT, free_port, program, running, running_server

CONFIGURATION = (ROOT / "deploy/nginx.conf").read_text()


@pytest.fixture
def cluster(tmp_path):
    """Only addresses and folders differ from the configuration that is deployed."""
    nginx, port = program("nginx"), free_port()
    with ExitStack() as stack:
        replicas = [stack.enter_context(running_server()) for _ in range(2)]
        (line,) = [line for line in CONFIGURATION.splitlines() if "api:8000" in line]
        servers = [line.replace("api:8000", r.url.removeprefix("http://")) for r in replicas]
        text = CONFIGURATION.replace(line, "\n".join(servers))
        text = text.replace("listen 8080", f"listen 127.0.0.1:{port}")
        text = text.replace("/tmp/", f"{tmp_path}/").replace("/dev/stdout", f"{tmp_path}/log")
        (tmp_path / "nginx.conf").write_text(text)
        command = [nginx, "-e", "stderr", "-c", str(tmp_path / "nginx.conf"), "-g", "daemon off;"]
        yield stack.enter_context(running(command, port)), replicas


def test_killing_a_replica_under_load_loses_no_request(cluster, tmp_path):
    proxy, (doomed, _) = cluster
    n_requests = 1200

    def ask(i):
        if i == n_requests // 2:
            doomed.process.kill()
        fields = {"z_o": 3.14159, "z_r": i / 100, "c": 2}
        if i % 2:
            return client.post("/v1/assess", json=fields)
        return client.get("/v1/assess", params=fields)

    with proxy.client() as client, ThreadPoolExecutor(16) as pool:
        responses = list(pool.map(ask, range(n_requests)))
    assert Counter(response.status_code for response in responses) == {200: n_requests}
    assert [response.json()["z_r"] for response in responses] == [
        i / 100 for i in range(n_requests)
    ]
    log = (tmp_path / "log").read_text()
    assert f'"upstream":"{doomed.url.removeprefix("http://")}","upstream_status":"200"' in log
    assert '"upstream_status":"502, 200"' in log
    assert "3.14159" not in log


def test_compose_puts_that_configuration_in_front_of_the_replicas():
    services = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
    assert services["api"]["deploy"]["replicas"] > 1
    assert "ports" not in services["api"]
    assert services["nginx"]["volumes"][0].startswith("./deploy/nginx.conf:")
    assert f"listen {services['nginx']['ports'][0].rpartition(':')[2]};" in CONFIGURATION

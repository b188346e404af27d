"""deploy/nginx.conf in real nginx, with local processes standing for the containers."""

import json
import os
import re
import socket
import struct
import subprocess
import sys
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from socketserver import BaseRequestHandler, UDPServer

import httpx
import psutil
import pytest

from replimetrics_service.settings import Settings
from tests.support import ROOT, free_port, program, running, wait_for

CONFIGURATION = (ROOT / "deploy/nginx.conf").read_text()
WITH_256_FILES = ["sh", "-c", 'ulimit -S -n 256 && exec "$@"', "sh"]
HOSTS = ["127.0.0.1", "127.0.0.2"]


class Names(BaseRequestHandler):
    """Stands for Docker's DNS: any name has the server's `hosts` (RFC 1035, section 4.1)."""

    def handle(self):
        (query, channel), hosts = self.request, list(self.server.hosts)
        header = query[:2] + struct.pack(">5H", 0x8180, 1, len(hosts), 0, 0)
        records = [struct.pack(">3HIH", 0xC00C, 1, 1, 600, 4) + socket.inet_aton(h) for h in hosts]
        channel.sendto(b"".join([header, query[12:], *records]), self.client_address)


@pytest.fixture
def dns():
    with UDPServer(("127.0.0.1", 0), Names) as server:
        server.hosts = list(HOSTS)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def proxy(dns, tmp_path):
    """Starts nginx before replicas on a port. Only addresses and folders differ from the file."""
    nginx = program("nginx")
    version = re.findall(r"\d+", subprocess.run([nginx, "-v"], capture_output=True).stderr.decode())
    if list(map(int, version[:3])) < [1, 27, 3]:
        pytest.skip("nginx is older than 1.27.3: run `make tools`")

    @contextmanager
    def start(replicas_port, text=CONFIGURATION, before=()):
        text = text.replace("api:8000", f"api:{replicas_port}")
        text = text.replace("127.0.0.11", f"127.0.0.1:{dns.server_address[1]}")
        text = text.replace("listen 8080", f"listen 127.0.0.1:{(port := free_port())}")
        text = text.replace("/tmp/", f"{tmp_path}/").replace("/dev/stdout", f"{tmp_path}/log")
        (tmp_path / "nginx.conf").write_text(text)
        options = "daemon off;" + " user root;" * (os.getuid() == 0)
        command = [
            *before,
            nginx,
            "-e",
            "stderr",
            "-c",
            str(tmp_path / "nginx.conf"),
            "-g",
            options,
        ]
        with running(command, port) as server, server.client() as client:
            wait_for(lambda: client.get("/healthz").status_code != 502)  # the names have come
            yield client

    return start


def last_tried(folder):
    """The hosts that nginx tried for the last request in its log."""
    time.sleep(0.05)  # it logs after it has answered
    line = (folder / "log").read_text().splitlines()[-1]
    return re.findall(r"([\d.]+):", json.loads(line)["upstream"])


def test_a_replica_that_is_killed_under_load_loses_no_request_and_is_forgotten(
    proxy, dns, tmp_path
):
    n_requests, port, cut_short = 1200, free_port(), []

    def ask(i):
        if i == n_requests // 2:
            doomed.process.kill()
        fields = {"z_o": 3.14159, "z_r": i / 100, "c": 2}
        try:
            if i % 2:
                return client.post("/v1/assess", json=fields)
            return client.get("/v1/assess", params=fields)
        except httpx.RemoteProtocolError:  # nginx cannot repeat what it has begun to answer
            cut_short.append(i)
            return client.post("/v1/assess", json=fields)

    def tried():
        return {host for _ in range(6) if client.get("/healthz") for host in last_tried(tmp_path)}

    with ExitStack() as stack:
        serve = [sys.executable, "-m", "replimetrics_service", "serve", "--port", str(port)]
        _, doomed = (
            stack.enter_context(running([*serve, "--host", h], port, h, stdout=subprocess.DEVNULL))
            for h in HOSTS
        )
        client = stack.enter_context(proxy(port))
        with ThreadPoolExecutor(16) as pool:
            responses = list(pool.map(ask, range(n_requests)))
        assert tried() == set(HOSTS)
        dns.hosts.pop()
        wait_for(lambda: tried() == {HOSTS[0]})
    assert Counter(response.status_code for response in responses) == {200: n_requests}
    assert [r.json()["z_r"] for r in responses] == [i / 100 for i in range(n_requests)]
    assert len(cut_short) <= 1  # a replica writes one answer at a time
    log = (tmp_path / "log").read_text()
    assert f'"upstream":"{HOSTS[1]}:{port}","upstream_status":"200"' in log
    assert '"upstream_status":"502, 200"' in log
    assert "3.14159" not in log


def stall(stack, port, n_callers):
    """Callers of a local port who stop inside their headers."""
    address = "127.0.0.1", port
    callers = [stack.enter_context(socket.create_connection(address, 30)) for _ in range(n_callers)]
    for caller in callers:
        caller.sendall(b"GET /healthz HTTP/1.1\r\nHost: x\r\nCookie: ")
    return callers


def test_callers_who_stall_in_their_headers_hold_up_nobody_and_are_dropped(proxy, dns):
    dns.hosts.pop()
    port, text = free_port(), CONFIGURATION.replace("worker_processes auto", "worker_processes 1")
    serve = [sys.executable, "-m", "replimetrics_service", "serve", "--port", str(port)]
    with ExitStack() as stack:
        replica = running([*WITH_256_FILES, *serve], port, stdout=subprocess.DEVNULL)
        replica = psutil.Process(stack.enter_context(replica).process.pid)
        client = stack.enter_context(proxy(port, text, WITH_256_FILES))
        held = replica.num_fds()
        callers = stall(stack, client.base_url.port, 300)
        fresh = {"base_url": client.base_url, "trust_env": False, "timeout": 5}
        with httpx.Client(**fresh) as newcomer:
            assert newcomer.get("/v1/p-value?z_o=3&z_r=2&c=1").status_code == 200
        assert replica.num_fds() < held + 5  # none of them has reached it
        for caller in callers:
            with suppress(ConnectionResetError):
                assert caller.recv(1) == b""

        stall(stack, port, 300)  # nor does a replica without a proxy run out of descriptors
        table = httpx.post(
            f"http://127.0.0.1:{port}/v1/p-value/batch",
            content="z_o,z_r,c\n3,2,1",
            trust_env=False,
            timeout=60,
        )
        assert table.status_code == 200


def test_a_request_that_times_out_is_not_repeated(proxy, tmp_path):
    def faster(limit):
        return f"{limit[1]} {int(limit[2]) * 2}ms"

    text = re.sub(r"(proxy_(?:read|next_upstream)_timeout) (\d+)s", faster, CONFIGURATION)
    with ExitStack() as stack:
        port = free_port()
        for host in HOSTS:  # replicas that take a request and never answer
            stack.enter_context(socket.create_server((host, port)))
        client = stack.enter_context(proxy(port, text))
        assert client.post("/v1/assess/batch", content="z_o\n3").status_code == 504
        assert len(last_tried(tmp_path)) == 1


@pytest.fixture(scope="module")
def services():
    """As Compose itself reads the file, with every setting in its environment."""
    command = [program("docker-compose"), "config", "--format", "json"]
    settings = {f"REPLIMETRICS_{name.upper()}": name for name in Settings.model_fields}
    return json.loads(subprocess.check_output(command, cwd=ROOT, env=os.environ | settings))[
        "services"
    ]


def test_compose_passes_on_every_setting(services):
    assert set(services["api"]["environment"].values()) == set(Settings.model_fields)


def test_compose_puts_that_configuration_in_front_of_the_replicas(services):
    assert services["api"]["deploy"]["replicas"] > 1
    assert "ports" not in services["api"]
    assert services["nginx"]["volumes"][0]["source"] == str(ROOT / "deploy/nginx.conf")
    assert f"worker_rlimit_nofile {services['nginx']['ulimits']['nofile']};" in CONFIGURATION
    assert f"listen {services['nginx']['ports'][0]['target']};" in CONFIGURATION

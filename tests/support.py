"""Real servers and real programs for the tests and the benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import httpx
import pytest

ROOT = Path(__file__).parent.parent
TOOLS = ROOT / ".tools"
"""What `make tools` installs."""
FUZZ_EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", "6"))


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@dataclass
class Server:
    url: str
    process: subprocess.Popen

    def client(self):
        return httpx.Client(base_url=self.url, timeout=120, trust_env=False)

    def wait_until_up(self, path="/healthz"):
        deadline = time.monotonic() + 90
        with self.client() as client:
            while self.process.poll() is None and time.monotonic() < deadline:
                try:
                    client.get(path)
                    return
                except httpx.TransportError:
                    time.sleep(0.1)
        raise RuntimeError(f"{self.process.args} did not start")


@contextmanager
def running(command, port, host="127.0.0.1", **popen):
    """A server process on a local port, from its first answer to the end of the block."""
    server = Server(f"http://{host}:{port}", subprocess.Popen(command, **popen))
    try:
        server.wait_until_up()
        yield server
    finally:
        server.process.terminate()
        server.process.wait(timeout=60)


def running_server(*options, log=subprocess.DEVNULL, env=None, **settings):
    """`replimetrics serve`; `max_rows=5` stands for REPLIMETRICS_MAX_ROWS=5."""
    port = free_port()
    command = [sys.executable, "-m", "replimetrics_service", "serve", "--port", str(port), *options]
    variables = {f"REPLIMETRICS_{name.upper()}": str(value) for name, value in settings.items()}
    return running(command, port, env=os.environ | variables | (env or {}), stdout=log)


def program(*names):
    """The path of the first of these programs that is installed; else the test is skipped."""
    tools = [str(TOOLS / folder) for folder in ("bin", "node_modules/.bin", "python/bin")]
    search = os.pathsep.join([*tools, os.environ.get("PATH", ""), "/usr/sbin"])
    for name in names:
        if path := shutil.which(name, path=search):
            return path
    return pytest.skip(f"{names[0]} is not installed")


def rscript(code, *, packages=(), cwd=None, env=None):
    """What real R prints for `code`. The test is skipped without R or one of its `packages`."""
    command = [program("Rscript"), "--vanilla", "-e"]
    for package in packages:
        if subprocess.run([*command, f"library({package})"], capture_output=True).returncode:
            pytest.skip(f"the R package {package} is not installed")
    variables = os.environ | {"LC_ALL": "C.UTF-8"} | (env or {})
    done = subprocess.run(
        [*command, "source(file('stdin'), print.eval = TRUE)"],
        input=code,
        capture_output=True,
        text=True,
        cwd=cwd,
        env=variables,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def loaded_modules(code):
    """The modules that a fresh Python holds once it has run this code."""
    command = [sys.executable, "-c", f"{code}; import sys; print(*sys.modules)"]
    return subprocess.check_output(command, text=True).split()

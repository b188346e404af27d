"""Single requests a second, beside ReplicationSuccess behind plumber. Needs wrk."""

import re
import shutil
import subprocess
from contextlib import ExitStack
from pathlib import Path

import httpx
import numpy as np
import psutil

from benchmarks.measuring import has_r_package, print_table, ratio
from tests.support import Server, free_port, running, running_server

_HERE = Path(__file__).parent
_PEER = "plumber, controlled p-value"
_CONNECTIONS = (1, 16, 64, 256, 512)
_ROUNDS, _SECONDS = 5, 1


def rates(server: Server, route: str, connections: int) -> tuple[float, float]:
    """Answers a second, and in a second of the server's CPU time. All must be 200."""
    url, process = server.url + route, psutil.Process(server.process.pid)
    before = sum(process.cpu_times()[:2])
    options = ["-t1", f"-c{connections}", f"-d{_SECONDS}s", "-s", str(_HERE / "distinct.lua")]
    report = subprocess.check_output(["wrk", *options, url], text=True)
    if "Non-2xx" in report:
        raise RuntimeError(report)
    # This is answered once the server has caught up with what wrk left behind.
    httpx.get(f"{url}?z_o=3&z_r=2&c=1", timeout=60, trust_env=False).raise_for_status()
    answered = int(re.findall(r"(\d+) requests in", report)[0]) + connections
    rate = float(re.findall(r"Requests/sec:\s*([\d.]+)", report)[0])
    return rate, answered / (sum(process.cpu_times()[:2]) - before)


def main() -> None:
    if not shutil.which("wrk"):
        print("wrk is not installed: the rates of single requests are skipped.\n")
        return
    with ExitStack() as stack:
        server = stack.enter_context(running_server())
        sides = {f"`{route}`": (server, route) for route in ("/v1/p-value", "/v1/assess")}
        if has_r_package("ReplicationSuccess") and has_r_package("plumber"):
            command = ["Rscript", str(_HERE / "plumber.R"), str(port := free_port())]
            peer = stack.enter_context(running(command, port, stderr=subprocess.DEVNULL))
            sides[_PEER] = peer, "/v1/p-value"
        # The sides take turns, so that a machine whose speed drifts treats them alike.
        rounds = [
            [[rates(*side, n) for side in sides.values()] for n in _CONNECTIONS]
            for _ in range(_ROUNDS)
        ]
    medians = dict(zip(sides, np.median(rounds, axis=0).transpose(1, 2, 0), strict=True))
    of_peer = medians[_PEER].max(axis=1) if _PEER in medians else (None, None)
    print_table(
        "Requests a second, by number of connections",
        ["one worker", *map(str, _CONNECTIONS), "best over plumber's best", "the same by CPU time"],
        (
            [name, *(f"{r:,.0f}" for r in own[0]), *map(ratio, own.max(axis=1), of_peer)]
            for name, own in medians.items()
        ),
    )


if __name__ == "__main__":
    main()

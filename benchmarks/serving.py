"""Single requests a second, beside ReplicationSuccess behind plumber. Needs wrk."""

import re
import shutil
import subprocess
from contextlib import ExitStack
from pathlib import Path

import httpx
import numpy as np

from benchmarks.measuring import has_r_package, print_table, ratio
from tests.support import free_port, running, running_server

_HERE = Path(__file__).parent
_PEER = "plumber, controlled p-value"
_CONNECTIONS = (1, 16, 64, 256, 512)
_ROUNDS, _SECONDS = 5, 1


def rate(url: str, connections: int) -> float:
    """Answers a second, all of which must be 200."""
    options = ["-t1", f"-c{connections}", f"-d{_SECONDS}s", "-s", str(_HERE / "distinct.lua")]
    report = subprocess.check_output(["wrk", *options, url], text=True)
    if "Non-2xx" in report:
        raise RuntimeError(report)
    # This is answered once the server has caught up with what wrk left behind.
    httpx.get(f"{url}?z_o=3&z_r=2&c=1", timeout=60, trust_env=False).raise_for_status()
    return float(re.findall(r"Requests/sec:\s*([\d.]+)", report)[0])


def main() -> None:
    if not shutil.which("wrk"):
        print("wrk is not installed: the rates of single requests are skipped.\n")
        return
    with ExitStack() as stack:
        server = stack.enter_context(running_server())
        urls = {f"`{route}`": server.url + route for route in ("/v1/p-value", "/v1/assess")}
        if has_r_package("ReplicationSuccess") and has_r_package("plumber"):
            command = ["Rscript", str(_HERE / "plumber.R"), str(port := free_port())]
            peer = stack.enter_context(running(command, port, stderr=subprocess.DEVNULL))
            urls[_PEER] = f"{peer.url}/v1/p-value"
        # The sides take turns, so that a machine whose speed drifts treats them alike.
        rounds = [
            [[rate(url, n) for url in urls.values()] for n in _CONNECTIONS] for _ in range(_ROUNDS)
        ]
    rates = dict(zip(urls, np.median(rounds, axis=0).T, strict=True))
    best_of_peer = rates[_PEER].max() if _PEER in rates else None
    print_table(
        "Requests a second, by number of connections",
        ["one worker", *map(str, _CONNECTIONS), "best over plumber's best"],
        (
            [name, *(f"{r:,.0f}" for r in own), ratio(own.max(), best_of_peer)]
            for name, own in rates.items()
        ),
    )


if __name__ == "__main__":
    main()

"""Single requests a second, beside ReplicationSuccess behind plumber. Needs wrk."""

import re
import shutil
import subprocess
from pathlib import Path

from benchmarks.measuring import has_r_package, print_table, ratio
from tests.support import free_port, running, running_server

_HERE = Path(__file__).parent
_CONNECTIONS = (1, 4, 16, 64, 256)
_SECONDS = 3


def rate(url: str, connections: int) -> float:
    """Answers a second, all of which must be 200."""
    options = ["-t1", f"-c{connections}", f"-d{_SECONDS}s", "-s", str(_HERE / "distinct.lua")]
    report = subprocess.check_output(["wrk", *options, url], text=True)
    if "Non-2xx" in report:
        raise RuntimeError(report)
    return float(re.findall(r"Requests/sec:\s*([\d.]+)", report)[0])


def rates(url: str) -> list[float]:
    return [rate(url, connections) for connections in _CONNECTIONS]


def main() -> None:
    if not shutil.which("wrk"):
        print("wrk is not installed: the rates of single requests are skipped.\n")
        return
    with running_server() as server:
        measured = {
            f"`{route}`": rates(server.url + route) for route in ("/v1/p-value", "/v1/assess")
        }
    peer = None
    if has_r_package("ReplicationSuccess") and has_r_package("plumber"):
        port = free_port()
        with running(["Rscript", str(_HERE / "plumber.R"), str(port)], port) as server:
            measured["plumber, controlled p-value"] = of_peer = rates(f"{server.url}/v1/p-value")
        peer = max(of_peer)
    print_table(
        "Requests a second, by number of connections",
        ["one worker", *map(str, _CONNECTIONS), "best over plumber's best"],
        (
            [name, *(f"{r:,.0f}" for r in own), ratio(max(own), peer)]
            for name, own in measured.items()
        ),
    )


if __name__ == "__main__":
    main()

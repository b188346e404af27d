"""Tables, against an earlier commit: `python -m benchmarks.releases [COMMIT]`."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import psutil

from benchmarks.batches import table
from benchmarks.measuring import duration, print_table
from benchmarks.printed import printed, printed_tables, typed
from tests.support import Server, running_server

_FIRST_RELEASE = "6aa4122"
_ROWS = 100_000
_PATHS = (
    "/v1/assess/batch?format=csv",
    "/v1/assess/batch?format=json",
    "/v1/p-value/batch?format=csv",
    "/v1/assess/summary",
)

Timed = Callable[[], tuple[float, float]]


@contextmanager
def server_of(commit: str) -> Iterator[Server]:
    """That commit's source, on the packages that are installed now."""
    with TemporaryDirectory() as folder:
        source = subprocess.check_output(["git", "archive", commit])
        subprocess.run(["tar", "-x", "-C", folder], input=source, check=True)
        path = os.pathsep.join(str(Path(folder, part)) for part in ("core", "service"))
        with running_server(env={"PYTHONPATH": path}) as server:
            yield server


def cpu_seconds(server: Server) -> float:
    parent = psutil.Process(server.process.pid)
    return sum(sum(each.cpu_times()[:2]) for each in (parent, *parent.children(recursive=True)))


def cost(server: Server, path: str, body: bytes) -> tuple[float, float]:
    """The caller's wait for one table, and the CPU time of the server's processes."""
    with server.client() as client:
        cpu, start = cpu_seconds(server), time.perf_counter()
        with client.stream("POST", path, content=body) as answer:
            for _ in answer.raise_for_status().iter_raw():
                pass
        return time.perf_counter() - start, cpu_seconds(server) - cpu


def timed(server: Server, path: str, body: bytes) -> Timed:
    return lambda: cost(server, path, body)


def compared(earlier: Timed, present: Timed, n_turns: int) -> list[str]:
    """Medians. The two take turns, so that a drift in the machine's speed meets both."""
    turns = [(earlier(), present()) for _ in range(1 + n_turns)][1:]
    waits = (duration(median(turn[side][0] for turn in turns)) for side in (0, 1))
    ratios = (median(now[kind] / then[kind] for then, now in turns) for kind in (0, 1))
    return [*waits, *(f"{ratio:.2f}×" for ratio in ratios)]


def main(commit: str = _FIRST_RELEASE) -> None:
    if subprocess.run(["git", "cat-file", "-e", commit], capture_output=True).returncode:
        print(f"The commit {commit} is not in this copy: the comparison with it is skipped.\n")
        return
    plain, of_t, header = table(_ROWS), printed(typed), [f"at {commit}", "now", "time", "CPU time"]
    with server_of(commit) as earlier, running_server() as present:
        then, now = partial(timed, earlier), partial(timed, present)
        print_table(
            f"{_ROWS:,} rows of estimates and standard errors",
            ["route", *header],
            [[f"`{path}`", *compared(then(path, plain), now(path, plain), 30)] for path in _PATHS],
        )
        print_table(
            f"{_ROWS:,} distinct pairs of printed results, against that commit's `t(38) = 2.5`",
            ["studies", *header],
            [
                [name, *compared(then(_PATHS[0], of_t), now(_PATHS[0], body), 5)]
                for name, body in printed_tables().items()
            ],
        )


if __name__ == "__main__":
    main(*sys.argv[1:])

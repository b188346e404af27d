"""The peak memory of a server and all its child processes."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

import psutil

_INTERVAL = 0.02


@dataclass
class Peak:
    mib: float = 0.0


@contextmanager
def peak_memory(pid: int) -> Iterator[Peak]:
    """Samples the summed resident sizes, which count shared libraries once for each process."""
    peak, stopping, server = Peak(), threading.Event(), psutil.Process(pid)

    def sample() -> None:
        while True:
            with suppress(psutil.NoSuchProcess):
                processes = [server, *server.children(recursive=True)]
                peak.mib = max(peak.mib, sum(p.memory_info().rss for p in processes) / 2**20)
            if stopping.wait(_INTERVAL):
                return

    thread = threading.Thread(target=sample)
    thread.start()
    try:
        yield peak
    finally:
        stopping.set()
        thread.join()

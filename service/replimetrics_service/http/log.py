"""One JSON object a line on standard output. No line holds any part of an input."""

import os
import sys
import threading
import time
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime

import orjson

from ..workers.failures import Defect

_BACKLOG = 100_000
_INTERVAL = 0.1


class Log:
    """A thread writes the lines, so that a slow reader of the log holds up no request."""

    def __init__(self) -> None:
        self._lines: deque[bytes] = deque(maxlen=_BACKLOG)

    def write(self, lines: Iterable[dict[str, object]]) -> None:
        self._lines.extend(map(orjson.dumps, lines))

    def defect(self, request_id: str, error: BaseException) -> None:
        defect = Defect.of(error)
        line = {"time": datetime.now(UTC), "event": "defect", "request_id": request_id}
        self.write([line | {"error": defect.kind, "stack": defect.stack}])

    @contextmanager
    def running(self) -> Iterator[None]:
        stopping = threading.Event()
        thread = threading.Thread(target=self._drain, args=(stopping,), daemon=True)
        thread.start()
        try:
            yield
        finally:
            stopping.set()
            thread.join(timeout=2)

    def _drain(self, stopping: threading.Event) -> None:
        while not stopping.is_set() or self._lines:
            time.sleep(_INTERVAL)
            text = b"".join([self._lines.popleft() + b"\n" for _ in range(len(self._lines))])
            with suppress(OSError, ValueError):  # a closed log is no reason to stop serving
                while text:
                    text = text[os.write(sys.stdout.fileno(), text) :]

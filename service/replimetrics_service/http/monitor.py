"""Each request's line in the log and its count in the metrics."""

import asyncio
from collections import Counter
from collections.abc import Collection
from datetime import UTC, datetime

from .log import Log
from .metrics import Metrics

_METHODS = frozenset({"GET", "POST", "HEAD", "OPTIONS"})


class Monitor:
    """The requests of one turn of the event loop are recorded together, in the next."""

    def __init__(self, routes: Collection[str], metrics: Metrics, log: Log | None) -> None:
        self._routes, self._metrics, self._log = frozenset(routes), metrics, log
        self._answered: list[tuple[str, str, int, float, str]] = []

    def note(self, path: str, method: str, status: int, seconds: float, request_id: str) -> None:
        if not self._answered:
            asyncio.get_running_loop().call_soon(self._record)
        # An unknown path or method is the caller's text, and would be a label without bounds.
        route = path if path in self._routes else "other"
        method = method if method in _METHODS else "other"
        self._answered.append((route, method, status, seconds, request_id))

    def _record(self) -> None:
        answered, self._answered = self._answered, []
        self._metrics.count(Counter([request[:3] for request in answered]))
        self._metrics.time((request[0], request[3]) for request in answered)
        if self._log:
            now = datetime.now(UTC).isoformat()
            self._log.write(
                {
                    "time": now,
                    "event": "request",
                    "request_id": request_id,
                    "method": method,
                    "route": route,
                    "status": status,
                    "ms": int(seconds * 1e5) / 100,
                }
                for route, method, status, seconds, request_id in answered
            )

"""What every request passes through: its id, the common headers, the log and the metrics."""

import re
from collections.abc import Collection
from itertools import count
from secrets import token_hex
from time import perf_counter

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from replimetrics import __version__

from .log import Log
from .metrics import Metrics
from .problems import problem

# Reports and SVG plots carry their own styles. No inline script runs anywhere.
_POLICY = (
    "default-src 'self'; img-src 'self' data: blob:; style-src 'self' 'unsafe-inline'; "
    "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)
_HEADERS = [
    (b"x-replimetrics-version", __version__.encode()),
    (b"content-security-policy", _POLICY.encode()),
    (b"x-content-type-options", b"nosniff"),
    (b"referrer-policy", b"no-referrer"),
    (b"cache-control", b"no-store"),
]
_REQUEST_ID = re.compile(rb"[\w.:-]{1,64}")
_METHODS = frozenset({"GET", "POST", "HEAD", "OPTIONS"})


class Gateway:
    """Pure ASGI: Starlette's ``BaseHTTPMiddleware`` would cost more than most answers do."""

    def __init__(
        self,
        app: ASGIApp,
        *,
        routes: Collection[str],
        root_path: str,
        metrics: Metrics,
        log: Log,
        access_log: bool,
    ) -> None:
        self._app, self._routes, self._root = app, frozenset(routes), root_path
        self._metrics, self._log, self._access_log = metrics, log, access_log
        self._new_ids = map(f"{token_hex(6)}-{{:x}}".format, count(1))

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        start, request_id, has_started = perf_counter(), self._request_id(scope), False
        path = self._below_root(scope)

        async def send_marked(message: Message) -> None:
            nonlocal has_started
            if not has_started:
                has_started = True
                own = b"x-request-id", request_id.encode()
                message["headers"] = [*message["headers"], *_HEADERS, own]
                seconds = perf_counter() - start
                self._record(request_id, path, scope["method"], message["status"], seconds)
            await send(message)

        try:
            await self._app(scope, receive, send_marked)
        except Exception as error:
            self._log.defect(request_id, error)
            if not has_started:
                detail = f"The service has failed. Its log has the request id {request_id}."
                await problem(500, detail)(scope, receive, send_marked)

    def _request_id(self, scope: Scope) -> str:
        for name, value in scope["headers"]:
            if name == b"x-request-id" and _REQUEST_ID.fullmatch(value):
                return str(value.decode())
        return next(self._new_ids)

    def _below_root(self, scope: Scope) -> str:
        """The path without the root, which a proxy may or may not have stripped."""
        path: str = scope["path"]
        if self._root:
            if f"{path}/".startswith(f"{self._root}/"):
                path = path.removeprefix(self._root)
            scope["root_path"], scope["path"] = self._root, self._root + (path or "/")
        return path

    def _record(self, request_id: str, path: str, method: str, status: int, seconds: float) -> None:
        # An unknown path or method is the caller's text, and would be a label without bounds.
        route = path if path in self._routes else "other"
        method = method if method in _METHODS else "other"
        self._metrics.record(route, method, status, seconds)
        if self._access_log:
            self._log.write(
                "request",
                request_id=request_id,
                method=method,
                route=route,
                status=status,
                ms=round(1000 * seconds, 2),
            )

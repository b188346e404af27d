"""Middleware that gives each request an id and the common headers, and logs and counts it."""

import re
from collections.abc import Awaitable
from itertools import count
from secrets import token_hex
from time import perf_counter

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from replimetrics import __version__

from ..limits import LONGEST_HEAD
from .log import Log
from .monitor import Monitor
from .problems import problem

# Reports and SVG plots carry their own styles. No inline script runs anywhere.
_POLICY = (
    "default-src 'self'; img-src 'self' data: blob:; style-src 'self' 'unsafe-inline'; "
    "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)
_HEADERS = [(b"x-replimetrics-version", __version__.encode()), (b"cache-control", b"no-store")]
_PAGE_HEADERS = [
    *_HEADERS,
    (b"content-security-policy", _POLICY.encode()),
    (b"x-content-type-options", b"nosniff"),
]
_JSON_HEADERS = [*_HEADERS, (b"content-security-policy", b"default-src 'none'")]
_JSON = b"content-type", b"application/json"
_REQUEST_ID = re.compile(rb"[\w.:-]{1,64}")


class Gateway:
    """Pure ASGI: Starlette's ``BaseHTTPMiddleware`` would cost more than most answers do."""

    def __init__(self, app: ASGIApp, root_path: str, monitor: Monitor, log: Log) -> None:
        self._app, self._root, self._monitor, self._log = app, root_path, monitor, log
        self._new_ids = map(f"{token_hex(6)}-{{:x}}".format, count(1))

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        start, request_id, has_started = perf_counter(), self._request_id(scope), False
        path = self._below_root(scope) if self._root else scope["path"]
        method = scope["method"]
        if method == "HEAD":  # FastAPI's routes lack it. The server leaves the body out.
            scope = {**scope, "method": "GET"}

        def send_marked(message: Message) -> Awaitable[None]:
            nonlocal has_started
            if not has_started:
                has_started = True
                common = _JSON_HEADERS if _JSON in message["headers"] else _PAGE_HEADERS
                own = b"x-request-id", request_id.encode()
                message["headers"] = [*message["headers"], *common, own]
                seconds = perf_counter() - start
                self._monitor.note(path, method, message["status"], seconds, request_id)
            return send(message)

        try:
            await (_long_head(scope) or self._app)(scope, receive, send_marked)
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
        if f"{path}/".startswith(f"{self._root}/"):
            path = path.removeprefix(self._root)
        scope["root_path"], scope["path"] = self._root, self._root + (path or "/")
        return path


def _long_head(scope: Scope) -> ASGIApp | None:
    """The refusal of a head past the limit. The server cuts off one that is far longer."""
    if len(scope["path"]) + len(scope["query_string"]) > LONGEST_HEAD:
        return problem(414, f"The URL is longer than {LONGEST_HEAD:,} bytes; POST the fields.")
    if sum([len(name) + len(value) for name, value in scope["headers"]]) > LONGEST_HEAD:
        return problem(431, f"The headers are larger than {LONGEST_HEAD:,} bytes.")
    return None

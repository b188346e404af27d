"""Fixed paths are looked up in a dict. FastAPI's layers would cost more than a p-value does."""

from fastapi import FastAPI, Request
from starlette.routing import Route
from starlette.types import Receive, Scope, Send

from .problems import EXPECTED, as_problem


class Shortcut:
    """All else goes on to the application: static files, wrong methods and unknown paths."""

    def __init__(self, app: FastAPI, root_path: str) -> None:
        self._app = app
        self._endpoints = {
            (method, root_path + route.path): route.endpoint
            for route in app.routes
            if isinstance(route, Route)
            for method in route.methods or ()
        }

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        endpoint = scope["type"] == "http" and self._endpoints.get((scope["method"], scope["path"]))
        if not endpoint:
            await self._app(scope, receive, send)
            return
        request = Request(scope, receive)
        try:
            response = await endpoint(request)
        except EXPECTED as error:
            response = await as_problem(request, error)
        await response(scope, receive, send)

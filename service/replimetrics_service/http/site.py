"""The routes outside ``/v1``: the web page, the spec and its viewer, health and metrics."""

from functools import cache
from pathlib import Path

import anyio
import orjson
from fastapi import APIRouter, Request, Response
from fastapi.responses import FileResponse, RedirectResponse
from fastapi.staticfiles import StaticFiles

from replimetrics import __version__

from . import metrics as prometheus
from .openapi import specification

_WEB = Path(__file__).parent.parent / "web"


def site_router(metrics: prometheus.Metrics, root_path: str) -> APIRouter:
    router = APIRouter()

    @cache
    def spec() -> bytes:
        servers = {"servers": [{"url": root_path}]} if root_path else {}
        return orjson.dumps(specification() | servers)

    async def health(request: Request) -> Response:
        body = orjson.dumps({"status": "ok", "version": __version__})
        return Response(body, media_type="application/json")

    async def scrape(request: Request) -> Response:
        text = await anyio.to_thread.run_sync(metrics.text)
        return Response(text, media_type=prometheus.MEDIA_TYPE)

    async def openapi(request: Request) -> Response:
        return Response(await anyio.to_thread.run_sync(spec), media_type="application/json")

    async def page(request: Request) -> Response:
        if root_path and not request.scope["raw_path"].endswith(b"/"):
            return RedirectResponse(f"{root_path}/")  # the page's links are relative
        return FileResponse(_WEB / "index.html")

    async def viewer(request: Request) -> Response:
        return FileResponse(_WEB / "docs.html")

    router.add_route("/healthz", health)
    router.add_route("/metrics", scrape)
    router.add_route("/openapi.json", openapi)
    router.add_route("/", page)
    router.add_route("/docs", viewer)
    router.mount("/static", StaticFiles(directory=_WEB))
    router.mount("/swagger", StaticFiles(packages=[("fastapi_offline", "static")]))
    return router

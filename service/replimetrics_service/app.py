"""The ASGI application: ``uvicorn --factory replimetrics_service.app:create_app``."""

import gc
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import FastAPI
from fastapi.middleware.cors import CORSMiddleware
from starlette.routing import Route
from starlette.types import ASGIApp

from .http.gateway import Gateway
from .http.keys import RequireKey
from .http.lanes import Lanes, start_worker
from .http.log import Log
from .http.metrics import Metrics
from .http.monitor import Monitor
from .http.problems import EXPECTED, as_problem
from .http.routes import api_router
from .http.shortcut import Shortcut
from .http.site import site_router
from .http.work import warm_up
from .settings import Settings

__all__ = ["create_app"]


def create_app() -> ASGIApp:
    """The service, set up by the environment variables ``REPLIMETRICS_*``."""
    settings, metrics, log = Settings(), Metrics(), Log()
    api = _api(settings, metrics, log)
    app: ASGIApp = Shortcut(api, settings.root_path)
    if settings.api_keys:
        app = RequireKey(app, settings.api_keys)
    if settings.cors_origins:
        app = CORSMiddleware(
            app,
            allow_origins=settings.cors_origins,
            allow_methods=["GET", "POST"],
            allow_headers=["Authorization", "Content-Type", "Content-Encoding", "X-Request-ID"],
            expose_headers=["X-Replimetrics-Version", "X-Request-ID", "Retry-After"],
        )
    routes = [route.path for route in api.routes if isinstance(route, Route)]
    monitor = Monitor(routes, metrics, log if settings.access_log else None)
    return Gateway(app, settings.root_path, monitor, log)


def _api(settings: Settings, metrics: Metrics, log: Log) -> FastAPI:
    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        # What is loaded by now stays, and a request's objects die young and without cycles.
        gc.freeze()
        gc.set_threshold(20_000)
        await start_worker(warm_up)
        with log.running():
            yield

    api = FastAPI(
        openapi_url=None,
        redirect_slashes=False,
        lifespan=lifespan,
        exception_handlers=dict.fromkeys(EXPECTED, as_problem),
        # FastAPI's own telemetry would record each query.
        telemetry={"tracing": False, "metrics": False, "logs": False},
    )
    api.router.routes += api_router(settings.limits, Lanes(settings.max_jobs)).routes
    api.router.routes += site_router(metrics, settings.root_path).routes
    return api

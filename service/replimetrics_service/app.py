"""The FastAPI application: ``uvicorn --factory replimetrics_service.app:create_app``."""

import gc
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

# The library imports these on first use, which would hold up the event loop for a second.
import scipy.interpolate
import scipy.stats  # noqa: F401
from fastapi import APIRouter, FastAPI
from fastapi.middleware.cors import CORSMiddleware
from fastapi.routing import iter_route_contexts

from replimetrics import __version__

from .calculators.shared.groups import GROUPS
from .http import openapi
from .http.gateway import Gateway
from .http.keys import RequireKey
from .http.lanes import Lanes
from .http.log import Log
from .http.metrics import Metrics
from .http.monitor import Monitor
from .http.problems import EXPECTED, as_problem
from .http.routes import routers
from .http.site import OPERATIONS, add_site
from .settings import Settings

__all__ = ["create_app", "create_routers"]


class _Service(FastAPI):
    _touched_up: dict[str, Any] | None = None

    def openapi(self) -> dict[str, Any]:
        if (spec := super().openapi()) is not self._touched_up:
            self._touched_up = self.openapi_schema = spec = openapi.touched_up(spec)
        return spec


def create_routers() -> dict[str, APIRouter]:
    """The routes below ``/v1``, for another FastAPI application to include.

    There is a router for each of ``judge``, ``design``, ``correspondence``, ``plan``, ``multi``,
    ``evidence``, ``reports`` and ``catalogues``. They keep the limits of the environment variables
    ``REPLIMETRICS_*``. API keys, CORS, the log and the metrics are left to that application.
    """
    settings = Settings()
    return routers(settings, Lanes(settings))


def create_app() -> FastAPI:
    """The service, set up by the environment variables ``REPLIMETRICS_*``."""
    settings, metrics, log = Settings(), Metrics(), Log()
    lanes = Lanes(settings)
    app = _application(settings, lanes, log)
    for router in routers(settings, lanes, owner=app).values():
        app.include_router(router)
    add_site(app, metrics, settings.root_path)

    # The last that is added is the first to see a request.
    if settings.api_keys:
        app.add_middleware(RequireKey, settings.api_keys)
    if settings.cors_origins:
        app.add_middleware(
            CORSMiddleware,
            allow_origins=settings.cors_origins,
            allow_methods=["GET", "POST"],
            allow_headers=["Authorization", "Content-Type", "Content-Encoding", "X-Request-ID"],
            expose_headers=["X-Replimetrics-Version", "X-Request-ID", "Retry-After"],
        )
    paths = [
        route.path for route in iter_route_contexts(app.routes) if route.path and route.methods
    ]
    monitor = Monitor(paths, metrics, log if settings.access_log else None)
    app.add_middleware(Gateway, settings.root_path, monitor, log)
    return app


def _application(settings: Settings, lanes: Lanes, log: Log) -> FastAPI:
    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        # What is loaded by now stays, and a request's objects die young and without cycles.
        gc.freeze()
        gc.set_threshold(20_000)
        await lanes.start()
        with log.running():
            yield
        lanes.stop()

    return _Service(
        title="replimetrics",
        version=__version__,
        description=openapi.DESCRIPTION,
        license_info={"name": "MIT", "identifier": "MIT"},
        openapi_tags=[{"name": name} for name in (*GROUPS.values(), OPERATIONS)],
        servers=[{"url": settings.root_path}] if settings.root_path else None,
        separate_input_output_schemas=False,
        openapi_url=None,
        redirect_slashes=False,
        lifespan=lifespan,
        exception_handlers=dict.fromkeys(EXPECTED, as_problem),
        # FastAPI's own telemetry would record each query.
        telemetry={"tracing": False, "metrics": False, "logs": False},
    )

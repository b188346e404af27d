"""The ASGI application: ``uvicorn --factory replimetrics_service.app:create_app``."""

import gc
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import anyio
from fastapi import FastAPI
from fastapi.middleware.cors import CORSMiddleware
from starlette.routing import Route

from .http.gateway import Gateway
from .http.keys import RequireKey
from .http.lanes import Lanes, start_worker
from .http.log import Log
from .http.metrics import Metrics
from .http.openapi import specification
from .http.problems import EXPECTED, as_problem
from .http.routes import api_router
from .http.site import site_router
from .http.work import warm_up
from .settings import Settings

__all__ = ["create_app"]


def create_app() -> FastAPI:
    """The service, set up by the environment variables ``REPLIMETRICS_*``."""
    settings, metrics, log = Settings(), Metrics(), Log()

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        gc.freeze()  # what is loaded by now stays, so the collector need not go through it again
        with log.running():
            async with anyio.create_task_group() as tasks:
                tasks.start_soon(start_worker, warm_up)
                yield
                tasks.cancel_scope.cancel()

    app = FastAPI(
        openapi_url=None,
        root_path=settings.root_path,
        lifespan=lifespan,
        exception_handlers=dict.fromkeys(EXPECTED, as_problem),
        # FastAPI's own telemetry would record each query.
        telemetry={"tracing": False, "metrics": False, "logs": False},
    )
    app.openapi = specification  # type: ignore[method-assign]
    # Not include_router, whose extra layer of matching costs as much as a p-value.
    app.router.routes += api_router(settings.limits, Lanes(settings.max_jobs)).routes
    app.router.routes += site_router(metrics, settings.root_path).routes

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
    app.add_middleware(
        Gateway,
        routes=[route.path for route in app.routes if isinstance(route, Route)],
        root_path=settings.root_path,
        metrics=metrics,
        log=log,
        access_log=settings.access_log,
    )
    return app

"""Running the application under uvicorn."""

import os
from contextlib import ExitStack
from tempfile import TemporaryDirectory  # noqa: TID251 - for counts, and no input

import uvicorn

_SHUTDOWN_SECONDS = 120
_KEEP_ALIVE_SECONDS = 75  # longer than a proxy's, so that it never reuses a closing connection


def serve(host: str, port: int, workers: int) -> None:
    """Until a signal comes. Requests in flight are then finished."""
    with ExitStack() as stack:
        if workers > 1 and "PROMETHEUS_MULTIPROC_DIR" not in os.environ:
            folder = stack.enter_context(TemporaryDirectory(prefix="replimetrics-metrics-"))
            os.environ["PROMETHEUS_MULTIPROC_DIR"] = folder
        uvicorn.run(
            "replimetrics_service.app:create_app",
            factory=True,
            host=host,
            port=port,
            workers=workers,
            http="replimetrics_service.http.protocol:IgnoringUpgrades",
            ws="none",
            access_log=False,  # it would log the query
            proxy_headers=False,
            server_header=False,
            timeout_keep_alive=_KEEP_ALIVE_SECONDS,
            timeout_graceful_shutdown=_SHUTDOWN_SECONDS,
            timeout_worker_healthcheck=30,
        )

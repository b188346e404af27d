"""Running the application under uvicorn."""

import os
import sys
from contextlib import ExitStack, suppress
from tempfile import TemporaryDirectory  # noqa: TID251 - for counts, and no input

import uvicorn

from .limits import LONGEST_HEAD

_DESCRIPTORS = 16_384
_SHUTDOWN_SECONDS = 120
_KEEP_ALIVE_SECONDS = 75  # longer than a proxy's, so that it never reuses a closing connection


def serve(host: str, port: int, workers: int) -> None:
    """Until a signal comes. Requests in flight are then finished."""
    _allow_many_connections()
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
            # httptools has no limit on headers, and loses the body of a request that offers HTTP/2.
            http="h11",
            h11_max_incomplete_event_size=2 * LONGEST_HEAD,
            ws="none",
            access_log=False,  # it would log the query
            proxy_headers=False,
            server_header=False,
            timeout_keep_alive=_KEEP_ALIVE_SECONDS,
            timeout_graceful_shutdown=_SHUTDOWN_SECONDS,
            timeout_worker_healthcheck=30,
        )


def _allow_many_connections() -> None:
    """Each takes a file descriptor, of which a shell gives as few as 256 unless asked for more."""
    if sys.platform != "win32":
        import resource

        now, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = _DESCRIPTORS if most == resource.RLIM_INFINITY else min(most, _DESCRIPTORS)
        if 0 < now < wanted:
            with suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, most))

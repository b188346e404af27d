"""Heavy work runs off the event loop, and only so much of it at once."""

import os
import signal
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from typing import TypeVar, TypeVarTuple

import anyio
import anyio.to_process
from fastapi import Request
from starlette.requests import ClientDisconnect

RETRY_AFTER = 2
"""Seconds."""
_GRACE = 2
"""Seconds for an abandoned job to end by itself: stopping it costs a worker's start."""

_Result = TypeVar("_Result")
_Arguments = TypeVarTuple("_Arguments")


class Busy(Exception):
    """A lane stayed full for as long as a request may wait."""


class Lane:
    """``slots`` jobs run at once. Another waits for ``patience`` seconds, and is then refused."""

    def __init__(self, slots: int, patience: float) -> None:
        self._slots, self._patience = anyio.Semaphore(slots), patience
        self._workers = anyio.CapacityLimiter(slots)

    async def in_thread(
        self, work: Callable[[*_Arguments], _Result], *arguments: *_Arguments
    ) -> _Result:
        async with self._slot():
            return await anyio.to_thread.run_sync(work, *arguments, limiter=self._workers)

    async def in_process(
        self, request: Request, work: Callable[[*_Arguments], _Result], *arguments: *_Arguments
    ) -> _Result:
        """The work stops if the caller of ``request``, whose body has been read, hangs up."""
        async with self._slot():
            failure: Exception = ClientDisconnect()
            async with anyio.create_task_group() as tasks:
                tasks.start_soon(_cancel_on_disconnect, request, tasks.cancel_scope)
                try:
                    return await anyio.to_process.run_sync(
                        _in_background, work, *arguments, cancellable=True, limiter=self._workers
                    )
                except Exception as error:  # raised inside, it would come out as a group
                    failure = error
                finally:
                    tasks.cancel_scope.cancel()
            raise failure

    @asynccontextmanager
    async def _slot(self) -> AsyncIterator[None]:
        with anyio.move_on_after(self._patience) as waiting:
            await self._slots.acquire()
        if waiting.cancelled_caught:
            raise Busy
        try:
            yield
        finally:
            self._slots.release()


class Lanes:
    """One for each kind of work, so that a long batch holds up no plot and no single request."""

    def __init__(self, slots: int) -> None:
        self.tables = Lane(slots, patience=1)
        # These jobs take a fraction of a second each, so that a burst of them soon clears.
        self.documents = Lane(slots, patience=5)
        self.calculations = Lane(slots, patience=5)


async def start_worker(warm_up: Callable[[], None]) -> None:
    """Have a worker process ready, so that the first table need not wait for its imports."""
    await anyio.to_process.run_sync(_in_background, warm_up)


async def _cancel_on_disconnect(request: Request, scope: anyio.CancelScope) -> None:
    while (await request.receive())["type"] != "http.disconnect":
        pass
    await anyio.sleep(_GRACE)
    scope.cancel()


def _in_background(work: Callable[[*_Arguments], _Result], *arguments: *_Arguments) -> _Result:
    """Give way to the server, and leave signals to it: it lets a job finish before it stops."""
    if signal.signal(signal.SIGINT, signal.SIG_IGN) != signal.SIG_IGN:
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        if hasattr(os, "nice"):
            os.nice(5)
    return work(*arguments)

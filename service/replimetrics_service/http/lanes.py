"""Heavy work runs off the event loop, and only so much of it at once.

Nobody can tell from a body how long its job will take. So a job starts in the quick lane, and
moves to the long one if it proves slow, which keeps the quick lane open for small jobs.
"""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar, TypeVarTuple

import anyio
from fastapi import Request
from starlette.requests import ClientDisconnect

from ..errors import Fault, TooLarge
from ..settings import Settings
from ..workers.pool import Pool, Worker
from ..workers.task import Task
from .bodies import Spool

RETRY_AFTER = 2
"""Seconds."""
_LARGE_BODY = 4 * 2**20
"""Bytes from which a job starts in the long lane, which thereby bounds the memory in use."""
_QUICK, _OVERDUE = 1, 5
"""Seconds after which a job leaves the quick lane if it can, and after which it must."""
_GRACE = 2
"""Seconds for an abandoned job to end by itself: stopping it costs a worker's start."""
_TICK = 0.2

_Result = TypeVar("_Result")
_Arguments = TypeVarTuple("_Arguments")


class Busy(Exception):
    """A lane stayed full for as long as a request may wait."""


class Lane:
    """``places`` jobs run at once. Another waits for ``patience`` seconds, and is then refused."""

    def __init__(self, places: int, patience: float) -> None:
        self._places, self._patience = anyio.Semaphore(places), patience

    @property
    def has_room(self) -> bool:
        return self._places.value > 0

    @property
    def has_queue(self) -> bool:
        return self._places.statistics().tasks_waiting > 0

    async def enter(self) -> None:
        with anyio.move_on_after(self._patience):
            return await self._places.acquire()
        raise Busy

    def leave(self) -> None:
        self._places.release()


class Lanes:
    def __init__(self, settings: Settings) -> None:
        places, self._most_seconds = settings.max_jobs, settings.max_job_seconds
        self._quick, self._long = Lane(places, patience=25), Lane(places, patience=5)
        self._calculations = Lane(places, patience=5)
        self._workers = Pool(niceness=5)
        self._threads = ThreadPoolExecutor(3 * places)

    async def start(self) -> None:
        """Have a worker ready, so that the first table need not wait for its imports."""
        await self._in_thread(self._workers.spare().wait_until_ready)

    def stop(self) -> None:
        self._workers.stop()

    async def in_thread(
        self, work: Callable[[*_Arguments], _Result], *arguments: *_Arguments
    ) -> _Result:
        await self._calculations.enter()
        try:
            return await self._in_thread(work, *arguments)
        finally:
            self._calculations.leave()

    async def in_process(
        self, request: Request, task: Task, spool: Spool, seconds: float | None = None
    ) -> None:
        """The task is stopped if it takes too long, or if the caller of ``request`` hangs up."""
        seconds = min(seconds or self._most_seconds, self._most_seconds)
        lane = self._long if spool.question.tell() > _LARGE_BODY else self._quick
        await lane.enter()
        try:
            worker = self._workers.take()
            job = self._in_thread(worker.perform, task, spool, seconds)
            hang_up = asyncio.ensure_future(_hang_up(request))
            try:
                while not (await asyncio.wait([job], timeout=_TICK))[0]:
                    if hang_up.done():
                        raise ClientDisconnect
                    if worker.seconds > seconds:
                        raise _too_slow(seconds)
                    lane = await self._lane_for(worker, lane)
                outcome = job.result()
            except BaseException:
                job.cancel()
                worker.stop()
                raise
            finally:
                hang_up.cancel()
            self._workers.give_back(worker)
        finally:
            lane.leave()
        if isinstance(outcome, Exception):
            raise outcome

    async def _lane_for(self, worker: Worker, lane: Lane) -> Lane:
        """The lane in which a running job now holds its place."""
        if lane is self._long or worker.seconds < _QUICK:
            return lane
        if self._long.has_room:
            await self._long.enter()
            lane.leave()
            self._workers.spare()
            return self._long
        if worker.seconds > _OVERDUE and lane.has_queue:
            raise Busy
        return lane

    def _in_thread(
        self, work: Callable[[*_Arguments], _Result], *arguments: *_Arguments
    ) -> asyncio.Future[_Result]:
        return asyncio.get_running_loop().run_in_executor(self._threads, work, *arguments)


async def _hang_up(request: Request) -> None:
    """Ends a little after the caller, whose body has been read, has gone."""
    while (await request.receive())["type"] != "http.disconnect":
        pass
    await asyncio.sleep(_GRACE)


def _too_slow(seconds: float) -> TooLarge:
    message = f"was not answered in the {seconds:g} seconds that a job may take; send less at once"
    return TooLarge(Fault("body", message))

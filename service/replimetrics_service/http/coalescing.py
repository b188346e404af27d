"""Requests that arrive together are computed together.

A call into numpy costs about the same for one row as for fifty. No request waits for company on
a timer: it is held back only for the few turns of the event loop that each bring more.
"""

import asyncio

from ..engine.calculator import Calculator
from ..engine.request import Request
from ..engine.single import Answer, answer_all

_MOST_TURNS = 4

_Waiting = list[tuple[Request, asyncio.Future[Answer]]]


class Coalescer:
    def __init__(self, calculator: Calculator) -> None:
        self._calculator = calculator
        self._waiting: _Waiting = []

    def answer(self, request: Request) -> asyncio.Future[Answer]:
        if not self._waiting:
            self._loop = asyncio.get_running_loop()
            self._loop.call_soon(self._flush, 0, _MOST_TURNS)
        future: asyncio.Future[Answer] = self._loop.create_future()
        self._waiting.append((request, future))
        return future

    def _flush(self, seen: int, turns: int) -> None:
        if turns and len(self._waiting) > seen:
            self._loop.call_soon(self._flush, len(self._waiting), turns - 1)
            return
        waiting, self._waiting = self._waiting, []
        self._settle([(request, future) for request, future in waiting if not future.cancelled()])

    def _settle(self, waiting: _Waiting) -> None:
        try:
            outcomes = answer_all(self._calculator, [request for request, _ in waiting])
        except Exception as error:  # a defect must fail only the request that meets it
            if len(waiting) == 1:
                waiting[0][1].set_exception(error)
            else:
                for one in waiting:
                    self._settle([one])
            return
        for (_, future), outcome in zip(waiting, outcomes, strict=True):
            if isinstance(outcome, Exception):
                future.set_exception(outcome)
            else:
                future.set_result(outcome)

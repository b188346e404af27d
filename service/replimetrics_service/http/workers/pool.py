"""The server's side: starting workers, giving them tasks, and keeping the idle ones."""

import os
import pickle
import socket
import subprocess
import sys
import tempfile
import weakref
from collections.abc import Callable, Sequence
from time import monotonic
from typing import IO, Any, BinaryIO

from .failures import Defect
from .files import inheriting, lend

Task = Callable[[bytes, BinaryIO], None]
"""It gets a request's body, and a file for the answer. It must be fit for pickling."""

_START_SECONDS = 60
_IDLE_SECONDS = 300


class Worker:
    """Its methods block, and use no event loop: not all of Windows' loops can run a process."""

    def __init__(self, warm_up: str) -> None:
        self._channel, theirs = socket.socketpair()
        inherited = {"PYTHONPATH": os.pathsep.join(sys.path), "TMPDIR": tempfile.gettempdir()}
        with theirs:
            self._process: subprocess.Popen[Any] = subprocess.Popen(
                [sys.executable, "-P", "-m", __package__, warm_up, str(theirs.fileno())],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | inherited,
                **inheriting(theirs),
            )
        self.stop = weakref.finalize(self, _stop, self._process, self._channel)
        self._is_ready, self._since = False, monotonic() + _START_SECONDS

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    @property
    def seconds(self) -> float:
        """How long it has been at its task, or idle. The time for its imports does not count."""
        return monotonic() - self._since

    def reset_clock(self) -> None:
        self._since = monotonic() + (0 if self._is_ready else _START_SECONDS)

    def wait_until_ready(self) -> None:
        if not self._is_ready:
            self._reply()
            self._is_ready = True
            self.reset_clock()

    def perform(self, task: Task, files: Sequence[IO[bytes]], seconds: float) -> Exception | None:
        """Why the task failed, if it did. ``files`` are the body and the answer."""
        assert self._process.stdin
        self.wait_until_ready()
        pickle.dump((task, lend(files, self._channel), seconds), self._process.stdin)
        self._process.stdin.flush()
        return self._reply()

    def _reply(self) -> Exception | None:
        assert self._process.stdout
        try:
            reply: Exception | None = pickle.load(self._process.stdout)
        except EOFError:
            raise Defect(f"a worker ended with status {self._process.wait()}", []) from None
        return reply


def _stop(process: subprocess.Popen[Any], channel: socket.socket) -> None:
    process.kill()
    channel.close()


class Pool:
    def __init__(self, warm_up: str) -> None:
        """``warm_up`` is what a worker calls as it starts, as ``package.module:name``."""
        self._warm_up = warm_up
        self._idle: list[Worker] = []

    def spare(self) -> Worker:
        """The worker that the next task will get. It is started now if none is idle."""
        self._idle = [worker for worker in self._idle if worker.is_alive] or [Worker(self._warm_up)]
        return self._idle[-1]

    def take(self) -> Worker:
        self.spare().reset_clock()
        return self._idle.pop()

    def give_back(self, worker: Worker) -> None:
        worker.reset_clock()
        self._idle = [*(other for other in self._idle if other.seconds < _IDLE_SECONDS), worker]

    def stop(self) -> None:
        while self._idle:
            self._idle.pop().stop()

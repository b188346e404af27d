"""The owner's side: starting workers, giving them tasks, and keeping the idle ones.

This is not loky, whose named semaphores stay in /dev/shm when a service is killed, and whose
workers outlive a killed owner with the files that they hold.
"""

import os
import pickle
import signal
import socket
import subprocess
import sys
import tempfile
import weakref
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from threading import Event, RLock, Thread, Timer
from time import monotonic
from typing import IO, Any

import psutil

from ..batch.options import Progress
from ..errors import Fault, InvalidInput
from ..limits import Limits
from .failures import Defect, out_of_memory
from .files import inheriting, lend
from .fork import Fork, may_fork
from .task import Task

_START_SECONDS = 60
_IDLE_SECONDS = 5
_IDLE_GROWTH = 100 * 2**20
"""Bytes that the one idle worker may keep of its past tasks: allocators seldom give any back."""
_GLANCE_SECONDS = 0.02


class Worker:
    """Its methods block, and use no event loop: not all of Windows' loops can run a process."""

    def __init__(self, niceness: int, *, fork: bool = False) -> None:
        self._channel, theirs = socket.socketpair()
        with theirs:
            self._process = Fork(theirs.fileno()) if fork and may_fork() else _new(theirs, niceness)
        self.stop = weakref.finalize(self, _stop, self._process, self._channel)
        self._is_ready, self._since = False, monotonic() + _START_SECONDS
        self._first_memory = 0

    @property
    def is_alive(self) -> bool:
        return self.stop.alive and self._process.poll() is None

    @property
    def memory(self) -> int:
        """Its resident bytes."""
        try:
            process = psutil.Process(self._process.pid)
            # On Windows, the python.exe of a virtual environment only starts the real one.
            family = [process, *process.children()] if sys.platform == "win32" else [process]
            return sum(member.memory_info().rss for member in family)
        except psutil.NoSuchProcess:
            return 0

    @property
    def is_bloated(self) -> bool:
        return self._is_ready and self.memory > self._first_memory + _IDLE_GROWTH

    @property
    def seconds(self) -> float:
        """How long it has been at its task, or idle. The time for its imports does not count."""
        return monotonic() - self._since

    def reset_clock(self) -> None:
        self._since = monotonic() + (0 if self._is_ready else _START_SECONDS)

    def wait_until_ready(self) -> None:
        if not self._is_ready:
            self._reply()
            self._is_ready, self._first_memory = True, self.memory
            self.reset_clock()

    def perform(
        self,
        task: Task,
        files: Sequence[IO[bytes]],
        seconds: float | None = None,
        progress: Progress | None = None,
    ) -> dict[str, Any] | Exception:
        """What the task returned, or why it failed. ``files`` are the body and the answer.

        If this raises, the worker is of no more use.
        """
        assert self._process.stdin
        self.wait_until_ready()
        with self._within_memory(task.limits):
            pickle.dump((task, lend(files, self._channel), seconds), self._process.stdin)
            self._process.stdin.flush()
            while isinstance(reply := self._reply(), tuple):
                if progress:
                    progress(*reply)
        return reply

    @contextmanager
    def _within_memory(self, limits: Limits) -> Iterator[None]:
        """The resident size is watched from outside, where no library can hold the watcher up.

        The system's own limits count address space, of which polars reserves far more than it
        uses, and more with each core.
        """
        is_done, is_over = Event(), Event()

        def watch() -> None:
            while not is_done.wait(_GLANCE_SECONDS):
                if self.memory > limits.max_memory:
                    is_over.set()
                    self.stop()

        (watcher := Thread(target=watch, daemon=True)).start()
        try:
            yield
        except Defect:
            # polars aborts if the system refuses it memory.
            if is_over.is_set() or self._process.returncode == -signal.SIGABRT:
                raise out_of_memory(limits) from None
            if self._process.returncode == -signal.SIGSEGV:  # as ReadStat does on a damaged file
                raise InvalidInput(Fault("file", "is damaged: save it again")) from None
            raise
        finally:
            is_done.set()
            watcher.join()

    def _reply(self) -> dict[str, Any] | Exception | tuple[int, int]:
        assert self._process.stdout
        try:
            return pickle.load(self._process.stdout)  # type: ignore[no-any-return]
        except (EOFError, pickle.UnpicklingError):
            raise Defect(f"a worker ended with status {self._process.wait()}", []) from None


def _new(channel: socket.socket, niceness: int) -> subprocess.Popen[Any]:
    inherited = {"PYTHONPATH": os.pathsep.join(sys.path), "TMPDIR": tempfile.gettempdir()}
    return subprocess.Popen(
        [sys.executable, "-P", "-m", __package__, str(channel.fileno()), str(niceness)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={"OPENBLAS_NUM_THREADS": "1", **os.environ, **inherited},
        **inheriting(channel),
    )


def _stop(process: subprocess.Popen[Any] | Fork, channel: socket.socket) -> None:
    process.kill()
    channel.close()


class Pool:
    """A few seconds after its last task, only one worker is left, and that is a small one."""

    def __init__(self, niceness: int = 0) -> None:
        self._niceness, self._lock = niceness, RLock()
        self._idle: list[Worker] = []
        self._timer: Timer | None = None

    def spare(self, *, fork: bool = False) -> Worker:
        """The worker that the next task will get. It is started now if none is idle."""
        with self._lock:
            alive = [worker for worker in self._idle if worker.is_alive]
            self._idle = alive or [Worker(self._niceness, fork=fork)]
            return self._idle[-1]

    def take(self) -> Worker:
        with self._lock:
            self.spare().reset_clock()
            return self._idle.pop()

    def give_back(self, worker: Worker) -> None:
        with self._lock:
            worker.reset_clock()
            # An idle worker that is dropped ends.
            self._idle = [*(w for w in self._idle if w.seconds < _IDLE_SECONDS), worker]
            if self._timer:
                self._timer.cancel()
            self._timer = Timer(_IDLE_SECONDS, self._shrink)
            self._timer.daemon = True
            self._timer.start()

    def stop(self) -> None:
        with self._lock:
            while self._idle:
                self._idle.pop().stop()

    def _shrink(self) -> None:
        with self._lock:
            if self._idle:
                self._idle = [worker for worker in self._idle if not worker.is_bloated][-1:]
                self.spare()

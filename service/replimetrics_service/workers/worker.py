"""The worker's side: it reads tasks from standard input, and writes how each one goes."""

import faulthandler
import gc
import os
import pickle
import signal
import sys
from collections.abc import Callable
from queue import SimpleQueue
from threading import Thread
from typing import Any, BinaryIO

from ..batch.options import Progress
from .failures import failure_of
from .files import borrow
from .task import Task


def work(channel: int, niceness: int = 0, warm_up: Callable[[], None] = lambda: None) -> None:
    _step_back(niceness)
    replies = os.fdopen(os.dup(1), "wb", buffering=0)
    _silence(1)
    warm_up()
    gc.freeze()  # else a table of texts has every library searched for garbage, again and again
    _silence(2)  # from now on, a library's warning could quote an input
    orders: SimpleQueue[tuple[Task, list[str], float | None]] = SimpleQueue()
    Thread(target=_listen, args=[orders], daemon=True).start()
    pickle.dump({}, replies)
    while True:
        task, names, seconds = orders.get()
        if seconds:  # should the owner be killed while a library hangs and lets no thread run
            faulthandler.dump_traceback_later(2 * seconds, exit=True)
        question, sink = borrow(names, channel)
        outcome = _perform(task, question, sink, lambda *rows: pickle.dump(rows, replies))
        faulthandler.cancel_dump_traceback_later()
        pickle.dump(outcome, replies)
        del task, outcome


def _listen(orders: "SimpleQueue[Any]") -> None:
    """The worker ends with its owner, since nobody else watches its memory."""
    try:
        with os.fdopen(os.dup(0), "rb") as owner:
            while True:
                orders.put(pickle.load(owner))
    finally:
        os._exit(0)


def _perform(
    task: Task, question: BinaryIO, sink: BinaryIO, progress: Progress
) -> dict[str, Any] | Exception:
    try:
        with question, sink:
            question.seek(0)
            return task.perform(question.read(), sink, progress)
    except BaseException as error:  # a panic in a Rust library is no Exception
        return failure_of(error, task.limits)


def _step_back(niceness: int) -> None:
    """Give way to the owner, and leave signals to it: a server lets a task finish first."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    if sys.platform != "win32":
        import resource

        os.nice(niceness)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # a core dump would hold the input


def _silence(descriptor: int) -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)

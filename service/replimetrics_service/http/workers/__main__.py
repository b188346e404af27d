"""The worker's side: it reads tasks from standard input, and writes how each one ended."""

import faulthandler
import gc
import os
import pickle
import signal
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pkgutil import resolve_name
from typing import BinaryIO

from ...errors import RequestError
from .failures import Defect, DiskFull, is_disk_full
from .files import borrow


def main(warm_up: str, channel: int) -> None:
    _step_back()
    tempfile.tempdir = os.environ["TMPDIR"]  # were it full, Python would quietly choose another
    replies = os.fdopen(os.dup(1), "wb", buffering=0)
    _silence(1)
    resolve_name(warm_up)()
    gc.freeze()  # else a table of texts has every library searched for garbage, again and again
    _silence(2)  # from now on, a library's warning could quote an input
    with suppress(EOFError, BrokenPipeError):  # the server has gone
        pickle.dump(None, replies)
        while True:
            task, names, seconds = pickle.load(sys.stdin.buffer)
            # The server stops a task that hangs. This does, should the server have been killed.
            faulthandler.dump_traceback_later(2 * seconds, exit=True)
            failure = _perform(task, *borrow(names, channel))
            faulthandler.cancel_dump_traceback_later()
            replies.write(failure)
            del task, failure


def _perform(task: Callable[[bytes, BinaryIO], None], question: BinaryIO, sink: BinaryIO) -> bytes:
    """Why the task failed, or else None, as a pickle: the exception itself would hold its data."""
    try:
        with question, sink:
            question.seek(0)
            task(question.read(), sink)
    except RequestError as error:
        return pickle.dumps(error)
    except BaseException as error:  # a panic in a Rust library is no Exception
        return pickle.dumps(DiskFull() if is_disk_full(error) else Defect.of(error))
    return pickle.dumps(None)


def _step_back() -> None:
    """Give way to the server, and leave signals to it: it lets a task finish before it stops."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    if sys.platform != "win32":
        import resource

        os.nice(5)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # a core dump would hold the input


def _silence(descriptor: int) -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))

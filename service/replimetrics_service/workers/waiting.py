"""A task for a caller who waits for it: the command line, or ``Client.local()``."""

from tempfile import TemporaryFile
from typing import IO, Any

from ..batch.options import Progress
from .pool import Pool
from .task import Task

_POOL = Pool()


def start_as_copy() -> None:
    """For a command, whose process holds nothing but our libraries, and has no thread yet."""
    _POOL.spare(fork=True)


def perform(
    task: Task, body: bytes, sink: IO[bytes], progress: Progress | None = None
) -> dict[str, Any]:
    """Write the answer to ``sink``, which is a real file, and return what was read."""
    with TemporaryFile() as question:
        question.write(body)
        question.flush()
        worker = _POOL.take()
        try:
            outcome = worker.perform(task, (question, sink), progress=progress)
        except BaseException:
            worker.stop()
            raise
    _POOL.give_back(worker)
    if isinstance(outcome, Exception):
        raise outcome
    return outcome

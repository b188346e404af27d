"""How a task fails."""

import errno
import os
import traceback
from copy import copy

from ..errors import Fault, RequestError, TooLarge
from ..limits import Limits

_NO_SPACE = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


class DiskFull(Exception):
    """The temporary folder has no room for a request's body or for its answer."""


class Defect(Exception):
    """An unexpected failure: where it happened, but not its message, which may quote an input."""

    def __init__(self, kind: str, stack: list[str]) -> None:
        super().__init__(kind, stack)
        self.kind, self.stack = kind, stack

    @classmethod
    def of(cls, error: BaseException) -> "Defect":
        if isinstance(error, Defect):
            return error
        frames = traceback.extract_tb(error.__traceback__)
        return cls(type(error).__name__, [f"{f.filename}:{f.lineno} in {f.name}" for f in frames])


def failure_of(error: BaseException, limits: Limits) -> Exception:
    """What a worker reports: the exception itself would hold its data."""
    if isinstance(error, MemoryError):
        return out_of_memory(limits)
    if isinstance(error, RequestError):
        return copy(error)
    return DiskFull() if is_disk_full(error) else Defect.of(error)


def out_of_memory(limits: Limits) -> TooLarge:
    most = f"the {limits.max_memory / 2**20:,.0f} MiB of memory that a job may use"
    return TooLarge(Fault("file", f"needs more than {most}, or is damaged; send it in parts"))


def is_disk_full(error: BaseException | None) -> bool:
    """Libraries wrap the system's error in their own, and polars keeps only its words."""
    if error is None:
        return False
    if any(os.strerror(number) in str(error) for number in _NO_SPACE):
        return True
    return is_disk_full(error.__context__)

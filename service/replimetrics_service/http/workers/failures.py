"""How a task fails through no fault of its input."""

import errno
import os
import traceback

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


def is_disk_full(error: BaseException | None) -> bool:
    """Libraries wrap the system's error in their own, and polars keeps only its words."""
    if error is None:
        return False
    if any(os.strerror(number) in str(error) for number in _NO_SPACE):
        return True
    return is_disk_full(error.__context__)

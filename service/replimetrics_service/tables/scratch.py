"""A temporary file for a library that takes only a path."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile  # noqa: TID251 - for Windows alone


@contextmanager
def nameless_path() -> Iterator[Path]:
    """The path of a file that is in no folder, and so cannot outlive even a killed process."""
    if sys.platform == "win32":  # it has no such paths
        with TemporaryDirectory() as folder:
            yield Path(folder, "scratch")
    else:
        with TemporaryFile() as file:
            try:
                yield Path(f"/dev/fd/{file.fileno()}")
            except Exception:
                # The library may not say why it could not write. If the disk is full, this does.
                file.seek(0, os.SEEK_END)
                file.write(bytes(2**16))
                raise

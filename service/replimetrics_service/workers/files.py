"""Lending a temporary file to another process, although the file is in no folder."""

import os
import socket
import sys
from collections.abc import Sequence
from typing import IO, Any, BinaryIO

if sys.platform == "win32":
    # There such a file has a name, and the system deletes it when its last user has gone.

    def inheriting(channel: socket.socket) -> dict[str, Any]:
        return {}

    def lend(files: Sequence[IO[bytes]], channel: socket.socket) -> list[str]:
        return [file.name for file in files]

    def borrow(names: list[str], channel: int) -> list[BinaryIO]:
        flags = os.O_RDWR | os.O_BINARY | os.O_TEMPORARY
        return [os.fdopen(os.open(name, flags), "r+b") for name in names]

else:

    def inheriting(channel: socket.socket) -> dict[str, Any]:
        """The options of ``Popen`` with which a process can borrow through this channel."""
        return {"pass_fds": [channel.fileno()]}

    def lend(files: Sequence[IO[bytes]], channel: socket.socket) -> list[str]:
        """Returns what the other process must give to ``borrow``."""
        socket.send_fds(channel, [b"."], [file.fileno() for file in files])
        return [str(file.name) for file in files]

    def borrow(names: list[str], channel: int) -> list[BinaryIO]:
        with socket.socket(fileno=os.dup(channel)) as receiver:
            descriptors = socket.recv_fds(receiver, 1, len(names))[1]
        return [os.fdopen(descriptor, "r+b") for descriptor in descriptors]

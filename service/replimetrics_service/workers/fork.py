"""A worker as a copy of this process, so that a command need not import its libraries twice."""

import os
import signal
import sys

import psutil

from .worker import work


def may_fork() -> bool:
    """A copy has no other thread, and would wait for ever for a lock that one held."""
    return sys.platform == "linux" and psutil.Process().num_threads() == 1


class Fork:
    """It has what a ``Worker`` uses of ``subprocess.Popen``."""

    def __init__(self, channel: int) -> None:
        orders, replies = os.pipe(), os.pipe()
        self.returncode: int | None = None
        self.pid = os.fork()
        if self.pid == 0:
            try:
                os.dup2(orders[0], 0)
                os.dup2(replies[1], 1)
                for descriptor in (*orders, *replies):
                    os.close(descriptor)
                work(channel)
            finally:
                os._exit(1)
        os.close(orders[0])
        os.close(replies[1])
        self.stdin, self.stdout = os.fdopen(orders[1], "wb"), os.fdopen(replies[0], "rb")

    def poll(self) -> int | None:
        return self.wait(os.WNOHANG)

    def wait(self, options: int = 0) -> int | None:
        if self.returncode is None and (ended := os.waitpid(self.pid, options))[0]:
            self.returncode = os.waitstatus_to_exitcode(ended[1])
        return self.returncode

    def kill(self) -> None:
        if self.returncode is None:
            os.kill(self.pid, signal.SIGKILL)

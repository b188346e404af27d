"""A worker as a new Python, which loads what tables need before it says that it is ready."""

import os
import sys
import tempfile

from .task import warm_up
from .worker import work

if __name__ == "__main__":
    tempfile.tempdir = os.environ["TMPDIR"]  # were it full, Python would quietly choose another
    channel, niceness = map(int, sys.argv[1:])
    work(channel, niceness, warm_up)

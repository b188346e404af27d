"""The time to start: a command and the library, beside the imports that they cannot do without."""

import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measuring import best_time, duration, print_table, ratio
from tests.support import ROOT

_COMMAND = str(Path(sys.executable).with_name("replimetrics"))
_OF_LIBRARY, _OF_COMMAND = "import scipy.special", "import scipy.special, pydantic, click"
_OF_TABLE = f"{_OF_COMMAND}, polars"
_FLOORS = {
    "import replimetrics": _OF_LIBRARY,
    "replimetrics p-value --z-o 2.8 --z-r 2.1 --c 2": _OF_COMMAND,
    "replimetrics assess --z-o 2.8 --z-r 2.1 --c 2 --format table": _OF_COMMAND,
    "replimetrics --help": _OF_COMMAND,
    "replimetrics assess examples/replications.csv": _OF_TABLE,
}
_ROUNDS = 9


def seconds(line: str, environment: dict[str, str]) -> float:
    is_python = line.startswith("import")
    command = [sys.executable, "-c", line] if is_python else [_COMMAND, *line.split()[1:]]
    options = {"env": environment, "cwd": ROOT, "capture_output": True, "check": True}
    return best_time(lambda: subprocess.run(command, **options), repeats=1)


def main() -> None:
    lines = [*dict.fromkeys(_FLOORS.values()), *_FLOORS]
    with TemporaryDirectory() as bytecode:  # as after `pip install`, which compiles it
        environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": bytecode}
        # The lines take turns, so that a machine whose speed drifts treats them alike.
        rounds = [[seconds(line, environment) for line in lines] for _ in range(_ROUNDS)]
    best = dict(zip(lines, map(min, zip(*rounds, strict=True)), strict=True))
    print_table(
        "Starting",
        ["", "time", "floor", "over the floor"],
        (
            [f"`{line}`", duration(best[line]), f"`{floor}`", ratio(best[line], best[floor])]
            for line, floor in _FLOORS.items()
        ),
    )


if __name__ == "__main__":
    main()

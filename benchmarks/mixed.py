"""Untidy tables against as many plain rows, in CPU time: `python -m benchmarks.mixed [FILE...]`.

A FILE is a real CSV table to time as well, such as the FORRT Replication Database's export.
"""

import gc
import io
import sys
import time
from pathlib import Path

import numpy as np
import polars as pl

from benchmarks.batches import table
from benchmarks.measuring import duration, print_table, ratio
from replimetrics_service.batch.options import BatchOptions
from replimetrics_service.jobs import jobs
from replimetrics_service.limits import Limits

_ROWS = 100_000
_OF_A_STUDY = {
    "estimate": (0.8, ["0.5", "0.45", "-0.3"]),
    "se": (0.6, ["0.2", "0.3", "-1"]),
    "ci_lower": (0.2, ["0.1"]),
    "ci_upper": (0.2, ["0.9"]),
    "n": (0.5, ["40", "100"]),
    "z": (0.3, ["2.5", "1.7"]),
    "p": (0.3, ["0.01", "0.09", "<.05"]),
    "statistic": (0.3, ["t(38) = 2.5", "F(1, 98) = 3.5", "F(2, 50) = 5", "r = .3, n = 50", "?"]),
    "effect_type": (0.1, ["d", "r", "OR"]),
}
_OF_THE_PAIR = {"effect_type": (0.4, ["d", "raw"]), "same_direction": (0.3, ["1", "0"])}
"""Each field's chance of being filled, and its values."""


def mixed_at_random() -> bytes:
    rng = np.random.default_rng(1)
    fields = {f"{name}_{s}": how for s in "or" for name, how in _OF_A_STUDY.items()} | _OF_THE_PAIR
    columns = {
        name: np.where(rng.random(_ROWS) < chance, rng.choice(values, _ROWS), "")
        for name, (chance, values) in fields.items()
    }
    return pl.DataFrame(columns).write_csv().encode()


def without_signs() -> bytes:
    """Every row has a doubt."""
    p = np.random.default_rng(1).uniform(0, 0.1, (_ROWS, 2))
    return pl.DataFrame(p, ["p_o", "p_r"]).with_columns(p_sides=2, c=2).write_csv().encode()


def cpu_time(body: bytes, repeats: int) -> tuple[float, int]:
    """The best of some runs, and the number of rows."""
    job, times = jobs()["assess/batch"], []
    gc.freeze()  # as the server's workers and the command do
    for _ in range(repeats):
        start = time.process_time()
        read = job.run(body, io.BytesIO(), BatchOptions(format="csv"), limits=Limits())
        times.append(time.process_time() - start)
    return min(times), read["n_rows"]


def main(*files: str) -> None:
    tables = {"two-sided p-values": without_signs(), "mixed at random": mixed_at_random()}
    for file in map(Path, files):
        frame = pl.read_csv(file, infer_schema=False)
        tables[file.name] = file.read_bytes()
        repeated = frame.sample(_ROWS, with_replacement=True, seed=1)
        tables[f"{file.name}, resampled"] = repeated.write_csv().encode()
    rows = []
    for name, body in tables.items():
        seconds, n_rows = cpu_time(body, 5 if len(body) < 2e6 else 1)
        plain, _ = cpu_time(table(n_rows), 3)
        rows.append(
            [name, f"{n_rows:,}", duration(seconds), duration(plain), ratio(seconds, plain)]
        )
    print_table("`/v1/assess/batch`", ["table", "rows", "CPU time", "plain rows", "cost"], rows)


if __name__ == "__main__":
    main(*sys.argv[1:])

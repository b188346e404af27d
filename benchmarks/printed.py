"""Tables of printed results against plain numbers, in one process: CSV in, CSV out, every check."""

import gc
import io
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np
import polars as pl
from scipy import stats

from benchmarks.batches import table
from benchmarks.measuring import best_time, duration, print_table, ratio
from replimetrics_service.batch.options import BatchOptions
from replimetrics_service.jobs import jobs
from replimetrics_service.limits import Limits
from replimetrics_service.studies.printed.result import LONGEST_TEXT, Unreadable
from replimetrics_service.studies.typed import layout_of

_ROWS = 100_000
_AWKWARD = ("1", "1,", "(", "t(", "p ", "95% CI ", "HR 1 (1-2) ", "1±1 vs ", "1 of ", "a-")
_AWKWARD += ("d ", "HR ", "one-sided CI ", "before ", "1.1 ", "n=1 ", "−", "p=.1 for superiority ")

Style = Callable[[float, float, int], str]


def _p(p: float) -> str:
    return "p < .001" if p < 0.001 else f"p = {p:.3f}".replace("0.", ".")


def typed(z: float, p: float, df: int) -> str:
    return f"t({df}) = {z:.3f}"


def with_effect_size(z: float, p: float, df: int) -> str:
    return f"t({df}) = {z:.2f}, {_p(p)}, d = {2 * z / df**0.5:.2f}"


def hazard_ratio(z: float, p: float, df: int) -> str:
    ratio, lower, upper = (np.e ** (-(z + end) * 2 / df**0.5) for end in (0, 1.96, -1.96))
    return f"HR {ratio:.3f} (95% CI {lower:.3f}–{upper:.3f}; {_p(p)})"


def coefficient(z: float, p: float, df: int) -> str:
    return f"b = −{z * df / 300:.3f}, SE = {df / 300:.3f}, z = −{z:.2f}, {_p(p)}"


def f_test(z: float, p: float, df: int) -> str:
    return f"(F(1, {df}) = {z**2:.2f}, {_p(p)}, ηp² = {z**2 / (z**2 + df):.2f})."


def printed(*styles: Style) -> bytes:
    """Distinct pairs. The two studies of a row are printed in one style."""
    rng, columns = np.random.default_rng(1), {}
    for name, least in (("statistic_o", 2), ("statistic_r", 0.1)):
        z, df = rng.uniform(least, 4, _ROWS), rng.integers(30, 3000, _ROWS)
        rows = zip(z.tolist(), (2 * stats.t.sf(z, df)).tolist(), df.tolist(), strict=True)
        columns[name] = [styles[i % len(styles)](*row) for i, row in enumerate(rows)]
    pl.DataFrame(columns).write_csv(file := io.BytesIO())
    return file.getvalue()


def printed_tables() -> dict[str, bytes]:
    return {
        "`t(38) = 2.5`": printed(typed),
        "t with p and d": printed(with_effect_size),
        "hazard ratio with interval and p": printed(hazard_ratio),
        "four styles, mixed": printed(with_effect_size, hazard_ratio, coefficient, f_test),
    }


def cpu_time(body: bytes) -> float:
    """The best of three, of all threads together."""
    job, times = jobs()["assess/batch"], []
    gc.freeze()  # as the server's workers and the command do
    for _ in range(3):
        start = time.process_time()
        read = job.run(body, io.BytesIO(), BatchOptions(format="csv"), limits=Limits())
        times.append(time.process_time() - start)
    if read["n_failed"]:
        raise RuntimeError("a row was not read")
    return min(times)


def longest_reading(length: int) -> float:
    """Of texts that repeat one part, or the start of one."""

    def read(text: str) -> None:
        with suppress(Unreadable):
            layout_of(text)

    texts = (piece * (length // len(piece)) for piece in _AWKWARD)
    return max(best_time(partial(read, text), repeats=2) for text in texts)


def main() -> None:
    short, long = longest_reading(LONGEST_TEXT // 8), longest_reading(LONGEST_TEXT)
    print_table(
        "The slowest of some awkward texts, up to the longest that is allowed",
        ["characters", "time", "growth"],
        [
            [f"{LONGEST_TEXT // 8:,}", duration(short), ""],
            [f"{LONGEST_TEXT:,}", duration(long), ratio(long, short)],
        ],
    )
    tables = {"estimates and standard errors": table(_ROWS), **printed_tables()}
    times = {name: cpu_time(body) for name, body in tables.items()}
    plain = next(iter(times.values()))
    print_table(
        f"`/v1/assess/batch`, {_ROWS:,} distinct pairs",
        ["studies", "CPU time", "against plain numbers"],
        ([name, duration(seconds), ratio(seconds, plain)] for name, seconds in times.items()),
    )


if __name__ == "__main__":
    main()

"""Ten times the input should take ten times as long to read: `python -m benchmarks.reading`."""

import gzip
import io
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import partial

import polars as pl

from benchmarks.measuring import best_time, duration, print_table, ratio
from replimetrics_service.batch.batch import Batch
from replimetrics_service.batch.options import BatchOptions
from replimetrics_service.calculators.judge.assess import assess
from replimetrics_service.engine.cells import CellError
from replimetrics_service.limits import Limits
from replimetrics_service.tables.writing import write_table

LONG_CELL = 3_000
"""Ten times this is just within the limit."""

Cases = Mapping[str, tuple[int, Callable[[int], bytes | str]]]
"""By name: the smaller size, and what makes an input of any size."""


def studies(n_rows: int, note: str = "as planned") -> pl.DataFrame:
    row = pl.int_range(n_rows)
    return pl.select(
        study=pl.format("Study {}", row),
        estimate_o=0.5 + row / 1e7,
        se_o=0.21,
        estimate_r=0.3 - row / 1e7,
        se_r=0.11,
        note=pl.format("{} {}", row, pl.lit(note)),
    )


def saved(format: str, frame: pl.DataFrame) -> bytes:
    file = io.BytesIO()
    write_table(file, format, [{**frame.to_dict()}], summary=dict, escape=False)
    return file.getvalue()


def with_long_cells(format: str, piece: str, length: int) -> bytes:
    return saved(format, studies(100, piece * (length // len(piece))))


def with_long_numbers(piece: str, length: int) -> bytes:
    number = pl.format("{}{}", pl.int_range(100), pl.lit(piece * (length // len(piece))))
    return saved("csv", studies(100).with_columns(se_o=number))


ROWS: Cases = {
    "CSV": (20_000, lambda n: saved("csv", studies(n))),
    "CSV, gzip": (20_000, lambda n: gzip.compress(saved("csv", studies(n)), 1)),
    "CSV, UTF-16": (20_000, lambda n: studies(n).write_csv().encode("utf-16")),
    "CSV, decimal commas": (
        10_000,
        lambda n: studies(n).write_csv(separator=";", decimal_comma=True).encode(),
    ),
    "CSV, cells of two lines": (2_000, lambda n: saved("csv", studies(n, "two\nlines"))),
    "CSV, stray quotes": (2_000, lambda n: b"study,z_o,z_r\n" + b'"a,2,1\n' * n),
    "JSON, rows": (10_000, lambda n: saved("json", studies(n))),
    "JSON, columns": (
        10_000,
        lambda n: studies(n).select(pl.all().implode()).write_ndjson().encode(),
    ),
    "JSON Lines": (10_000, lambda n: studies(n).write_ndjson().encode()),
    "XLSX": (1_000, lambda n: saved("xlsx", studies(n))),
    ".dta": (3_000, lambda n: saved("dta", studies(n))),
}
LONG_CELLS: Cases = {
    name: (LONG_CELL, make)
    for name, make in {
        "CSV, words": partial(with_long_cells, "csv", "words "),
        "CSV, quotes, commas and lines": partial(with_long_cells, "csv", 'a "b", c\n'),
        "CSV, a number of digits": partial(with_long_numbers, "1"),
        "CSV, a number of commas": partial(with_long_numbers, "1,1 "),
        "JSON, escapes and brackets": partial(with_long_cells, "json", 'a"\\[{'),
        "XLSX": partial(with_long_cells, "xlsx", "words & "),
        ".dta": partial(with_long_cells, "dta", "words "),
    }.items()
}
AWKWARD = [
    ("statistic_o", "t(38) = 2.5, ", "words "),
    ("statistic_o", "t(38) = ", "1"),
    ("statistic_o", "t(", "1"),
    ("statistic_o", "", "1"),
    ("statistic_o", "", "n"),
    ("statistic_o", "", "("),
    ("statistic_o", "", ", t"),
    ("statistic_o", "", "n = "),
    ("statistic_o", "1 (", "1,"),
    ("statistic_o", "z = 2, ", "n = 1 "),
    ("statistic_o", "z = 2, n = 1", ",000"),
    ("statistic_o", "χ2(1, N = 1", ",000"),
    ("statistic_o", "t(38) = 2.5, ", "χ² "),
    ("p_o", "p = ", "0"),
    ("p_sides", "2.", "0"),
    ("effect_type", "", "odds "),
]
"""A field, how its cell begins, and what is then repeated."""


def read_file(data: bytes) -> None:
    Batch(assess, data, BatchOptions(), Limits())


def read_cell(field: str, cell: str) -> None:
    with suppress(CellError):
        assess.fields[field].read(cell)


def cell_time(field: str, cell: str) -> float:
    """The best of three. Each has another ending, since a text's layout is read only once."""
    return min(best_time(partial(read_cell, field, cell + "?" * n), 1) for n in (1, 2, 3))


def figures(small: float, large: float) -> list[str]:
    return [duration(small), duration(large), ratio(large, small)]


def files(cases: Cases) -> Iterator[list[str]]:
    for name, (size, make) in cases.items():
        times = (best_time(partial(read_file, make(n)), 2) for n in (size, 10 * size))
        yield [name, f"{size:,}", *figures(*times)]


def cells() -> Iterator[list[str]]:
    for field, start, piece in AWKWARD:
        texts = (start + piece * (n // len(piece)) for n in (LONG_CELL, 10 * LONG_CELL))
        times = (cell_time(field, text) for text in texts)
        yield [f"`{field}`", f"`{start}{piece * 3}…`", *figures(*times)]


def main() -> None:
    times = ["time", "ten times the input", "ratio"]
    print_table("Reading more rows", ["file", "rows", *times], files(ROWS))
    print_table("Reading 100 rows of longer cells", ["file", "length", *times], files(LONG_CELLS))
    print_table(f"Reading one cell of {LONG_CELL:,} characters", ["field", "cell", *times], cells())


if __name__ == "__main__":
    main()

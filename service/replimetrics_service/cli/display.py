"""Answers for a person at a terminal."""

import io
import re
import shutil
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from rich import box
from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress
from rich.table import Table

from ..engine.notices import NOTICES
from ..engine.results import warning_codes
from ..errors import place_name

Row = Mapping[str, Any]
_Column = tuple[str, list[str]]
"""A header and its cells. Headers can be a caller's text, so two may be alike."""

_NOTES = ("inputs", "warnings", "error")
_LABEL_WIDTH = 28
_NAMED_FAILURES = 3
_NARROWEST = 100


def readable(answer: Row, outputs: Mapping[str, str]) -> str:
    """Results that are not null, to four digits. ``outputs`` says what each one means."""
    text = io.StringIO()
    width = max(shutil.get_terminal_size().columns, _NARROWEST)
    console = Console(file=text, width=width, markup=False, emoji=False, highlight=False)
    rows = answer.get("rows", [answer])
    if "rows" not in answer:
        console.print(_one(answer, outputs))
    elif rows:
        console.print(*_many(rows, outputs, width), sep="\n", crop=False)
    for number, row in enumerate(rows, 1):
        if row.get("error"):
            console.print(f"Row {number}: {printable(row['error'])}")
    for warning in dict.fromkeys(w for row in rows for w in warning_codes(row.get("warnings"))):
        console.print(f"Warning {printable(warning)}: {NOTICES[warning.partition(':')[0]]}")
    return re.sub(" +\n", "\n", text.getvalue())


def _one(answer: Row, outputs: Mapping[str, str]) -> Table:
    table = _table("result", "value", "meaning")
    table.columns[0].no_wrap = True
    for name, value in answer.items():
        if value is not None and name not in _NOTES:
            table.add_row(name, _shown(value), outputs.get(name, ""))
    return table


def _many(rows: Sequence[Row], outputs: Mapping[str, str], width: int) -> list[Table | str]:
    """Under each row's label: its verdicts if it has any, else the results that fit."""
    label = next(iter(rows[0]))
    names = [n for n in outputs if n != label and any(row.get(n) is not None for row in rows)]
    if not outputs:  # a catalogue
        table = _table("", "", show_header=False)
        for row in rows:
            for name, value in row.items():
                table.add_row(name, _shown(value))
            table.add_row()
        return [table]
    if "group" in outputs:  # a summary has few rows and many results
        groups = [(_shown(row[label]), [_shown(row[name]) for name in names]) for row in rows]
        return [_unwrapped([(label, names), *groups])]

    columns = [
        ("row", [str(number) for number in range(1, len(rows) + 1)]),
        (printable(label), [_shown(row[label], "")[:_LABEL_WIDTH] for row in rows]),
    ]
    verdicts = [name for name in names if name.endswith("_success")]
    for name in verdicts or sorted(names, key=lambda name: name == "reason"):
        header = name.removesuffix("_success").replace("_", "\n") if verdicts else name
        wider = [*columns, (header, [_shown(row[name]) for row in rows])]
        if verdicts or _width(wider) <= width:
            columns = wider
    hidden = len(names) - len(columns) + 2
    return [_unwrapped(columns), *[f"The other formats have {hidden} more results."] * (hidden > 0)]


def _unwrapped(columns: Sequence[_Column]) -> Table:
    """As wide as its cells need, since a number that is cut or folded would mislead."""
    headers, cells = zip(*columns, strict=True)
    table = _table(*headers, padding=(0, 0), width=_width(columns))
    for row in zip(*cells, strict=True):
        table.add_row(*row)
    return table


def _table(*headers: str, **style: Any) -> Table:
    table = Table(*headers, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, **style)
    for column in table.columns:
        column.overflow = "fold"
    return table


def _width(columns: Sequence[_Column]) -> int:
    return sum(max(map(len, [*header.split("\n"), *cells])) + 1 for header, cells in columns)


def _shown(value: object, digits: str = ".4g") -> str:
    if isinstance(value, list):
        return " ".join(map(_shown, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return format(value, ".0f" if digits and 1e4 <= abs(value) < 1e12 else digits)
    return "" if value is None else printable(str(value))


def printable(text: str) -> str:
    """A caller's text, with no character that a terminal would obey."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def what_was_read(read: Row) -> str:
    columns = (name if name == own else f"{own} as {name}" for name, own in read["columns"].items())
    counts = f"{read['n_rows']:,} rows, {read['n_failed']:,} failed"
    places = [place_name(**failed) for failed in read["failed"][:_NAMED_FAILURES]]
    more = "; and more" * (read["n_failed"] > len(places))
    failed = f" Failed: {'; '.join(places)}{more}." if places else ""
    return printable(f"{counts}. Columns used: {', '.join(columns)}.{failed}")


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int], None]]:
    """On standard error, if that is a terminal. It vanishes at the end."""
    with Progress(
        *Progress.get_default_columns(),
        MofNCompleteColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        disable=not sys.stderr.isatty(),
    ) as bar:
        task = bar.add_task("Rows", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)

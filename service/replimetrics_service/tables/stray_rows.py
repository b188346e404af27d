"""Finding rows that are no data, such as totals, means and repeated headers."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
import polars as pl

from ..errors import quote
from .header import NamesField
from .table import Table

Statistic = Callable[[np.ndarray], Any]

_SD: Statistic = partial(np.std, ddof=1)
_SUMMARIES: dict[str, Sequence[Statistic]] = {
    "median|mdn": [np.median],
    r"sd|s\.d|std\.? ?dev\w*|stdev|standard deviation|stabw|standardabweichung": [_SD, np.std],
    "sem?|standard error": [lambda values: _SD(values) / np.sqrt(values.size)],
    "var|variance|varianz": [partial(np.var, ddof=1), np.var],
    "(?:grand )?totals?|subtotal|sum|summe|gesamt|overall|mean|average|avg|m|mittelwert": [
        np.sum,
        np.mean,
    ],
    "min|minimum|max|maximum": [np.min, np.max],
    "n|count|anzahl": [np.size],
}
"""The words that label a summary, and the statistics that each may stand for."""
_NUMBER = re.compile(r"[-+]?(?=\.?\d)\d*(?:\.(?P<decimals>\d*))?(?:[eE][-+]?\d+)?", re.ASCII)
_LABEL_COLUMNS = 3
_MOST_SUMMARIES = 50
_ROUNDING = 0.005


def stray_rows(table: Table, names_field: NamesField) -> dict[int, str]:
    """Why each such row, by its index, gets no answer."""
    columns = [
        (name, cells.text)
        for name, cells in zip(table.header, table.columns, strict=True)
        if names_field(name)
    ]
    return dict(
        [*_summaries(table, [text for _, text in columns]), *_under_another_header(columns)]
    )


def _under_another_header(columns: list[tuple[str, pl.Series]]) -> Iterator[tuple[int, str]]:
    """Tables pasted one below the other may have their columns in different orders."""
    names = {name for name, _ in columns}
    if len(names) < 2:
        return
    moved = pl.DataFrame(
        {str(i): text.is_in(names - {name}) for i, (name, text) in enumerate(columns)}
    ).sum_horizontal()
    if (start := (moved >= 2).index_of(True)) is not None:
        message = (
            f"is part of a second table, whose header (row {start + 1:,} of the data) has its "
            "columns in another order; send each table by itself"
        )
        yield from ((row, message) for row in range(start, len(moved)))


def _summaries(table: Table, columns: list[pl.Series]) -> Iterator[tuple[int, str]]:
    """A study may be called "Total" or "Min", so the numbers must agree as well."""
    if table.n_rows < 3 or not columns:
        return
    labels = _labels(table)
    rows = (
        labels.str.contains(_summary("|".join(_SUMMARIES)))
        .arg_true()
        .tail(_MOST_SUMMARIES)
        .to_list()
    )
    if not rows:
        return
    texts = [text.str.strip_chars().str.replace_many([",", "−"], [".", "-"]) for text in columns]
    numbers = np.column_stack([text.cast(pl.Float64, strict=False).to_numpy() for text in texts])
    is_study = np.isfinite(numbers).any(axis=1)
    is_study[rows] = False
    studies = np.flatnonzero(is_study)
    start = 0
    for row in rows:
        label, above = labels[row].strip(), studies[studies < row]
        since = above[above >= start]
        if row + 1 not in rows:
            start = row  # the next summary may be of the rows below this one
        words, statistics = next(kind for kind in _SUMMARIES.items() if _says(label, kind[0]))
        cells = [text[row] for text in texts]
        groups = [studies] if since.size == studies.size else [since, above, studies]
        agreeing = [_agreeing(cells, numbers[group], statistics) for group in groups]
        # One number is proof only under the last study, and beside a label that says no more.
        is_plain = above.size == studies.size and re.fullmatch(rf"(?i)(?:{words})\W*", label)
        if is_plain and np.min not in statistics:
            is_summary = any(map(any, agreeing))
        else:
            is_summary = any(len(each) > 1 and all(each) for each in agreeing)
        if is_summary:
            yield row, f"{quote(label)} sums up the rows above it, and is no study; remove it"


def _labels(table: Table) -> pl.Series:
    """Each row's first cell that is filled, among the first few columns."""
    first = {str(i): cells.text for i, cells in enumerate(table.columns[:_LABEL_COLUMNS])}
    return pl.DataFrame(first).select(pl.coalesce(pl.all())).to_series()


def _summary(words: str) -> str:
    return rf"(?i)\b(?:{words})\b"


def _says(label: str, words: str) -> bool:
    return bool(pl.Series([label]).str.contains(_summary(words)).item())


def _agreeing(
    cells: list[str | None], studies: np.ndarray, statistics: Sequence[Statistic]
) -> list[bool]:
    """For each number in a row, whether it is such a statistic of its column, as rounded."""
    found = []
    for cell, column in zip(cells, studies.T, strict=True):
        values = column[np.isfinite(column)]
        if not (number := _NUMBER.fullmatch(cell or "")) or values.size < 2:
            continue
        with np.errstate(all="ignore"):
            results = np.array([statistic(values) for statistic in statistics])
            decimals = len(number["decimals"] or "")
            rounding = max(_ROUNDING, 0.5 * 0.1**decimals) if decimals else _ROUNDING
            agrees = bool(np.any(np.abs(results - float(number[0])) <= rounding + 1e-12))
        # In a constant column every cell is the mean.
        if np.any(values != values[0]) or float(number[0]) != values[0]:
            found.append(agrees)
    return found

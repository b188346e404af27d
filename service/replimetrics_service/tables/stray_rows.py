"""Finding rows that are no data, such as totals and repeated headers."""

import re
from collections.abc import Iterator

import polars as pl

from ..errors import quote
from .header import NamesField
from .table import Table

_TOTAL = re.compile(r"\s*(?:(?:grand )?totals?|sum|summe|gesamt|mean|average)[\s:]*", re.IGNORECASE)
_ROUNDING = 0.005


def stray_rows(table: Table, names_field: NamesField) -> dict[int, str]:
    """Why each such row, by its index, gets no answer."""
    columns = [
        (name, cells.text)
        for name, cells in zip(table.header, table.columns, strict=True)
        if names_field(name)
    ]
    return dict([*_total(table, [text for _, text in columns]), *_under_another_header(columns)])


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


def _total(table: Table, columns: list[pl.Series]) -> Iterator[tuple[int, str]]:
    """A study may be called "Total", so the numbers must add up as well."""
    last = table.n_rows - 1
    if last < 2:
        return
    label = next(filter(None, (cells.text[last] for cells in table.columns)), "")
    if _TOTAL.fullmatch(label) and any(map(_ends_in_its_total, columns)):
        yield last, f"{quote(label)} sums up the rows above it, and is no study; remove it"


def _ends_in_its_total(text: pl.Series) -> bool:
    numbers = text.str.replace(",", ".").cast(pl.Float64, strict=False)
    above, last = numbers.head(-1).drop_nulls(), numbers[-1]
    if last is None or len(above) < 2:
        return False
    # In a constant column every cell is the mean.
    totals = [above.sum(), above.sum() / len(above)] if above.n_unique() > 1 else [above.sum()]
    return any(abs(last - total) <= _ROUNDING for total in totals)

"""Which row is the header, when titles and notes may stand above it."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..errors import quote
from .refusals import unreadable

NamesField = Callable[[str], bool]
Row = Sequence[str]

SEARCHED_ROWS = 100

_LONGEST_NAME = 256
_NUMBER = re.compile(r"\s*[-+−]?[.,]?\d[\d.,]*(?:[eE][-+]?\d+)?\s*")
_DIGIT = re.compile(r"\d")


class Header(NamedTuple):
    position: int
    n_fields: int


def find_header(rows: Sequence[Row], names_field: NamesField) -> Header:
    """The row that names the most fields, among a table's first rows that are not empty.

    The search ends at the first data, for whatever is above the header is left out.
    """
    best, best_rank = Header(_first_full_row(rows), 0), (0, False, 0)
    best_columns: list[int] = []
    for position, row in enumerate(rows):
        if _holds_data(row, best_columns, names_field):
            break
        named = [i for i, cell in enumerate(row) if _is_name(cell, names_field)]
        if len(named) <= sum(1 for cell in row if _NUMBER.fullmatch(cell)):
            continue  # a setting such as "alpha,0.05", or data
        # A title of one word, or a comment that lists the columns, gives way to the header.
        rank = (len(named), not row[0].startswith("#"), min(_n_filled(row), 2))
        if rank > best_rank:
            best, best_rank, best_columns = Header(position, len(named)), rank, named
    if not best_columns:
        n_fields = sum(_is_name(cell, names_field) for cell in rows[best.position])
        return Header(best.position, n_fields)
    return best


def completed_header(header: Row, above: Sequence[Row], names_field: NamesField) -> list[str]:
    """The header with the fields that are named ``above`` it, so that none is silently ignored.

    Under headings such as "Original" and "Replication", a column that belongs to neither has its
    name in the upper row.
    """
    upper = dict(enumerate(above[-1] if above else ()))
    for row in above:
        name, value, *_ = [*filter(str.strip, row), "", ""]
        if _n_filled(row) == 2 and _is_name(name, names_field) and _NUMBER.fullmatch(value):
            raise unreadable(
                f"{quote(name)} is set above the header, where it would have no effect; "
                "make it a column, or send it as a query parameter"
            )
    return [
        upper[i] if not name.strip() and _is_name(upper.get(i, ""), names_field) else name
        for i, name in enumerate(header)
    ]


def _is_name(cell: str, names_field: NamesField) -> bool:
    return 0 < len(cell) <= _LONGEST_NAME and not _NUMBER.fullmatch(cell) and names_field(cell)


def _holds_data(row: Row, columns: list[int], names_field: NamesField) -> bool:
    """Whether the row has values in these columns: a number, or two cells like "t(38) = 2.5"."""
    cells = [row[i] for i in columns if i < len(row)]
    if any(_NUMBER.fullmatch(cell) for cell in cells):
        return True
    n_values = sum(1 for cell in cells if _DIGIT.search(cell) and not _is_name(cell, names_field))
    return n_values >= 2


def _n_filled(row: Row) -> int:
    return sum(1 for cell in row if cell.strip())


def _first_full_row(rows: Sequence[Row]) -> int:
    """With no names to go by: the first row that is about as full as most rows are."""
    counts = [_n_filled(row) for row in rows]
    usual = Counter(counts).most_common(1)[0][0]
    return next(i for i, count in enumerate(counts) if count > usual / 2 or count == usual)

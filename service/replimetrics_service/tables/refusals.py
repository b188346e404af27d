"""The errors for a file that cannot be read, in the same words for every format."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ..errors import Fault, InvalidInput, RequestError, TooLarge, shorten
from ..limits import Limits

if TYPE_CHECKING:  # single requests use this module too, and load no table library
    from .table import Cells

BYTES_PER_CHARACTER = 4
"""The most that UTF-8 spends on one."""

_LINES_PER_ROW = 4
_WORKSHEET_ROWS = 2**20
_READ = "CSV, JSON, a workbook, Parquet, or a data file of R, SPSS or Stata"


def unreadable(message: str, field: str = "file") -> InvalidInput:
    return InvalidInput(Fault(field, message))


def too_large(message: str, field: str = "file") -> TooLarge:
    return TooLarge(Fault(field, message))


def other_kind(kind: str) -> InvalidInput:
    return unreadable(f"this is {kind}; send the table as {_READ}")


def check_shape(n_rows: int, n_columns: int, limits: Limits, *, n_cells: int = 0) -> None:
    for count, limit, things in (
        (n_rows, limits.max_rows, "rows"),
        (n_columns, limits.max_columns, "columns"),
        (n_cells or n_rows * n_columns, limits.max_cells, "cells"),
    ):
        if count > limit:
            raise too_large(f"the table has more than {limit:,} {things}; send it in parts")


def check_lines(n_lines: int, limits: Limits) -> None:
    """Empty lines are no rows, but they take work. A whole worksheet of them is allowed."""
    if n_lines > _LINES_PER_ROW * limits.max_rows + _WORKSHEET_ROWS:
        raise too_large(f"the file has far more lines than the {limits.max_rows:,} rows allowed")


def check_cell_length(length: int, limits: Limits, field: str = "file") -> None:
    if length > limits.max_cell_length:
        raise too_large(f"a value is longer than {limits.max_cell_length:,} characters", field)


def check_list_items(count: int, limits: Limits, field: str = "file") -> None:
    if count > limits.max_list_items:
        raise too_large(f"the lists hold more than {limits.max_list_items:,} items in all", field)


def check_unpacked_size(size: int, limits: Limits) -> None:
    if size > limits.max_body:
        raise too_large(f"once decompressed, the file is larger than {limits.max_body:,} bytes")


def check_text(header: Iterable[str], columns: Iterable["Cells"], limits: Limits) -> None:
    """For the formats that store a text once, however many cells show it."""
    size = 0
    for name, cells in zip(header, columns, strict=True):
        size += int(cells.strings().str.len_bytes().cast(int).sum())
        check_unpacked_size(size, limits)
        longest = cells.text.str.len_chars().drop_nulls().top_k(1)
        check_cell_length(max([len(name), *longest]), limits)


@contextmanager
def refusing_damage(kind: str) -> Iterator[None]:
    """Turn whatever a library raises on a damaged file into a refusal."""
    try:
        yield
    except (RequestError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in a Rust library is no Exception
        raise unreadable(f"this {kind} is damaged or cut short ({shorten(str(error))})") from error

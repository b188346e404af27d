"""The data sets of Stata and SPSS, as ReadStat reads them: some rows at a time."""

import io
from collections.abc import Callable
from itertools import count
from typing import Any

from ..limits import Limits
from .refusals import check_cell_length, check_shape, check_unpacked_size
from .table import Cells
from .typed_cells import joined

_CELLS_AT_ONCE = 500_000

Column = Callable[[list[Any], str, Any], Cells]
"""Makes cells of a variable's values, given its name and pyreadstat's description of the file."""


def read_in_steps(
    read: Callable[..., Any], data: bytes, column: Column, longest_row: int, limits: Limits
) -> tuple[list[str], list[Cells]]:
    """The names and the columns. ``read`` is one of pyreadstat's functions.

    Many cells can point to one long string or label, so their text is measured as it is read.
    pyreadstat's own dates are not used, because it fails the file for one past the year 9999.
    """
    options = {"output_format": "dict", "disable_datetime_conversion": True}
    _, meta = read(io.BytesIO(data), metadataonly=True, **options)
    names, claimed = meta.column_names, meta.number_rows
    check_shape(claimed or 0, len(names), limits)
    longest_row = max(longest_row, sum(meta.variable_storage_width.values()))
    step = max(1, min(_CELLS_AT_ONCE // len(names), limits.max_body // longest_row))
    parts: list[list[Cells]] = []
    size = 0
    for start in count(0, step):
        values, meta = read(io.BytesIO(data), row_offset=start, row_limit=step, **options)
        parts.append([column(values[name], name, meta) for name in names])
        for cells in parts[-1]:
            lengths = cells.strings().str.len_chars().cast(int)
            check_cell_length(max(lengths.drop_nulls().top_k(1), default=0), limits)
            check_unpacked_size(size := size + int(lengths.sum()), limits)
        n_rows = start + len(parts[-1][0])
        check_shape(n_rows, len(names), limits)
        if n_rows < start + step or n_rows == claimed:
            break
    columns = [joined(column) for column in zip(*parts, strict=True)]
    if {*map(len, columns), claimed or n_rows} != {n_rows}:
        raise ValueError("it does not hold the rows and columns that it claims")
    return [name or "" for name in names], columns

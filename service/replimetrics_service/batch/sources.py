"""The cells of each field, made ready to be read."""

import polars as pl

from ..engine.calculator import Calculator
from ..engine.kinds import Number, Numbers
from ..engine.request import too_many_items
from ..errors import shorten
from ..limits import Limits
from ..tables.decimals import with_decimal_points
from ..tables.table import Cells, Table
from .headers import Binding, is_sent_back
from .profiles import squashed
from .source import Source

_COUNTED_AT_ONCE = 256
"""Rows, so that a file far past the limit is refused after its first few."""


def field_sources(
    table: Table, binding: Binding, calculator: Calculator
) -> tuple[dict[str, Source], str]:
    """Each field's source, and the table's decimal mark."""
    kinds = {i: calculator.fields[name].kind for name, i in binding.columns.items()}
    rewritten, mark = with_decimal_points(
        table,
        [i for i, kind in kinds.items() if isinstance(kind, Number | Numbers)],
        counts=[i for i, kind in kinds.items() if isinstance(kind, Number) and kind.whole],
        single=[i for i, kind in kinds.items() if isinstance(kind, Number)],
    )
    sources = {
        name: Source(table.header[i], table.columns[i], rewritten.get(i, table.columns[i]))
        for name, i in binding.columns.items()
    }
    if binding.profile and binding.profile.refine:
        binding.profile.refine(sources, lambda header: _column(table, header))
    return {name: source for name, source in sources.items() if name in calculator.fields}, mark


def earlier_faults(table: Table) -> dict[int, str]:
    """In an answer that is sent back, a row that failed must not pass on what is left of it."""
    errors, scales = _column(table, "error"), _column(table, "scale")
    if not (errors and scales and is_sent_back(table)):
        return {}
    failed = _is_filled(errors) & ~_is_filled(scales)
    return {
        row: f"this row failed in an earlier answer ({shorten(error)}); correct the original file"
        for row, error in zip(failed.arg_true(), errors.text.filter(failed), strict=True)
    }


def check_list_items(sources: dict[str, Source], calculator: Calculator, limits: Limits) -> None:
    total = 0
    for name, source in sources.items():
        if not isinstance(calculator.fields[name].kind, Numbers):
            continue
        for start in range(0, len(source.cells), _COUNTED_AT_ONCE):
            text = source.cells.text.slice(start, _COUNTED_AT_ONCE)
            total += int(text.str.count_matches(r"[^\s,\[\]]+").sum())
            if total > limits.max_list_items:
                raise too_many_items(name, limits)


def _column(table: Table, header: str) -> Cells | None:
    columns = zip(table.header, table.columns, strict=True)
    return next((cells for own, cells in columns if squashed(own) == squashed(header)), None)


def _is_filled(cells: Cells) -> pl.Series:
    return ~cells.text.is_in(["NA", "{}", "[]"]).fill_null(True)

"""Each field's cells from a table, with decimal commas mended and list items counted."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import polars as pl

from ..engine.calculator import Calculator
from ..engine.kinds import Number, Numbers
from ..engine.request import too_many_items
from ..engine.schema import InputField
from ..limits import Limits
from ..studies.cells import FAR_FROM_A_STAR
from ..tables.decimals import with_decimal_points
from ..tables.table import Table
from .headers import Binding
from .source import Source, column_named
from .spellings import squashed

_COUNTED_AT_ONCE = 256
"""Rows, so that a file far past the limit is refused after its first few."""
_NUMBER = r"[0-9,]*\.?[0-9]+"
_STAR = r"[*∗⁎†+]|\\(?:ast|star|dagger|dag)"
_MARKS = rf"(?:{_STAR}|[\s$^{{}}]|\\sym|\\textsuperscript|</?sup>)*"
_CELL = rf"^((?:\s*[bBβ]\s*=)?[\s$+−–-]*({_NUMBER})({_MARKS}))[(\[]\s*({_NUMBER})\s*[)\]]\s*$"
"""Its groups: all before the bracket, the estimate's size, its marks, and the bracket's number."""


def field_sources(
    table: Table, binding: Binding, fields: Mapping[str, InputField], *, is_long: bool
) -> tuple[dict[str, Source], str]:
    """Each field's source, and the table's decimal mark."""
    kinds = {i: fields[name].kind for name, i in binding.columns.items()}
    single = [i for i, kind in kinds.items() if isinstance(kind, Number)]
    lists = [i for i, kind in kinds.items() if isinstance(kind, Numbers)]
    counts = [i for i, kind in kinds.items() if isinstance(kind, Number) and kind.whole]
    # 10,14 may be a list of two, so lists alone are no proof of decimal commas.
    can_be_trusted = is_long or table.found.get("separator") == ";"
    numeric = single + lists if can_be_trusted else single
    rewritten, mark = with_decimal_points(table, numeric, counts=counts, single=single)
    if lists and mark == "," and not can_be_trusted:
        rewritten, mark = with_decimal_points(table, single + lists, counts=counts, single=single)
    sources = {
        name: Source(table.header[i], table.columns[i], rewritten.get(i, table.columns[i]))
        for name, i in binding.columns.items()
    }
    if binding.profile and binding.profile.refine:
        binding.profile.refine(sources, lambda header: column_named(table, header, squashed))
    return {name: source for name, source in sources.items() if name in fields}, mark


def with_starred_columns(sources: dict[str, Source], shared: Collection[str]) -> dict[str, Source]:
    """Stars show that a column's brackets hold standard errors, in its other cells too.

    Else a regression table would lose just its null results. ``brackets`` overrules this.
    """
    said = {*sources, *shared}
    return {
        name: _read_throughout(source)
        if name.startswith("statistic")
        and not said & {"brackets", name.replace("statistic", "brackets")}
        else source
        for name, source in sources.items()
    }


def _read_throughout(source: Source) -> Source:
    """Unless the starred cells belie it, as they do if their brackets hold t-values."""
    text = source.cells.text
    if not text.str.contains(_STAR).any():
        return source
    cells = text.str.extract_groups(_CELL).struct.unnest()
    _, estimate, marks, bracket = cells.get_columns()
    is_starred = marks.str.contains(_STAR)
    size, se = (x.str.replace_all(",", "").cast(pl.Float64) for x in (estimate, bracket))
    fits = (size >= FAR_FROM_A_STAR * se).filter(is_starred)
    if 2 * fits.sum() <= fits.len():
        return source
    named = text.str.replace(_CELL, "${1}(SE ${4})").zip_with(~is_starred.fill_null(True), text)
    return replace(source, cells=replace(source.cells, text=named))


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

"""JSON tables: an array of rows, {"rows": [...]}, an object of columns, or JSON Lines."""

import re
from collections.abc import Iterable
from itertools import chain
from typing import Any

import orjson

from ...errors import quote
from ...limits import Limits
from ..header import NamesField
from ..refusals import check_cell_length, check_list_items, check_shape, unreadable
from ..table import Cells, Table
from ..typed_cells import cells_of
from .text import Ambiguous, count_nested, parse

# The first line ends an object and the next begins one, as in no single document.
_JSON_LINES = re.compile(rb"\s*+\{[^\n]*\}[^\S\n]*+\n\s*+\{")
_END_OF_ROW = re.compile(rb"\}(?=[^\S\n]*+\n\s*+\{)")
_SEND = 'send the rows as an array of objects, alone or under "rows" (in pandas, orient="records")'


def read_json(text: bytes, names_field: NamesField, limits: Limits) -> Table:
    """Read UTF-8 text that begins with a bracket."""
    if _JSON_LINES.match(text):
        text, n_commas = _END_OF_ROW.subn(b"},", text, count=limits.max_rows)
        check_shape(n_commas + 1, 0, limits)
        text = b"[%b]" % text
    value = parse(text, limits, "file", long_integer=orjson.Fragment)
    if isinstance(value, list):
        return _read_rows(value, 2, limits)
    if isinstance(value, Ambiguous):
        raise unreadable(value.why)
    rows = value.get("rows")
    if not isinstance(rows, list) or (rows and not isinstance(rows[0], dict | None)):
        return _read_columns(value, limits)
    if stray := next(filter(names_field, value), None):
        raise unreadable(
            f'{quote(stray)} stands beside "rows", where it would have no effect; '
            "put it in the rows, or send it as a query parameter"
        )
    return _read_rows(rows, 3, limits)


def _read_rows(rows: list[Any], depth: int, limits: Limits) -> Table:
    check_shape(len(rows), 0, limits)
    faults: dict[int, str] = {}
    for i, row in enumerate(rows):
        if isinstance(row, Ambiguous):
            faults[i] = row.why
        elif not isinstance(row, dict):
            count_nested([row], 1, limits, "file")
            shown = quote(orjson.dumps(row).decode())
            faults[i] = f"a row must be a JSON object of names and values, not {shown}"
            rows[i] = {}
    header = list(dict.fromkeys(chain.from_iterable(rows)))
    if faults and not header:
        raise unreadable(f"{next(iter(faults.values()))}; {_SEND}")
    check_shape(len(rows), len(header), limits)
    columns = _cells(header, ([row.get(name) for row in rows] for name in header), depth, limits)
    return Table(header, columns, len(rows), {"format": "json"}, faults)


def _read_columns(members: dict[str, Any], limits: Limits) -> Table:
    check_shape(0, len(members), limits)
    columns: dict[str, list[Any]] = {}
    labels: list[str] = []
    for name, values in members.items():
        if values and isinstance(values, dict):
            labels = labels or list(values)
            values = _labelled_values(name, values, labels)
        elif isinstance(values, list) and values and isinstance(values[0], dict) and values[0]:
            raise unreadable(f"{quote(name)} holds objects, where a column has values; {_SEND}")
        columns[name] = values if isinstance(values, list) else [values]
    n_rows = max(map(len, columns.values()), default=0)
    check_shape(n_rows, len(columns), limits)
    for name, values in columns.items():
        if n_rows == 1 and not values:  # R's way to write a missing value
            values.append(None)
        if len(values) != n_rows:
            raise unreadable(
                f"the columns must be equally long, but {quote(name)} has {len(values):,} of "
                f"{n_rows:,} values; or {_SEND}"
            )
    header = list(columns)
    return Table(header, _cells(header, columns.values(), 2, limits), n_rows, {"format": "json"})


def _labelled_values(name: str, column: dict[str, object], labels: list[str]) -> list[object]:
    """pandas writes a column as an object by default, with the rows' numbers for its keys."""
    if isinstance(column, Ambiguous):
        raise unreadable(column.why)
    if list(column) != labels or not all(map(str.isdecimal, labels)):
        raise unreadable(f"the column {quote(name)} is an object, not an array; {_SEND}")
    return list(column.values())


def _cells(
    header: list[str], columns: Iterable[list[Any]], depth: int, limits: Limits
) -> list[Cells]:
    check_cell_length(max(map(len, header), default=0), limits)
    cells, n_items = [], 0
    for values in columns:
        n_items += count_nested(values, depth, limits, "file")
        check_list_items(n_items, limits)
        cells.append(cells_of(values))
    return cells

"""JSON tables: an array of rows, {"rows": [...]}, an object of columns, or JSON Lines."""

import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, pairwise
from typing import Any

import orjson

from ...errors import InvalidInput, quote
from ...limits import Limits
from ..header import NamesField
from ..refusals import check_lines, check_shape, unreadable
from ..table import Cells, Table
from ..typed_cells import cells_of, empty_cells, joined
from .outline import check_list_items, measure
from .text import has_long_integer, load_json, parse_carefully, parse_quickly, repeated_key

_OPENING = re.compile(rb"[\[{]")
_ROWS = re.compile(rb'"rows"\s*+:\s*+(?=\[\s*+(?:[{\]]|null))')
_NEXT_OBJECT = re.compile(rb"\s*+\{")
_AS_SPACES = bytes(byte if byte == ord("\n") else ord(" ") for byte in range(256))
_PIECE = 2**21
_SEND = 'send the rows as an array of objects, alone or under "rows" (in pandas, orient="records")'


def read_json(data: bytes, names_field: NamesField, limits: Limits) -> Table:
    """Read UTF-8 text that begins with a bracket."""
    opening = _OPENING.search(data)
    assert opening
    start = opening.start()
    if opening[0] == b"{":
        if _is_json_lines(data, start):
            return read_json(_lines_as_array(data[start:], limits), names_field, limits)
        if table := _read_envelope(data, names_field, limits):
            return table
        return _read_columns(data, _whole(data, start, limits))
    return _read_rows(data, _whole(data, start, limits), limits)


def _is_json_lines(data: bytes, start: int) -> bool:
    """Whether the first line ends an object and the next begins one, as in no single document."""
    end = data.find(b"\n", start)
    return end > 0 and bool(_NEXT_OBJECT.match(data, end)) and data[:end].rstrip().endswith(b"}")


def _lines_as_array(data: bytes, limits: Limits) -> bytes:
    check_lines(data.count(b"\n"), limits)
    array, n_rows, line_ends = io.BytesIO(), 0, 0
    for line in io.BytesIO(data):
        if row := line.rstrip():
            # Every row keeps its line and its columns, for the sake of error messages.
            array.write((b"," if n_rows else b"[") + b"\n" * line_ends + row)
            n_rows, line_ends = n_rows + 1, 0
            if n_rows > limits.max_rows:
                break
        line_ends += 1
    check_shape(n_rows, 0, limits)
    array.write(b"]")
    return array.getvalue()


def _read_envelope(data: bytes, names_field: NamesField, limits: Limits) -> Table | None:
    """The table in {"rows": [...]}, if the object is of that shape."""
    if not (rows := _ROWS.search(data)):
        return None
    cuts = _cuts(data, rows.end(), limits.max_json_depth - 1, limits)
    if cuts[-1] == len(data):
        return _read_rows(data, cuts, limits)  # which says where the text breaks off
    before, after = data[: cuts[0] + 1], data[cuts[-1] :]
    try:
        envelope = load_json(before + after, limits, field="file")
    except InvalidInput:  # once more with room left for the rows, to name the right line
        room = data[cuts[0] + 1 : cuts[-1]].translate(_AS_SPACES)
        envelope = load_json(before + room + after, limits, field="file")
    if not isinstance(envelope, dict) or envelope.pop("rows", None) != []:
        return None
    if stray := next(filter(names_field, envelope), None):
        raise unreadable(
            f'{quote(stray)} stands beside "rows", where it would have no effect; '
            "put it in the rows, or send it as a query parameter"
        )
    return _read_rows(data, cuts, limits)


def _cuts(data: bytes, start: int, max_depth: int, limits: Limits) -> list[int]:
    """The places of a table's two brackets, and of commas between which it can be parsed."""
    cuts, end = [start], None
    for outline in measure(data, start, max_depth, limits, "file"):
        if data.startswith(b"[", start):
            check_shape(outline.outer, outline.widest, limits)
        else:
            check_shape(outline.widest, outline.outer, limits)
        check_list_items(outline.nested, limits, "file")
        if outline.cut and outline.cut - cuts[-1] > _PIECE:
            cuts.append(outline.cut)
        end = outline.end
    return [*cuts, len(data) if end is None else end - 1]


def _whole(data: bytes, start: int, limits: Limits) -> list[int]:
    """The cuts of a table that is the whole document, so that nothing may follow it."""
    return [*_cuts(data, start, limits.max_json_depth, limits)[:-1], len(data)]


def _pieces(data: bytes, cuts: list[int]) -> Iterator[tuple[Any, bool]]:
    """The table's entries, some at a time, and whether they may hold a repeated key."""
    opening, closing = (b"[", b"]") if data.startswith(b"[", cuts[0]) else (b"{", b"}")
    for start, end in pairwise(cuts):
        text = opening + (
            data[start + 1 : end + 1] if end == cuts[-1] else data[start + 1 : end] + closing
        )
        piece, with_care = _parse(text, memoryview(data)[:start])
        if not piece and len(cuts) > 2:
            raise unreadable("invalid JSON: a comma has no value after it")
        yield piece, with_care


def _parse(text: bytes, preceded_by: memoryview) -> tuple[object, bool]:
    if not has_long_integer(text):
        with suppress(ValueError):
            return parse_quickly(text), False
    return parse_carefully(
        text, "file", long_integer=orjson.Fragment, preceded_by=preceded_by
    ), True


def _read_rows(data: bytes, cuts: list[int], limits: Limits) -> Table:
    parts: dict[str, list[Cells]] = {}
    faults: dict[int, str] = {}
    n_rows = 0
    for rows, with_care in _pieces(data, cuts):
        for i, row in enumerate(rows):
            if not isinstance(row, dict):
                shown = quote(orjson.dumps(row).decode())
                faults[n_rows + i] = f"a row must be a JSON object of names and values, not {shown}"
                rows[i] = {}
            elif with_care and (message := repeated_key(row)):
                faults[n_rows + i] = message
        names = dict.fromkeys(chain(parts, chain.from_iterable(rows)))
        check_shape(n_rows + len(rows), len(names), limits)
        for name in names:
            if name not in parts:
                parts[name] = [empty_cells(n_rows)]
            parts[name].append(cells_of([row.get(name) for row in rows]))
        n_rows += len(rows)
    if faults and not parts:
        raise unreadable(f"{next(iter(faults.values()))}; {_SEND}")
    return Table(list(parts), list(map(joined, parts.values())), n_rows, {"format": "json"}, faults)


def _read_columns(data: bytes, cuts: list[int]) -> Table:
    header: list[str] = []
    columns: list[Cells] = []
    labels: list[str] = []
    for members, with_care in _pieces(data, cuts):
        if with_care and (message := repeated_key(members)):
            raise unreadable(message)
        header += members
        for name, values in members.items():
            if values and isinstance(values, dict):
                labels = labels or list(values)
                values = _labelled_values(name, values, labels)
            elif isinstance(values, list) and values and isinstance(values[0], dict) and values[0]:
                raise unreadable(f"{quote(name)} holds objects, where a column has values; {_SEND}")
            columns.append(cells_of(values if isinstance(values, list) else [values]))
    if len(set(header)) < len(header):
        raise unreadable(f"the key {quote(max(header, key=header.count))} is given more than once")
    # An empty array is R's way to write a missing value.
    n_rows = max(map(len, columns), default=0)
    if n_rows == 1:
        columns = [cells if len(cells) else empty_cells(1) for cells in columns]
    for name, cells in zip(header, columns, strict=True):
        if len(cells) != n_rows:
            raise unreadable(
                f"the columns must be equally long, but {quote(name)} has {len(cells):,} of "
                f"{n_rows:,} values; or {_SEND}"
            )
    return Table(header, columns, n_rows, {"format": "json"})


def _labelled_values(name: str, column: dict[str, object], labels: list[str]) -> list[object]:
    """pandas writes a column as an object by default, with the rows' numbers for its keys."""
    if list(column) != labels or not all(map(str.isdecimal, labels)):
        raise unreadable(f"the column {quote(name)} is an object, not an array; {_SEND}")
    return list(column.values())

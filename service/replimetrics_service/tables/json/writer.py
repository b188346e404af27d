"""An answer as JSON, chunk by chunk."""

import io
from collections.abc import Callable, Iterable
from itertools import groupby
from typing import BinaryIO

import orjson
import polars as pl

from ..table import Cells, Chunk


def write_json(
    sink: BinaryIO, chunks: Iterable[Chunk], summary: Callable[[], dict[str, object]]
) -> None:
    sink.write(b'{"rows":[')
    comma = b""
    for chunk in chunks:
        if rows := _rows(chunk):
            sink.write(comma)
            sink.write(rows)
            comma = b","
    sink.write(b'],"input":%b}' % orjson.dumps(summary(), option=orjson.OPT_SERIALIZE_NUMPY))


def _rows(chunk: Chunk) -> memoryview:
    """The chunk's rows as objects, with commas between them."""
    buffer = io.BytesIO()
    if not any(map(_has_literals, chunk.values())):
        _frame(chunk).write_json(buffer)
        return buffer.getbuffer()[1:-1]
    # polars would quote a literal, so each row is put together from the text of its members.
    members: list[pl.Series] = []
    for has_literals, names in groupby(chunk, lambda name: _has_literals(chunk[name])):
        if has_literals:
            members += (_literal_members(name, chunk[name]) for name in names)
        else:
            members.append(_members({name: chunk[name] for name in names}))
    frame = pl.DataFrame({str(i): member for i, member in enumerate(members)})
    buffer.write(b"{")
    frame.write_csv(buffer, include_header=False, quote_style="never", line_terminator="},{")
    return buffer.getbuffer()[: -len(b",{")]


def _has_literals(column: Cells | pl.Series) -> bool:
    return isinstance(column, Cells) and column.literal is not None


def _frame(chunk: Chunk) -> pl.DataFrame:
    return pl.DataFrame({name: c.text if isinstance(c, Cells) else c for name, c in chunk.items()})


def _members(chunk: Chunk) -> pl.Series:
    """Each row as ``"a":1,"b":"x"``."""
    objects = _frame(chunk).to_struct().struct.json_encode()
    return objects.str.slice(1).str.head(-1)  # unlike stripping the braces, this copies nothing


def _literal_members(name: str, cells: Cells | pl.Series) -> pl.Series:
    assert isinstance(cells, Cells)
    assert cells.literal is not None
    literals = orjson.dumps(name).decode() + ":" + cells.text.fill_null("null")
    if cells.literal.all():
        return literals
    return literals.zip_with(cells.literal, _members({name: cells.text.fill_null("")}))

"""Parquet files. What one unpacks to shows only once it is read, within the worker's memory."""

import io

import polars as pl

from ...errors import quote
from ...limits import Limits
from ..header import NamesField
from ..refusals import (
    check_list_items,
    check_shape,
    check_text,
    check_unpacked_size,
    refusing_damage,
    unreadable,
)
from ..table import Cells, Table, Variable
from ..typed_cells import cells_of, labelled

_USUAL = (pl.String, pl.Categorical, pl.Enum, pl.Binary, pl.Boolean, pl.Null)


def read_parquet(data: bytes, names_field: NamesField, limits: Limits) -> Table:
    with refusing_damage("Parquet file"):
        claimed = pl.scan_parquet(io.BytesIO(data))
        check_shape(
            claimed.select(pl.len()).collect().item(), len(claimed.collect_schema()), limits
        )
        frame = pl.read_parquet(io.BytesIO(data))
        n_items, size = map(sum, zip((0, 0), *map(_nested_size, frame), strict=True))
        check_list_items(n_items, limits)
        check_unpacked_size(size, limits)
        columns = [_cells(column, names_field) for column in frame]
        check_text(frame.columns, columns, limits)
        return Table(frame.columns, columns, frame.height, {"format": "parquet"})


def _cells(values: pl.Series, names_field: NamesField) -> Cells:
    dtype = values.dtype
    if not (dtype.is_numeric() or dtype.is_temporal() or dtype.is_nested() or dtype in _USUAL):
        # Only an unstable part of polars tells what such a type declares.
        if names_field(values.name):
            raise unreadable(
                f"the column {quote(values.name)} has a type of its program's own, whose labels "
                "and missing codes are not read; make it a plain column, or in R use saveRDS"
            )
        values = values.to_physical()
    try:
        return labelled(values, Variable())
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException):  # bytes that are no text
        return cells_of([None if value is None else str(value) for value in values.to_physical()])


def _nested_size(values: pl.Series) -> tuple[int, int]:
    """The items in a column's lists and the bytes of its texts, before they are written out."""
    if isinstance(values.dtype, pl.List | pl.Array):
        items = values.explode(empty_as_null=False, keep_nulls=False)
        n_items, size = _nested_size(items)
        return n_items + len(items), size
    if isinstance(values.dtype, pl.Struct):
        sizes = [_nested_size(part) for part in values.struct.unnest()]
        names = len(values) * sum(map(len, values.struct.fields))
        return sum(n for n, _ in sizes), names + sum(size for _, size in sizes)
    if isinstance(values.dtype, pl.String | pl.Categorical | pl.Enum | pl.Binary):
        binary = values if values.dtype == pl.Binary else values.cast(pl.String).cast(pl.Binary)
        return 0, int(binary.bin.size().cast(pl.Int64).sum())
    return 0, 0

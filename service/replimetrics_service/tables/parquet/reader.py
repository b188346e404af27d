"""Parquet files."""

import io

import polars as pl

from ...limits import Limits
from ..json.outline import check_list_items
from ..refusals import check_text, check_unpacked_size, refusing_damage
from ..table import Table
from ..typed_cells import cells_of_series
from .size import check_size


def read_parquet(data: bytes, limits: Limits) -> Table:
    with refusing_damage("Parquet file"):
        check_size(data, limits)
        frame = pl.read_parquet(io.BytesIO(data))
        n_items, size = map(sum, zip((0, 0), *map(_nested_size, frame), strict=True))
        check_list_items(n_items, limits, "file")
        check_unpacked_size(size, limits)
        columns = list(map(cells_of_series, frame))
        check_text(frame.columns, columns, limits)
        return Table(frame.columns, columns, frame.height, {"format": "parquet"})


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
        return 0, int(values.cast(pl.String).str.len_bytes().cast(pl.Int64).sum())
    return 0, 0

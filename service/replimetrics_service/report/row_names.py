"""What the rows of a table are called in its report."""

import polars as pl

from ..batch import Batch
from ..engine.cells import MISSING
from .findings.names import printable


def row_names(batch: Batch, by: int | None) -> tuple[str | None, list[str]]:
    """The header of the column that names the rows, if one does, and each row's name."""
    header, cells = _naming_column(batch, by)
    parameters = batch.summary()["parameters"]
    assert isinstance(parameters, dict)
    common = parameters.get("study", "")
    return header, [printable(cell) if cell else common for cell in cells]


def _naming_column(batch: Batch, by: int | None) -> tuple[str | None, list[str | None]]:
    """``study``, or else the first column of text that has no other use."""
    if source := batch.sources.get("study"):
        return printable(source.header), source.sent.text.to_list()
    if "study" not in batch.shared:
        taken = {source.header for source in batch.sources.values()}
        for i, (header, cells) in enumerate(
            zip(batch.table.header, batch.table.columns, strict=True)
        ):
            if i != by and header not in taken and _is_text(cells.text):
                return printable(header), cells.text.to_list()
    return None, [None] * batch.table.n_rows


def _is_text(cells: pl.Series) -> bool:
    plain = cells.drop_nulls().str.strip_chars().str.to_lowercase()
    filled = plain.filter(~plain.is_in(list(MISSING)))
    is_number = filled.str.contains(r"^[+-]?[0-9.,]+(e[+-]?[0-9]+)?$")
    return 2 * is_number.sum() < len(filled)

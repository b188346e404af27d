"""What the rows of a table are called in its report."""

import polars as pl

from ...batch.batch import Batch
from ...engine.cells import MISSING
from ...findings.names import printable


def row_names(batch: Batch, common: str | None) -> pl.Series:
    """The column ``study``, or else the first column of text that is no field.

    A ``common`` name, from the query, fills the rows that have none.
    """
    if source := batch.sources.get("study"):
        return _shown(source.header, source.sent.text, common)
    taken = {source.header for source in batch.sources.values()}
    for header, cells in zip(batch.table.header, batch.table.columns, strict=True):
        if not common and header not in taken and _is_text(cells.text):
            return _shown(header, cells.text, None)
    return pl.Series("Study", [common or ""] * batch.table.n_rows, pl.String)


def _shown(header: str, cells: pl.Series, common: str | None) -> pl.Series:
    names = [printable(cell or common or "") for cell in cells]
    return pl.Series(printable(header) or "Study", names, pl.String)


def _is_text(cells: pl.Series) -> bool:
    plain = cells.drop_nulls().str.strip_chars().str.to_lowercase()
    filled = plain.filter(~plain.is_in(list(MISSING)))
    is_number = filled.str.contains(r"^[+-]?[0-9.,]+(e[+-]?[0-9]+)?$")
    return 2 * is_number.sum() < len(filled)

"""An answer's columns for the formats whose cells cannot hold a list."""

from collections.abc import Iterable

import polars as pl

from .table import Cells, Chunk
from .typed_cells import joined

_LIST_OF_NUMBERS = r"^\[[-+0-9.eE,]*\]$"
# No leading zero or plus, no code such as 12E3, and no integer that a double would round.
_PLAIN_NUMBER = (
    r"^-?(?:0|[1-9][0-9]{0,14}|(?:0|[1-9][0-9]*)?\.[0-9]+(?:[eE][-+]?[0-9]+)?|[1-9][eE][-+][0-9]+)$"
)
_DOUBLE_DIGITS = 17
_SMALLEST, _LARGEST = 1e-307, 1e307  # within what both Excel and Stata hold


def flat(column: Cells | pl.Series) -> pl.Series:
    """The column with spaces between a list's items, and 1 and 0 for the caller's booleans."""
    if isinstance(column, pl.Series):
        if column.dtype != pl.List:
            return column
        return (
            column.cast(pl.List(pl.String)).list.eval(pl.element().fill_null("NA")).list.join(" ")
        )
    if column.literal is None:
        return column.text
    text = pl.col("text")
    items = text.str.strip_chars("[]").str.replace_all(",", " ", literal=True)
    flattened = (
        pl.when(~pl.col("literal"))
        .then(text)
        .when(text.str.contains(_LIST_OF_NUMBERS))
        .then(items)
        .otherwise(text.replace({"true": "1", "false": "0"}))
    )
    return (
        pl.DataFrame({"text": column.text, "literal": column.literal}).select(flattened).to_series()
    )


def whole_columns(chunks: Iterable[Chunk]) -> Chunk:
    """All the chunks as one, for the formats that give a whole column one type."""
    chunks = list(chunks)
    whole: Chunk = {}
    for name in chunks[0]:
        parts = [chunk[name] for chunk in chunks]
        cells = [part for part in parts if isinstance(part, Cells)]
        whole[name] = joined(cells) if cells else pl.concat(map(flat, parts))
    return whole


def numbers(text: pl.Series) -> pl.Series:
    """Each cell as a double, or null where it is no plain number or would lose something."""
    values = text.cast(pl.Float64, strict=False)
    digits = text.str.replace_all(r"[eE].*|[-.]", "").str.strip_chars("0").str.len_bytes()
    in_range = values.abs().is_between(_SMALLEST, _LARGEST) | (digits == 0)
    is_plain = text.str.contains(_PLAIN_NUMBER) & (digits <= _DOUBLE_DIGITS) & in_range
    return values.set(~is_plain.fill_null(False), None)


def typed(column: Cells | pl.Series) -> pl.Series:
    """The flat column, as doubles if it is the caller's and nothing is lost that way."""
    text = flat(column)
    if isinstance(column, pl.Series) or column.variable.is_text:
        return text
    values = numbers(text)
    if values.null_count() > text.null_count():
        return text
    # As labels, 1.1 and 1.10 are two studies.
    is_literal = column.literal is not None and column.literal.all()
    return values if is_literal or values.n_unique() == text.n_unique() else text

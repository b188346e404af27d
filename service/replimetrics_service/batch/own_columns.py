"""Columns of the caller's own that happen to have the name of one of our fields."""

from typing import get_args

from ..engine.cells import UNREPORTED, nearest, normalise
from ..studies.fields import Scale
from ..tables.table import Cells

_WORDS = {"scale": get_args(Scale)}
"""The fields whose names people use for other things, with the words that each takes."""
_MOST_LOOKED_AT = 200


def is_own(header: str, cells: Cells) -> bool:
    """Whether a column has such a name, and no value that the field takes or nearly takes."""
    if not (words := _WORDS.get(normalise(header))):
        return False
    distinct = cells.text.drop_nulls().unique(maintain_order=True).head(_MOST_LOOKED_AT)
    values = {normalise(text) for text in distinct} - UNREPORTED - {"{}", "[]"}
    return bool(values) and not any(nearest(value, words, cutoff=0.8) for value in values)

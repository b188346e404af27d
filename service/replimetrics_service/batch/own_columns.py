"""Columns of the caller's own that happen to have the name of one of our fields."""

import re
from collections.abc import Mapping

import polars as pl

from ..calculators.shared.cautions import HIGHEST_USUAL_ALPHA
from ..engine.cells import UNREPORTED, nearest, normalise
from ..engine.kinds import Choice
from ..engine.schema import InputField
from ..tables.table import Cells
from .spellings import as_name

_QUANTITIES = ("allocation", "dropout", "threshold")
_SHARED_NAMES = ("scale", "direction", "method", "design", "alpha", *_QUANTITIES)
"""The fields whose names people use for other things."""
_LOWEST_RELIABILITY = 0.5
_MOST_LOOKED_AT = 200
_NUMBER = r"(-?[0-9]*\.?[0-9]+(?:e[-+]?[0-9]+)?)"
_ONE_NUMBER = r"^\W*[0-9][0-9.,]*(?:e[-+]?[0-9]+)?\W*$"


def is_own(header: str, cells: Cells, fields: Mapping[str, InputField]) -> bool:
    """Whether a column has such a name, and values that are not meant for that field."""
    name = as_name(header)
    if name not in _SHARED_NAMES or name not in fields:
        return False
    text = cells.text.drop_nulls().unique(maintain_order=True).str.to_lowercase()
    text = text.str.strip_chars(' \t[]{}"')
    if (values := text.filter(~text.is_in(list(UNREPORTED)))).is_empty():
        return False
    if name in _QUANTITIES:
        return not values.str.contains(_ONE_NUMBER).any()
    kind = fields[name].kind
    return _are_other_words(values, kind) if isinstance(kind, Choice) else _are_no_levels(values)


def why_own(header: str, cells: Cells, fields: Mapping[str, InputField]) -> str:
    """The particulars of the warning, with the cure."""
    header, name = " ".join(header.split()), as_name(header)
    cure = f"correct them, or confirm with columns={header}: that it is yours"
    if name == "alpha":
        return f"{header} (its values are no significance levels such as 0.025: {cure})"
    if name in _QUANTITIES:
        return f"{header} (no value in it is a number: {cure})"
    if name == "direction" and "same_direction" in fields and _has(cells, "same|opposite"):
        return f"{header} (to use its same and opposite, send columns={header}:same_direction)"
    return f"{header} (no value in it is a {name} of ours: {cure})"


def _has(cells: Cells, words: str) -> bool:
    return bool(cells.text.str.contains(rf"(?i)^\s*(?:{words})\s*$").any())


def _are_other_words(values: pl.Series, kind: Choice) -> bool:
    if values.str.replace_all("[ .-]", "_").is_in(kind.words).any():
        return False
    some = (re.sub("[ .-]", "_", normalise(value)) for value in values.head(_MOST_LOOKED_AT))
    return not any(nearest(word, kind.words, cutoff=0.8) for word in some)


def _are_no_levels(values: pl.Series) -> bool:
    """Cronbach's α is mostly from ½ to 1, and a test's level is not. A 5 for 5% is an error."""
    numbers = values.str.replace(",", ".").str.extract(_NUMBER).cast(pl.Float64, strict=False)
    numbers = (numbers / 100).zip_with(values.str.contains("%"), numbers).drop_nulls()
    if (numbers <= HIGHEST_USUAL_ALPHA).any():
        return False
    return numbers.is_empty() or numbers.is_between(_LOWEST_RELIABILITY, 1).any()

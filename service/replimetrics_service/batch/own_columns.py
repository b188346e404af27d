"""Whether a column is meant for a field, by its header and its values together.

A header alone can mislead either way: ``Scale`` may hold a questionnaire's name, and ``nul_value``
the margin. Where the two leave it open whether a column sets an option, the caller must say.
"""

import re
from collections.abc import Mapping

import polars as pl

from ..engine.cells import UNREPORTED, CellError, nearest, normalise
from ..engine.kinds import Choice, Choices
from ..engine.schema import InputField
from ..tables.table import Cells
from .spellings import as_name, fields_suggested

_QUANTITIES = ("allocation", "dropout", "threshold")
_SHARED_NAMES = ("scale", "direction", "method", "methods", "design", "alpha", *_QUANTITIES)
"""The fields whose names people use for other things."""
_USUAL_LEVEL, _HIGHEST_LEVEL, _NO_LEVEL = 0.1, 0.25, 0.5
_MOST_LOOKED_AT = 200
_NUMBER = r"(-?[0-9]*\.?[0-9]+(?:e[-+]?[0-9]+)?)"
_ONE_NUMBER = r"^\W*[0-9][0-9.,]*(?:e[-+]?[0-9]+)?\W*$"


def is_own(header: str, cells: Cells, fields: Mapping[str, InputField]) -> bool:
    """Whether a column has such a name, and values that cannot be meant for that field."""
    name = as_name(header)
    if name not in _SHARED_NAMES or name not in fields or (values := _values(cells)).is_empty():
        return False
    if name in _QUANTITIES:
        return not values.str.contains(_ONE_NUMBER).any()
    if isinstance(kind := fields[name].kind, Choices):
        words = values.str.extract_all(r"\w+").explode().drop_nulls()
        return _are_other_words(pl.concat([values, words]), kind.item)
    if isinstance(kind, Choice):
        # "hazard ratio" is an effect_type, and not the scale log_hazard_ratio misspelt.
        is_another = option_meant(header, cells, fields) not in (None, name)
        return _are_other_words(values, kind, or_misspelt=not is_another)
    numbers = _numbers(values)
    return numbers.is_empty() or (_are_high(numbers) and numbers.is_between(_NO_LEVEL, 1).any())


def why_own(header: str) -> str:
    """The particulars of the warning, with the cure."""
    header, name = " ".join(header.split()), as_name(header)
    cure = f"correct them, or confirm with columns={header}: that it is yours"
    if name == "alpha":
        return f"{header} (its values are no significance levels such as 0.025: {cure})"
    if name in _QUANTITIES:
        return f"{header} (no value in it is a number: {cure})"
    return f"{header} (no value in it is a {name.removesuffix('s')} of ours: {cure})"


def is_doubtful_level(cells: Cells) -> bool:
    """Whether a test could have these levels, although they look more like Cronbach's α."""
    return _are_high(_numbers(_values(cells)))


def option_meant(header: str, cells: Cells, fields: Mapping[str, InputField]) -> str | None:
    """The option that the header suggests and that takes most of the values, if there is one.

    A study's own numbers are no options: without one, a row fails or says what it lacks.
    """
    for name in fields_suggested(header, fields):
        field = fields[name]
        if field.of_study and not (field.kind.uniform or name.startswith(("ci_level", "df"))):
            continue
        values = _values(cells).head(_MOST_LOOKED_AT)
        if name == "alpha" and _are_high(_numbers(values)):
            continue
        if len(values) and 2 * sum(_takes(field, value) for value in values) >= len(values):
            return name
    return None


def _values(cells: Cells) -> pl.Series:
    """The distinct ones that are not missing."""
    text = cells.text.drop_nulls().unique(maintain_order=True).str.to_lowercase()
    text = text.str.strip_chars(' \t[]{}"')
    return text.filter(~text.is_in(list(UNREPORTED)))


def _takes(field: InputField, value: str) -> bool:
    """With a decimal comma too, and with a remark, as in "opposite direction"."""
    for cell in (value, value.replace(",", "."), value.partition(" ")[0]):
        try:
            field.read(cell)
        except CellError:
            continue
        return True
    return False


def _are_other_words(values: pl.Series, kind: Choice, *, or_misspelt: bool = True) -> bool:
    if values.str.replace_all("[ .-]", "_").is_in(kind.words).any():
        return False
    some = (re.sub("[ .-]", "_", normalise(value)) for value in values.head(_MOST_LOOKED_AT))
    return not (or_misspelt and any(nearest(word, kind.words, cutoff=0.8) for word in some))


def _numbers(values: pl.Series) -> pl.Series:
    numbers = values.str.replace(",", ".").str.extract(_NUMBER).cast(pl.Float64, strict=False)
    return (numbers / 100).zip_with(values.str.contains("%"), numbers).drop_nulls()


def _are_high(numbers: pl.Series) -> bool:
    """Whether more are like a reliability than like a test's level. A 5 for 5% is neither."""
    high = numbers.is_between(_HIGHEST_LEVEL, 1, closed="right")
    return high.sum() > (numbers <= _USUAL_LEVEL).sum()

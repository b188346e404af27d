"""A test statistic as it is typed in a paper, such as ``t(38) = 2.5, p = .017``."""

import re
from collections.abc import Hashable, Sequence
from math import isnan, nan, sqrt
from typing import Any, NamedTuple

import numpy as np

from ..engine.cells import DECIMAL, CellError, number
from ..engine.kinds import Kind
from .bounds import SIZE_MAX

UNCLEAR = -1.0
"""An ``n`` that the text mentions but that cannot be read: an error only if it is needed."""


class Statistic(NamedTuple):
    form: str
    """t, f, chi2, z, r, or interval."""
    value: float
    """For F and chi-squared, the square root."""
    df: float = nan
    n: float = nan
    lower: float = nan
    upper: float = nan


_COLUMNS = np.dtype([("form", "U8"), *((name, "f8") for name in Statistic._fields[1:])])

# These match normalised text: lower case, single spaces, and ^2 for a superscript.
_SIGNED = rf"[+-]? ?{DECIMAL}"
_COUNT = r"(?:[0-9]{1,3}(?:,[0-9]{3})+|[0-9]+)"
_CHI = r"(?:χ|x|chi) ?\^? ?2"
_DF = rf" ?(?P<df>{DECIMAL}) ?"
_IS = rf" ?= ?(?P<value>{_SIGNED})"
_ONE_NUMBER = r" ?[0-9]+,[0-9]+ ?[)\]]"  # 12 (3,45) may be an estimate and its standard error
_LIMITS = rf"(?!{_ONE_NUMBER}) ?(?P<lower>{_SIGNED}) ?(?:[,;]|to) ?(?P<upper>{_SIGNED}) ?"
_REST = r"(?P<rest>(?: ?[,;] ?| )[^\W\d_].*)?"
_FORMS = {
    form: re.compile(pattern + _REST)
    for form, pattern in {
        "t": rf"t ?\({_DF}\){_IS}",
        "f": rf"f ?\( ?(?P<effects>{DECIMAL}) ?,{_DF}\){_IS}",
        "chi2": rf"{_CHI} ?\( ?(?P<effects>{DECIMAL}) ?(?:, ?n ?= ?(?P<n>{_COUNT}) ?)?\){_IS}",
        "z": rf"z{_IS}",
        "r": rf"r ?(?:\({_DF}\))?{_IS}",
        "interval": rf"(?P<value>{_SIGNED}) ?(?:(?P<round>\()|\[){_LIMITS}(?(round)\)|\])",
    }.items()
}
_ANOTHER = re.compile(rf"(?<![^\W\d_])(?:t|f|{_CHI}) ?\(")
_POWER_OF_TEN = re.compile(r" (?:x ?10|e ?[+-]? ?[0-9])")
# A size counts only if a clause or a plain word follows: not 12'500, 12k, 20 and 30, or 20 each.
_NOT_A_TOTAL = r"(?:per|each|in each|a|and|or|vs|to|x|k|m|thousand|million)\b"
_AFTER_SIZE = rf"[.,;:)\]]*(?:$| ?(?<![0-9])(?!{_NOT_A_TOTAL})[(\[]?[^\W\d_])"
_SIZE = re.compile(rf"(?<![^\W_])n ?= ?(?P<n>(?>{_COUNT})(?={_AFTER_SIZE}))?")

_SEND = "send one such as t(38) = 2.5, F(1, 38) = 6.25, χ2(1, N = 100) = 4.3 or 0.87 (0.78, 0.97)"
_DIAGNOSES = [
    (re.compile(pattern), message)
    for pattern, message in (
        (r"[^=]*?(?:[<>≤≥]|&[lg]t;)", "is a bound, not a value: send the statistic itself"),
        (r"(?:t|f)_?[12] ?\(", "has a label after its letter: send it as plain t(…) or F(…)"),
        (r".+[,;] ?(?:t|f) ?\(", "has other text before its test: send the t or the F alone"),
        (r"t ?\([^(),]*,", "has a comma in its df: send one df, without a thousands mark"),
        (rf"(?:t|f|{_CHI}) ?=", f"has no degrees of freedom: {_SEND}"),
        (
            r"(?:[^=]*+(?:(?:(?<=n)|(?<=n ))=[^=]*+)?= ?)?-? ?[0-9]*,[0-9]",
            "has a decimal comma: send it with a point",
        ),
        (
            rf"{_SIGNED} ?[(\[]{_ONE_NUMBER}",
            "may have one number in its brackets, or two: put a space after a comma between limits",
        ),
        (
            rf"(?:(?:t|f|r|{_CHI}) ?\([^()]*\)|z|r) ?=",
            "has a value that is not one plain number: send only the number after the =",
        ),
        (
            rf"(?:(?:b|β|beta|d|g) ?= ?)?{_SIGNED}$",
            "is a number without a test: send it as the estimate, with its standard error",
        ),
    )
]


def parse_statistic(text: str) -> Statistic:
    """The statistic in normalised ``text``. Raises ``CellError`` rather than guess."""
    for form, pattern in _FORMS.items():
        if match := pattern.fullmatch(text):
            return _checked(form, match.groupdict())
    diagnoses = (message for pattern, message in _DIAGNOSES if pattern.match(text))
    raise CellError(next(diagnoses, f"is no statistic that can be read with certainty: {_SEND}"))


def _checked(form: str, parts: dict[str, str | None]) -> Statistic:
    rest = parts["rest"] or ""
    if _ANOTHER.search(rest):
        raise CellError("holds more than one statistic: send only the one that tests the effect")
    if _POWER_OF_TEN.match(rest):
        raise CellError("has a power of ten after its value: write it as in 2.2e-16")
    value, df, effects, lower, upper = (
        number(text) if (text := parts.get(name)) else nan
        for name in ("value", "df", "effects", "lower", "upper")
    )
    if form in ("f", "chi2"):
        if effects != 1:
            raise CellError(
                f"tests {effects:g} degrees of freedom at once, so it has no single effect and "
                "no direction: send a contrast with one df"
            )
        if value < 0:
            raise CellError("is negative, which F and χ2 cannot be: check the sign")
        value = sqrt(value)
    if df <= 1 or df > SIZE_MAX:
        raise CellError("must have more than 1, and at most 1e12, degrees of freedom")
    if form == "r" and abs(value) >= 1:
        raise CellError("must hold a correlation between -1 and 1")
    return Statistic(form, value, df, _size(parts.get("n"), rest), lower, upper)


def _size(inside: str | None, rest: str) -> float:
    texts = [inside] if inside else [match["n"] for match in _SIZE.finditer(rest)]
    sizes = {float(text.replace(",", "")) if text else UNCLEAR for text in texts} or {nan}
    return sizes.pop() if len(sizes) == 1 and not max(sizes) > SIZE_MAX else UNCLEAR


class TypedStatistic(Kind):
    """A column of these is a structured array, of one form, with the fields of ``Statistic``."""

    def read(self, value: object) -> Statistic:
        if isinstance(value, bool) or not isinstance(value, str | int | float):
            raise CellError(f"must be text: {_SEND}")
        return parse_statistic(str(value))

    def shape(self, value: Statistic) -> Hashable:
        return value.form, isnan(value.df), isnan(value.n)

    def stack(self, values: Sequence[Statistic]) -> Any:
        return np.array(values, dtype=_COLUMNS)

    def show(self, value: Statistic, cell: object) -> object:
        return cell[0] if isinstance(cell, list) else cell

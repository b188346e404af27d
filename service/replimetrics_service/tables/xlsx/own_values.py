"""Which of the caller's texts a worksheet holds as numbers and as dates."""

import polars as pl

from ..flat_columns import numbers
from ..moments import DAY, seconds_of_dates, seconds_of_durations, seconds_of_times

_NO_NUMBER = r"^(?:\D*|\s*[<>≤≥].*)$"  # NA, "not reported", or a bound
_GROUPED = r"^-?[1-9][0-9]{0,2}(?:\.[0-9]{3})+(?:,[0-9]+)?$"
_DAYS_TO_1970 = 25_569
_FIRST_TRUE_DAY, _END_OF_9999 = 61, 2_958_466  # Excel has a 29 February 1900

MOMENTS = ("hh:mm:ss", "[h]:mm:ss", "yyyy-mm-dd", "yyyy-mm-dd hh:mm:ss")
"""Excel's number formats for a time of day, a longer duration, a date, and a date with a time."""


def moments(text: pl.Series) -> list[pl.Series]:
    """For each of ``MOMENTS``, the days as Excel counts them; null where a cell is not that."""
    clock = seconds_of_durations(text) / DAY
    dated = (read(text) / DAY + _DAYS_TO_1970 for read in (seconds_of_dates, seconds_of_times))
    return [
        _between(clock, 0, 1),
        _between(clock, 1, _END_OF_9999),
        *(_between(days, _FIRST_TRUE_DAY, _END_OF_9999) for days in dated),
    ]


def _between(days: pl.Series, first: int, end: int) -> pl.Series:
    return days.set(~days.is_between(first, end, closed="left").fill_null(False), None)


def typed_numbers(text: pl.Series, decimal_comma: bool) -> pl.Series:
    """The column's numbers, or only nulls if it may be one of labels, such as 007, 1.1 or 1.10."""
    values = numbers(_with_points(text) if decimal_comma else text)
    others = text.filter(values.is_null())
    is_lossless = values.drop_nulls().n_unique() == text.filter(values.is_not_null()).n_unique()
    is_mostly_numbers = others.drop_nulls().n_unique() <= values.count()
    if is_lossless and is_mostly_numbers and others.str.contains(_NO_NUMBER).all():
        return values
    return values.clear(len(values))


def _with_points(text: pl.Series) -> pl.Series:
    """1.146 may be a thousand there: the column's other numbers decide, or it stays text."""
    is_grouped = text.str.contains(_GROUPED).fill_null(False)
    if text.str.contains(",", literal=True).any():
        if (text.str.contains(".", literal=True) & ~is_grouped & text.str.contains(r"\d")).any():
            return text
        return text.str.replace_many([".", ","], ["", "."])
    has_decimals = (text.str.contains(r"^-?[0-9]*\.[0-9]") & ~is_grouped).any()
    return text if has_decimals else text.set(is_grouped, None)

"""Which of the caller's texts a worksheet holds as numbers and as dates."""

from typing import NamedTuple

import polars as pl

from ..flat_columns import numbers

_NO_NUMBER = r"^(?:\D*|\s*[<>≤≥].*)$"  # NA, "not reported", or a bound
_GROUPED = r"^-?[1-9][0-9]{0,2}(?:\.[0-9]{3})+(?:,[0-9]+)?$"
_DATE, _TIME = r"[0-9]{4}-[0-9]{2}-[0-9]{2}", r"[0-9]{2}:[0-9]{2}:[0-5][0-9]"
_DAYS_TO_1970 = 25_569
_FIRST_TRUE_DAY = 61  # Excel has a 29 February 1900
_MICROSECONDS_A_DAY = 86_400e6


class Moment(NamedTuple):
    """A date, a time or both, in the ISO form that the readers give them."""

    pattern: str
    iso: str
    shown: str
    """As Excel's number format."""

    def days(self, text: pl.Series) -> pl.Series:
        """As Excel counts them; null where a cell is no such moment."""
        text = text.set(~text.str.contains(f"^{self.pattern}$").fill_null(False), None)
        if "%Y" not in self.iso:
            return (
                text.str.to_time(self.iso, strict=False).to_physical() / 1e3 / _MICROSECONDS_A_DAY
            )
        moments = text.str.to_datetime(self.iso, time_unit="us", strict=False)
        days = moments.to_physical() / _MICROSECONDS_A_DAY + _DAYS_TO_1970
        return days.set((days < _FIRST_TRUE_DAY).fill_null(False), None)


MOMENTS = (
    Moment(_TIME, "%H:%M:%S", "hh:mm:ss"),
    Moment(_DATE, "%Y-%m-%d", "yyyy-mm-dd"),
    Moment(rf"{_DATE}T{_TIME}(?:\.[0-9]{{1,6}})?", "%Y-%m-%dT%H:%M:%S%.f", "yyyy-mm-dd hh:mm:ss"),
)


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

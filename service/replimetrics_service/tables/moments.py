"""Dates, times and durations as ISO text, from the numbers that programs store, and back.

A number that no calendar reaches stays as it is, since one mistyped date must not fail a file.
"""

from contextlib import suppress

import polars as pl

DAY = 86_400
"""Seconds."""

_FURTHEST_DAY = 90_000_000  # from 1970; polars' calendar ends soon after
_DATE = r"(?:[0-9]{4}|[-+][0-9]{4,6})-[0-9]{2}-[0-9]{2}"
_SECONDS = r"[0-5][0-9]:[0-5][0-9](?:\.[0-9]{1,6})?"


def dates(days: pl.Series) -> pl.Series:
    """From days since 1970."""
    near = _within(days, _FURTHEST_DAY).floor().cast(pl.Int32)
    return _or_number(iso(near.cast(pl.Date)), days)


def times(seconds: pl.Series, zone: str | None = None) -> pl.Series:
    """From seconds since 1970, as a clock in the time ``zone`` showed them."""
    near = _microseconds(seconds).cast(pl.Datetime("us", "UTC"))
    with suppress(pl.exceptions.PolarsError):  # a zone that only the writer's system knows
        near = near.dt.convert_time_zone(zone or "UTC")
    return _or_number(iso(near.dt.replace_time_zone(None)), seconds)


def durations(seconds: pl.Series) -> pl.Series:
    """As a stopwatch shows them: 26:30:00."""
    signed = pl.lit(_microseconds(seconds))
    size, hour = signed.abs(), 3_600_000_000
    clock = pl.format(
        "{}{}{}",
        pl.when(signed < 0).then(pl.lit("-")).otherwise(pl.lit("")),
        (size // hour).cast(pl.String).str.zfill(2),
        (size % hour * 1000).cast(pl.Time).dt.to_string(":%M:%S%.f"),
    )
    return _or_number(pl.select(clock).to_series(), seconds)


def iso(moments: pl.Series) -> pl.Series:
    return moments.dt.to_string("iso:strict").str.replace(r"\.0+($|[+-])", "${1}")


def seconds_of_dates(text: pl.Series) -> pl.Series:
    """Since 1970; null where a cell is no date. So for the next two."""
    days = _matching(text, _DATE).str.to_date("%Y-%m-%d", strict=False)
    return days.to_physical().cast(pl.Float64) * DAY


def seconds_of_times(text: pl.Series) -> pl.Series:
    text = _matching(text, f"{_DATE}T[0-9]{{2}}:{_SECONDS}")
    moments = text.str.to_datetime("%Y-%m-%dT%H:%M:%S%.f", time_unit="us", strict=False)
    return moments.to_physical() / 1e6


def seconds_of_durations(text: pl.Series) -> pl.Series:
    text = _matching(text, f"-?[0-9]{{2,7}}:{_SECONDS}")
    parts = text.str.strip_prefix("-").str.split_exact(":", 2).struct.unnest().cast(pl.Float64)
    hours, minutes, seconds = parts
    return (3600 * hours + 60 * minutes + seconds) * (1 - 2 * text.str.starts_with("-").cast(int))


def _matching(text: pl.Series, pattern: str) -> pl.Series:
    return text.set(~text.str.contains(f"^{pattern}$").fill_null(False), None)


def _within(values: pl.Series, limit: float) -> pl.Series:
    values = values.cast(pl.Float64)
    return values.set(~(values.abs() <= limit).fill_null(False), None)


def _microseconds(seconds: pl.Series) -> pl.Series:
    near = _within(seconds, _FURTHEST_DAY * DAY)
    whole = near.floor()
    return whole.cast(pl.Int64) * 1_000_000 + ((near - whole) * 1e6).round().cast(pl.Int64)


def _or_number(text: pl.Series, numbers: pl.Series) -> pl.Series:
    return text.fill_null(numbers.cast(pl.Float64).fill_nan(None).cast(pl.String))

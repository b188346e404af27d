"""Python's, numpy's and pandas' values as JSON and as query parameters, with all their digits."""

import json
import math
from collections.abc import Iterable, Iterator, Mapping
from datetime import date, time
from numbers import Integral, Real


def as_json(value: object) -> bytes:
    return json.dumps(_plain(value), separators=(",", ":"), allow_nan=False).encode()


def as_query(fields: Mapping[str, object]) -> list[tuple[str, str]]:
    """A list is a repeated parameter, and so is a mapping, as ``header:field`` pairs."""
    return [(name, text) for name, value in fields.items() for text in _texts(_plain(value))]


def _texts(value: object) -> Iterator[str]:
    if isinstance(value, dict):
        yield from (f"{header}:{field or ''}" for header, field in value.items())
    elif isinstance(value, list):
        yield from ("NA" if item is None else str(item) for item in value)
    elif value is not None:
        yield str(value)


def _plain(value: object) -> object:
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, Real):
        return int(value) if isinstance(value, Integral) else _number(float(value))
    if hasattr(value, "tolist"):
        return _plain(value.tolist())
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return [_plain(item) for item in value]
    if (value == value) is not True:  # pandas' NA and NaT
        return None
    return value.isoformat() if isinstance(value, date | time) else str(value)


def _number(value: float) -> float | str | None:
    if math.isfinite(value):
        return value
    # As null, an infinity would pass for a missing value and be replaced by a default.
    return None if math.isnan(value) else str(value)

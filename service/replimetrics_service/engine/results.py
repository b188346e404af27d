"""What a calculator returned, as typed columns."""

from collections.abc import Mapping
from math import isfinite
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from replimetrics.typing import BoolArray

from .given import Given
from .schema import OutputField

SEPARATOR = "; "


def result_column(field: OutputField, result: ArrayLike | None, size: int) -> np.ndarray:
    """One item a row: floats with NaN for null; or, for text and lists, objects with None."""
    if field.type in (str, list):
        column = np.full(size, None, dtype=object)
        if result is not None and field.type is str:
            column[:] = result
        elif result is not None:
            lists = np.asarray(result, dtype=np.float64)
            items = np.where(np.isfinite(lists), lists, np.array(None))
            rows = np.broadcast_to(items, (size, lists.shape[-1])).tolist()
            column = np.fromiter(rows, dtype=object, count=size)
        return column
    if isinstance(result, np.ma.MaskedArray):
        result = np.where(result.mask, np.nan, result.data)
    values: Any = np.asarray(np.nan if result is None else result, dtype=np.float64)
    return values if values.shape == (size,) else np.full(size, values)


def plain_values(field: OutputField, result: ArrayLike | None, size: int) -> list[Any]:
    """The same as Python values, with None for null."""
    if result is None:
        return [None] * size
    values: list[Any] = result_column(field, result, size).tolist()
    if field.type in (str, list):
        return values
    return [field.type(value) if isfinite(value) else None for value in values]


def warning_column(given: Given) -> np.ndarray:
    """Each row's warning codes, joined, or None."""
    column = code_column(dict(sorted(given.warnings.items())), given.size)
    for code in given.particulars.keys() & given.warnings.keys():
        for row in np.flatnonzero(np.broadcast_to(given.warnings[code], given.size)).tolist():
            own = f"{code}: {text}" if (text := given.particulars[code][row]) else code
            column[row] = SEPARATOR.join(
                own if c == code else c for c in warning_codes(column[row])
            )
    return column


def code_column(
    rows_of_code: Mapping[str, BoolArray | bool], size: int, separator: str = SEPARATOR
) -> np.ndarray:
    """The codes that apply to each row, joined, or None."""
    raised = {code: where for code, where in rows_of_code.items() if np.count_nonzero(where)}
    if not raised:
        return np.full(size, None, dtype=object)
    patterns = np.zeros(size, dtype=np.int64)
    for bit, where in enumerate(raised.values()):
        patterns += where * (1 << bit)
    column = np.empty(size, dtype=object)
    for pattern in set(patterns.tolist()):
        codes = (code for bit, code in enumerate(raised) if pattern >> bit & 1)
        column[patterns == pattern] = separator.join(codes) or None
    return column


def warning_codes(warnings: str | None) -> list[str]:
    """The codes in one item of a ``warning_column``."""
    return warnings.split(SEPARATOR) if warnings else []

"""Checks of arguments: a number out of range becomes NaN, and a senseless keyword a ValueError."""

from collections.abc import Mapping
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ._numerics.arrays import within
from .typing import FloatArray

_T = TypeVar("_T")


def pick(name: str, word: str, table: Mapping[str, _T]) -> _T:
    """What the option ``name`` stands for."""
    if word not in table:
        raise ValueError(f"{name} must be one of {', '.join(table)}, not {word!r}")
    return table[word]


def finite(values: ArrayLike) -> FloatArray:
    return within(values, -np.inf, np.inf)


def positive(values: ArrayLike) -> FloatArray:
    return within(values, 0, np.inf)


def at_least(values: ArrayLike, least: float) -> FloatArray:
    return within(values, least, np.inf, closed=True)


def count(values: ArrayLike, least: float) -> FloatArray:
    """``values`` where they are whole numbers from ``least`` up, and NaN elsewhere."""
    x = at_least(values, least)
    return np.where(x == np.floor(x), x, np.nan)


def jointly(*arrays: FloatArray) -> list[FloatArray]:
    """The arrays in one shape, and all NaN wherever one is: then no result looks like an answer."""
    stacked = np.array(np.broadcast_arrays(*arrays))
    return list(np.where(np.isnan(stacked).any(axis=0), np.nan, stacked))


def checked_pair(
    estimate_o: ArrayLike, se_o: ArrayLike, estimate_r: ArrayLike, se_r: ArrayLike
) -> tuple[FloatArray, FloatArray, FloatArray, FloatArray]:
    """The same four, NaN where they are out of range."""
    return finite(estimate_o), positive(se_o), finite(estimate_r), positive(se_r)

"""A number out of its range becomes NaN; a keyword that makes no sense is a ValueError."""

from collections.abc import Mapping
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ._numerics.arrays import FloatArray, within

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

"""The LRU on the controlled level: single requests often repeat a c and an alpha."""

from functools import lru_cache

import numpy as np

from replimetrics._criteria.sceptical_null import null_quantile
from replimetrics._numerics.arrays import FloatArray, floats

SIZE = 4096


@lru_cache(maxsize=SIZE)
def _solve(c: float, tail: float) -> float:
    return float(null_quantile(floats(c), floats(tail)))


def cached_level(c: FloatArray, tail: FloatArray) -> FloatArray:
    """``null_quantile`` to the last bit, keyed on exact values. Tables never come here."""
    keys = np.broadcast(c, tail)
    return floats([_solve(float(c), float(tail)) for c, tail in keys]).reshape(keys.shape)


def hits_and_misses() -> tuple[int, int]:
    """This process's counts since it started."""
    info = _solve.cache_info()
    return info.hits, info.misses

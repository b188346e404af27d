"""The LRU on the controlled level: single requests often repeat a c and an alpha."""

from functools import lru_cache

import numpy as np

from replimetrics.criteria import CRITERIA, Criterion
from replimetrics.typing import FloatArray

SIZE = 4096

_Controlled = CRITERIA["sceptical_controlled"]


@lru_cache(maxsize=SIZE)
def _solve(c: float, alpha: float, sides: int) -> float:
    return float(_Controlled(np.asarray(alpha), sides).z_gamma(np.asarray(c)))


class _Cached(_Controlled):  # type: ignore[valid-type,misc]
    def z_gamma(self, c: FloatArray) -> FloatArray:
        """The same to the last bit, since the keys are exact values."""
        keys = np.broadcast(c, self.alpha)
        levels = [_solve(float(c), float(alpha), self.sides) for c, alpha in keys]
        return np.array(levels).reshape(keys.shape)


def with_cached_level(kind: type[Criterion]) -> type[Criterion]:
    """The criterion that looks its level up, if it has one to solve for. Not for tables."""
    return _Cached if kind is _Controlled else kind


def hits_and_misses() -> tuple[int, int]:
    """This process's counts since it started."""
    info = _solve.cache_info()
    return info.hits, info.misses

"""Array types and the few array idioms that every module needs."""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..typing import BoolArray, FloatArray

_P = ParamSpec("_P")
_T = TypeVar("_T")


def floats(values: ArrayLike) -> FloatArray:
    """``values`` as a float64 array, without a copy where it is one already."""
    return np.asarray(values, dtype=np.float64)


def sign(values: ArrayLike) -> FloatArray:
    """-1 for negative values and +1 for the rest: an effect of 0 counts as positive."""
    return np.where(floats(values) < 0, -1.0, 1.0)


def within(values: ArrayLike, low: float, high: float, *, closed: bool = False) -> FloatArray:
    """``values`` inside (low, high), or [low, high) if ``closed``, and NaN elsewhere."""
    x = floats(values)
    return np.where((x >= low if closed else x > low) & (x < high), x, np.nan)


def where_known(holds: ArrayLike, basis: FloatArray) -> BoolArray:
    """A yes or no that is masked where the number that it rests on is NaN.

    As a plain False it would count as a failure, and as NaN it would be true in an ``if``.
    """
    unknown = np.isnan(basis)
    if not unknown.any():
        return np.asarray(holds)
    return np.ma.masked_array(holds, np.broadcast_to(unknown, np.shape(holds)))


def quiet(function: Callable[_P, _T]) -> Callable[_P, _T]:
    """Silence numpy's floating-point warnings: here NaN and infinity are answers."""

    @wraps(function)
    def silenced(*args: _P.args, **kwargs: _P.kwargs) -> _T:
        with np.errstate(all="ignore"):
            return function(*args, **kwargs)

    return silenced


def blockwise(
    function: Callable[..., FloatArray], *arrays: FloatArray, size: int = 1024
) -> FloatArray:
    """Apply a function of equally long 1-d arrays to broadcast ones, a block at a time.

    For functions that expand each item into many nodes, whose work then stays in the cache.
    """
    if any(array.shape != arrays[0].shape for array in arrays):
        arrays = np.broadcast_arrays(*arrays)
    shape, flat = arrays[0].shape, [array.ravel() for array in arrays]
    if flat[0].size <= size:
        return function(*flat).reshape(shape)
    starts = range(0, flat[0].size, size)
    blocks = [function(*(array[i : i + size] for array in flat)) for i in starts]
    return np.concatenate(blocks).reshape(shape)

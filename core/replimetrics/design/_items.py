"""Broadcast arguments as flat blocks, for the searches and integrals that go item by item."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..criteria._base import Criterion
from ..typing import FloatArray


def for_blocks(
    function: Callable[..., FloatArray], criterion: Criterion, *arrays: FloatArray, size: int
) -> FloatArray:
    """Apply ``function(criterion, *arrays)`` to 1-d blocks of the broadcast items.

    Its result has the items on its last axis. An option that all items share stays one number,
    so that whatever depends on it alone is computed once.
    """
    shape = np.broadcast_shapes(*(x.shape for x in (*arrays, *criterion._arrays())))

    def flat(x: FloatArray) -> FloatArray:
        return np.broadcast_to(x, shape).ravel()

    def flat_or_one(x: FloatArray) -> FloatArray:
        return np.asarray(x.flat[0]) if x.size and (x == x.flat[0]).all() else flat(x)

    criterion, columns = criterion._map(flat_or_one), [flat(x) for x in arrays]
    blocks = [slice(start, start + size) for start in range(0, max(columns[0].size, 1), size)]
    results = [function(select(criterion, at), *(x[at] for x in columns)) for at in blocks]
    return np.concatenate(results, axis=-1).reshape(results[0].shape[:-1] + shape)


def select(criterion: Criterion, index: Any) -> Criterion:
    """The criterion of some items of a block."""
    return criterion._map(lambda x: x[index] if x.ndim else x)

"""Reading a list of studies."""

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import finite, positive
from ..typing import FloatArray


def read_studies(estimates: ArrayLike, standard_errors: ArrayLike) -> tuple[FloatArray, FloatArray]:
    """Both in one shape, and NaN for all the studies of a set in which one is out of range."""
    y, se = np.broadcast_arrays(np.atleast_1d(finite(estimates)), positive(standard_errors))
    if not y.shape[-1]:
        raise ValueError("there must be at least one study")
    valid = ~np.isnan(y / se).any(axis=-1, keepdims=True)
    # numpy adds in the order of memory, and the last digit must not depend on that.
    y, se = (np.ascontiguousarray(np.where(valid, values, np.nan)) for values in (y, se))
    return y, se

"""The dual criterion: success also needs an estimate that is large enough to matter."""

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import finite
from .._numerics.arrays import quiet, where_known
from ..typing import BoolArray
from ._base import ROUNDING


@quiet
def is_relevant(
    estimate_r: ArrayLike, relevance_threshold: ArrayLike, sign: ArrayLike = 1
) -> BoolArray:
    """Whether the replication's estimate reaches the least effect that matters.

    Parameters
    ----------
    estimate_r, relevance_threshold : array_like
        Both on the analysis scale. An estimate that is the threshold itself reaches it, also
        after a file has rounded its last digit. Where either is NaN the result is masked.
    sign : array_like
        The tested direction, as +1 or -1: see :func:`tested_sign`.

    References
    ----------
    Rosenkranz (2021).

    Examples
    --------
    >>> is_relevant([-0.1, -0.2, -0.3], -0.2, sign=-1)
    array([False,  True,  True])
    """
    threshold = finite(relevance_threshold)
    excess = finite(sign) * (finite(estimate_r) - threshold)
    return where_known(excess >= -ROUNDING * np.abs(threshold), excess)

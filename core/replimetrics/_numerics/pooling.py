"""Inverse-variance pooling."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..typing import FloatArray
from .arrays import floats, quiet


class Pooled(NamedTuple):
    """A pooled estimate and its standard error."""

    estimate: FloatArray
    se: FloatArray


@quiet
def pool(estimates: ArrayLike, standard_errors: ArrayLike) -> Pooled:
    """Fixed-effect meta-analysis of the studies along the last axis.

    Examples
    --------
    >>> pooled = pool([1, 3, 5, 7], [1, 1, 1, 1])
    >>> pooled.estimate.item(), pooled.se.item()
    (4.0, 0.5)
    """
    y, se = floats(estimates), floats(standard_errors)
    weights = np.where(se > 0, 1 / se**2, np.nan) * np.ones(y.shape)
    total = weights.sum(axis=-1)
    return Pooled(floats((weights * y).sum(axis=-1) / total), floats(1 / np.sqrt(total)))


def residual_weight(w: FloatArray) -> FloatArray:
    """``sum(w) - sum(w**2) / sum(w)``, as a sum over pairs, which does not cancel."""
    running = np.cumsum(w, axis=-1)
    return floats(2 * (w[..., 1:] * (running[..., :-1] / running[..., -1:])).sum(axis=-1))

"""The studies of a meta-analysis of standardised mean differences, along the last axis."""

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import count, finite, positive
from .._numerics.arrays import floats
from .._numerics.pooling import pool, residual_weight
from ..typing import FloatArray


def from_sizes(
    *, estimates: ArrayLike, n1: ArrayLike, n2: ArrayLike, small_sample_correction: bool = False
) -> tuple[FloatArray, FloatArray]:
    """The estimates and their variances (Hedges 1982)."""
    d, n1, n2 = _equally_long(finite(estimates), count(n1, 2), count(n2, 2))
    if small_sample_correction:
        d = d * (1 - 3 / (4 * (n1 + n2) - 9))
    return d, 1 / n1 + 1 / n2 + d**2 / (2 * (n1 + n2))


def from_standard_errors(
    *, estimates: ArrayLike, standard_errors: ArrayLike
) -> tuple[FloatArray, FloatArray]:
    d, se = _equally_long(finite(estimates), positive(standard_errors))
    return d, se**2


def no_studies() -> tuple[FloatArray, FloatArray]:
    return np.empty(0), np.empty(0)


def dersimonian_laird(estimates: FloatArray, variances: FloatArray) -> FloatArray:
    """The moment estimate of tau, the sd of the true effects."""
    if (k := estimates.shape[-1]) < 2:
        raise ValueError("random pooling needs tau, or at least two studies to estimate it from")
    weights = 1 / variances
    # Measured from the heaviest study, whose weight would magnify the mean's rounding error.
    y = estimates - np.take_along_axis(estimates, weights.argmax(axis=-1)[..., None], axis=-1)
    q = (weights * (y - pool(y, np.sqrt(variances)).estimate[..., None]) ** 2).sum(axis=-1)
    return floats(np.sqrt(np.maximum(0, (q - (k - 1)) / residual_weight(weights))))


def _equally_long(*lists: FloatArray) -> tuple[FloatArray, ...]:
    lists = tuple(np.atleast_1d(values) for values in lists)
    if len({values.shape[-1] for values in lists}) > 1:
        raise ValueError("the studies' lists must be equally long")
    return np.broadcast_arrays(*lists)

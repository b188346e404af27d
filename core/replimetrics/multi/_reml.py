"""The between-study variance at the global maximum of the restricted likelihood.

The likelihood can have two peaks, one of them perhaps at 0, so climbing from one start will not
do. The score is scanned, and each of its falls through zero is solved and compared.

Here the estimates ``y`` and variances ``v`` are in units of the smallest standard error, and
``y`` is measured from that study's estimate. So no tolerance depends on the caller's units, and
a dominant weight multiplies no rounding error.
"""

import numpy as np

from .._numerics.arrays import blockwise, floats
from .._numerics.pooling import residual_weight
from .._numerics.roots import find_root
from ..typing import FloatArray

_FIRST_NODE = 1e-3
_NODES_PER_DECADE = 10
_STUDIES_PER_BLOCK = 4096  # each is expanded into all the nodes


def in_own_units(estimate: FloatArray, se: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
    """The ``y`` and ``v`` of these studies, and their unit."""
    most_precise = se.argmin(axis=-1, keepdims=True)
    origin, unit = (np.take_along_axis(x, most_precise, axis=-1) for x in (estimate, se))
    return (estimate - origin) / unit, (se / unit) ** 2, unit[..., 0]


def reml_tau2(y: FloatArray, v: FloatArray) -> FloatArray:
    """The estimate of tau**2 from two or more studies; exactly 0 on the boundary."""
    *shape, k = y.shape
    y, v = y.reshape(-1, k), v.reshape(-1, k)

    def solve(rows: np.ndarray) -> FloatArray:
        return _highest_peak(y[rows], v[rows])

    rows: np.ndarray = np.arange(len(y))
    return blockwise(solve, rows, size=max(_STUDIES_PER_BLOCK // k, 1)).reshape(shape)


def residuals(y: FloatArray, w: FloatArray) -> FloatArray:
    """The estimates minus their weighted mean."""
    return floats(y - (w * y).sum(axis=-1, keepdims=True) / w.sum(axis=-1, keepdims=True))


def _log_likelihood(tau2: FloatArray, y: FloatArray, v: FloatArray) -> FloatArray:
    """Twice the restricted log-likelihood, but for a constant."""
    w = 1 / (v + tau2[..., None])
    return floats((np.log(w) - w * residuals(y, w) ** 2).sum(axis=-1) - np.log(w.sum(axis=-1)))


def _score(tau2: FloatArray, y: FloatArray, v: FloatArray) -> FloatArray:
    """A number with the sign of the likelihood's slope, and nearly straight in ln tau**2."""
    w = 1 / (v + tau2[..., None])
    return floats(np.log(((w * residuals(y, w)) ** 2).sum(axis=-1) / residual_weight(w)))


def _highest_peak(y: FloatArray, v: FloatArray) -> FloatArray:
    last = 4 * np.ptp(y, axis=-1) ** 2 + 4 * v.max(axis=-1)  # from here on the score is negative
    known = np.isfinite(last)
    # All rows share the nodes; those that only a neighbour needs show no further peak.
    decades = np.log10(last.max(where=known, initial=1)) - np.log10(_FIRST_NODE)
    steps = np.arange(decades * _NODES_PER_DECADE + 1)
    nodes = np.append(0, np.exp(np.log(_FIRST_NODE) + steps * np.log(10) / _NODES_PER_DECADE))
    rising = _score(nodes, y[:, None], v[:, None]) > 0

    def score(tau2: FloatArray, row: FloatArray) -> FloatArray:
        return _score(tau2, y[row.astype(int)], v[row.astype(int)])

    # A peak lies where the likelihood stops rising, or at 0 if it starts by falling.
    row, node = np.nonzero(rising[:, :-1] & ~rising[:, 1:])
    peaks = np.full(rising.shape, np.nan)
    peaks[row, node + 1] = find_root(score, nodes[node], nodes[node + 1], row, atol=1e-30)
    peaks[known & ~rising[:, 0], 0] = 0

    row, node = np.nonzero(~np.isnan(peaks))
    heights = np.full(peaks.shape, -np.inf)
    heights[row, node] = _log_likelihood(peaks[row, node], y[row], v[row])
    return floats(peaks[np.arange(len(y)), heights.argmax(axis=-1)])

"""The probability of success before either study is run."""

import numpy as np

from .._numerics.arrays import floats
from .._numerics.normal import tail, upper_quantile
from .._numerics.roots import find_root
from ..criteria._base import Criterion
from ..typing import FloatArray
from ._items import for_blocks, select

# The normal density underflows at 38.6; each piece holds a peak of the integrand with ease.
_PIECES = np.linspace(-39, 39, 14)

# The tanh-sinh rule on (0, 1), which is not troubled by a step or a square root at an end.
_STEP = 1 / 20
_T = np.arange(-64, 65) * _STEP
_NODES = 1 / (1 + np.exp(-np.pi * np.sinh(_T)))
_WEIGHTS = _STEP * np.pi * np.cosh(_T) * _NODES * _NODES[::-1]


def overall_type1_error(criterion: Criterion, c: FloatArray) -> FloatArray:
    """The probability of success if both effects are null (Held et al. 2022, Eq. 12)."""
    zero, anywhere = floats(0), floats(-np.inf)
    one_way = for_blocks(_success, criterion, c, zero, zero, anywhere, size=64)
    return criterion.sides**2 * one_way


def project_power(
    criterion: Criterion,
    c: FloatArray,
    power_o: FloatArray,
    effect_ratio: FloatArray,
    require_significant_o: bool,
) -> FloatArray:
    """The probability of success if the original has ``power_o`` (Held et al. 2022, 3.3)."""
    mean_o = criterion.z_alpha - upper_quantile(power_o)
    z_o_least = criterion.z_alpha if require_significant_o else floats(-np.inf)
    mean_r = effect_ratio * mean_o * np.sqrt(c)
    return for_blocks(_success, criterion, c, mean_o, mean_r, z_o_least, size=64)


def _success(
    criterion: Criterion,
    c: FloatArray,
    mean_o: FloatArray,
    mean_r: FloatArray,
    z_o_least: FloatArray,
) -> FloatArray:
    """P(success | z_o), integrated over z_o ~ N(mean_o, 1) from ``z_o_least`` on."""
    criterion = criterion.at(c)
    high = mean_o + _PIECES[-1]
    low = np.clip(np.maximum(criterion.z_o_min(c), z_o_least), mean_o + _PIECES[0], high)

    def excess(z_o: FloatArray, item: FloatArray) -> FloatArray:
        at = item.astype(int)
        return floats(select(criterion, at).z_r_min(z_o, c[at]) - mean_r[at])

    # Where the boundary passes the expected z_r, the integrand can rise like a step.
    rise = find_root(excess, low, high, np.arange(c.size), atol=1e-14)
    kinks = np.broadcast_arrays(np.fmax(rise, low), criterion.z_o_certain())
    edges = np.column_stack([mean_o[:, None] + _PIECES, *kinks])
    edges = np.sort(np.clip(edges, low[:, None], high[:, None]))[:, :, None]

    width = np.diff(edges, axis=1)
    z_o = edges[:, :-1] + width * _NODES
    each = (slice(None), None, None)
    success = tail(select(criterion, each).z_r_min(z_o, c[each]) - mean_r[each])
    density = np.exp(-((z_o - mean_o[each]) ** 2) / 2) / np.sqrt(2 * np.pi)
    return floats(np.minimum((width * _WEIGHTS * density * success).sum(axis=2).sum(axis=1), 1))

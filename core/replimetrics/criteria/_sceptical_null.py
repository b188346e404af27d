"""The distribution F_c of the squared sceptical z-value when both effects are null.

A change of variable turns Eq. 13 of Micheloud, Balabdaoui and Held (2023) into

    1 - F_c(y) = 2/pi * integral over u > 0 of exp(-y h(u)) / (1 + u**2),
    h(u) = 1 + u**2 + sqrt((1 + u**2) (c + u**2)).

With u = m sinh(s) the integrand is even, smooth and quickly gone, so the midpoint rule in s
is exact to rounding. An item's nodes depend on that item alone, never on its neighbours.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from .._numerics.arrays import blockwise, floats, quiet
from .._numerics.normal import upper_quantile
from ..typing import FloatArray

_CUT = 36.0  # the integrand is dropped where it has fallen by exp(-36), the rounding error
_STEP = 0.14  # the widest step in s that keeps 13 digits
_NODES = 16  # nodes come in multiples of this, so that most items share their number
_NEWTON_STEPS = 60

_OnNodes = Callable[..., FloatArray]


def log_null_tail(y: FloatArray, c: FloatArray) -> FloatArray:
    """ln(1 - F_c(y)), for y >= 0 and c >= 0."""
    return np.minimum(blockwise(_log_null_tail, y, c), 0)


@quiet
def null_quantile(c: FloatArray, tail: FloatArray) -> FloatArray:
    """The y with 1 - F_c(y) = ``tail``, in (0, 1)."""
    return blockwise(_null_quantile, c, tail)


def _log_null_tail(y: FloatArray, c: FloatArray) -> FloatArray:
    h_min = 1 + np.sqrt(c)
    # Below this the tail is 1 to rounding, and the range of integration would be endless.
    reach = np.maximum(y, 1e-34 / h_min)
    log_mass = _with_nodes(_log_mass, reach, c, y)
    return np.where(y == 0, 0, np.where(y == np.inf, -np.inf, log_mass - y * h_min))


def _log_mass(excess: FloatArray, weight: FloatArray, y: FloatArray) -> FloatArray:
    return floats(np.log((weight * np.exp(-y[:, None] * excess)).sum(axis=1)))


def _null_quantile(c: FloatArray, tail: FloatArray) -> FloatArray:
    h_min = 1 + np.sqrt(c)
    # Exact at c = 1, and never more than twice the root.
    start = upper_quantile(tail / 2) ** 2 / (2 * h_min)
    return _with_nodes(_newton, start / 2, c, start, h_min, np.log(tail))


def _newton(
    excess: FloatArray, weight: FloatArray, y: FloatArray, h_min: FloatArray, log_tail: FloatArray
) -> FloatArray:
    """The log tail is convex and nearly straight in y, so three steps are the rule."""
    unsolved = np.ones(y.shape, dtype=bool)
    for _ in range(_NEWTON_STEPS):
        terms = weight * np.exp(-y[:, None] * excess)
        mass = terms.sum(axis=1)
        slope = h_min + (terms * excess).sum(axis=1) / mass
        step = (np.log(mass) - y * h_min - log_tail) / slope
        y = np.where(unsolved, np.maximum(y + step, y / 2), y)
        unsolved &= np.abs(step) > 1e-7 * y  # the error left is about this, squared
        if not unsolved.any():
            break
    return y


def _with_nodes(use: _OnNodes, y: FloatArray, c: FloatArray, *more: FloatArray) -> FloatArray:
    """``use(h - h(0), weight, *more)``, on nodes that cover the integrand at ``y`` and above."""
    root_c, rise = np.sqrt(c), _CUT / y
    u_max = np.sqrt(rise * (2 * root_c + rise) / ((1 + root_c) ** 2 + 2 * rise))
    # The integrand bends at u = 1 and at u = sqrt(c); a bend below 1e-8 leaves no trace.
    m = np.minimum(np.minimum(np.maximum(root_c, 1e-8), 1), u_max / 3)
    s_max = np.arcsinh(u_max / m)
    multiples = np.fmax(np.ceil(s_max / (_STEP * _NODES)), 1)

    evaluate = partial(_on_nodes, use)
    counts = set(multiples.tolist())
    if len(counts) == 1:
        return evaluate(_NODES * counts.pop(), c, m, s_max, *more)
    result = np.empty(y.shape)
    for count in counts:
        items = np.flatnonzero(multiples == count)
        result[items] = evaluate(_NODES * count, *(x[items] for x in (c, m, s_max, *more)))
    return result


def _on_nodes(
    use: _OnNodes, count: float, c: FloatArray, m: FloatArray, s_max: FloatArray, *more: FloatArray
) -> FloatArray:
    c, m, step = c[:, None], m[:, None], s_max[:, None] / count
    growth = np.exp(step * np.arange(0.5, count))
    up, down = m / 2 * growth, m / 2 / growth
    u2 = (up - down) ** 2
    one_plus_u2 = 1 + u2
    excess = np.sqrt(one_plus_u2 * (c + u2)) - np.sqrt(c) + u2
    return use(excess, 2 / np.pi * step * (up + down) / one_plus_u2, *more)

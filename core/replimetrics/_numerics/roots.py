"""Bracketed root-finding on whole arrays."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..typing import FloatArray
from .arrays import floats, quiet

_MAX_STEPS = 200


@quiet
def find_root(
    function: Callable[..., FloatArray],
    low: ArrayLike,
    high: ArrayLike,
    *args: ArrayLike,
    atol: ArrayLike = 0.0,
    rtol: float = 1e-13,
) -> FloatArray:
    """Solve ``function(x, *args) = 0`` for x between ``low`` and ``high``, item by item.

    Chandrupatla's (1997) method, as in ``scipy.optimize.elementwise.find_root``, whose
    overhead of milliseconds a call is too much for a single request. ``function`` gets 1-d
    arrays of the items still unsolved, so no item's root depends on its neighbours. It may
    return infinities. The root is NaN where the ends have one sign, or the function is NaN.

    Examples
    --------
    >>> find_root(lambda x, a: x**2 - a, 0, 10, [4, 9, -1]).round(12)
    array([ 2.,  3., nan])
    """
    inputs = np.broadcast_arrays(*(floats(value) for value in (low, high, atol, *args)))
    a, b, tolerance, *rest = (array.ravel() for array in inputs)
    f_a, f_b = function(a, *rest), function(b, *rest)
    root = np.where(f_a == 0, a, np.where(f_b == 0, b, np.nan))
    unsolved = np.sign(f_a) * np.sign(f_b) < 0
    index, step = np.arange(root.size), np.full(root.size, 0.5)

    for _ in range(_MAX_STEPS):
        if not unsolved.all():
            index, a, b, f_a, f_b, step, tolerance, *rest = (
                array[unsolved] for array in (index, a, b, f_a, f_b, step, tolerance, *rest)
            )
        if not index.size:
            break
        x = a + step * (b - a)
        f_x = function(x, *rest)
        # Keep the bracket [a, b] with a the newest point, and in c the point given up.
        same_side = (f_x < 0) == (f_a < 0)
        c, f_c = np.where(same_side, a, b), np.where(same_side, f_a, f_b)
        b, f_b = np.where(same_side, b, a), np.where(same_side, f_b, f_a)
        a, f_a = x, f_x

        best = np.where(np.abs(f_b) < np.abs(f_a), b, a)
        root[index] = np.where(np.isnan(f_x), np.nan, best)
        least_step = (tolerance + rtol * np.abs(best)) / (2 * np.abs(b - a))
        unsolved = (least_step < 0.5) & (np.abs(f_x) > 0)

        xi, phi = (a - b) / (c - b), (f_a - f_b) / (f_c - f_b)
        smooth = (phi**2 < xi) & ((1 - phi) ** 2 < 1 - xi)
        quadratic = f_a / (f_c - f_b) * ((c - a) / (b - a) * f_b / (f_c - f_a) - f_c / (f_b - f_a))
        step = np.minimum(np.maximum(np.where(smooth, quadratic, 0.5), least_step), 1 - least_step)
    return root.reshape(inputs[0].shape)

"""The smallest whole number that meets a goal, on whole arrays."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..typing import BoolArray, FloatArray
from .arrays import floats, quiet
from .roots import find_root

_SCAN_STAGES = 4
# A rise and fall smaller than this is rounding error on a plateau.
_NOISE = 1e-10


@quiet
def smallest_whole(
    meets: Callable[..., BoolArray],
    low: ArrayLike,
    high: ArrayLike,
    *args: ArrayLike,
    guess: ArrayLike = 0.0,
) -> FloatArray:
    """The smallest whole n from ``low`` to ``high`` with ``meets(n, *args)``, or NaN if none.

    The goal must stay met once it is met. The search strides away from ``guess`` in doubling
    steps until it has a bracket, and then bisects, so a good guess saves time and changes
    nothing else. From a guess of NaN it starts at ``high``, where one step shows that there is
    no n. ``meets`` gets 1-d arrays of the items still unsolved.

    Examples
    --------
    >>> smallest_whole(lambda n, a: n**2 >= a, 2, 100, [0, 50, 1e5])
    array([ 2.,  8., nan])
    """
    inputs = np.broadcast_arrays(*map(floats, (low, high, guess, *args)))
    least, most, start, *rest = (array.ravel() for array in inputs)
    fails, holds = least - 1, most + 1
    n, stride = np.fmin(np.maximum(np.ceil(start), least), most), 1.0
    while (todo := np.flatnonzero(holds - fails > 1)).size:
        met = meets(n[todo], *(array[todo] for array in rest))
        holds[todo[met]], fails[todo[~met]] = n[todo[met]], n[todo[~met]]
        n = np.clip(np.floor((fails + holds) / 2), n - stride, n + stride)
        stride *= 2
    return np.where((least <= holds) & (holds <= most), holds, np.nan).reshape(inputs[0].shape)


@quiet
def first_to_reach(
    curve: Callable[..., FloatArray],
    target: ArrayLike,
    low: int,
    high: int,
    *args: ArrayLike,
    landmark: ArrayLike = np.nan,
    ratio: float = 4 / 3,
) -> tuple[FloatArray, FloatArray]:
    """The smallest whole n with ``curve(n, *args) >= target``, for a curve that may also fall.

    The curve, which must take any real n, is scanned upwards on a geometric grid of this
    ``ratio``, and each peak on the way is climbed. A fall that is made good within a step or
    two can pass unseen: ``landmark`` is an n to look at as well, where a peak may be narrow.

    Returns
    -------
    n : ndarray
        NaN if no n from ``low`` to ``high`` reaches the target.
    highest : ndarray
        Where there is no n, the curve's maximum. NaN elsewhere.

    Examples
    --------
    >>> first_to_reach(lambda n: 1 - np.log(n / 500) ** 2, [0.9999, 1.5], 2, 10**6)
    (array([496.,  nan]), array([nan,  1.]))
    """
    inputs = np.broadcast_arrays(*map(floats, (target, landmark, *args)))
    goal, extra, *rest = (array.ravel() for array in inputs)
    grid = _scan_grid(low, high, ratio, extra)
    heights = np.full(grid.shape, np.nan)
    for columns in np.array_split(np.arange(grid.shape[1]), _SCAN_STAGES):
        todo = np.flatnonzero(~(heights >= goal[:, None]).any(axis=1))
        if todo.size:
            n = grid[np.ix_(todo, columns)]
            repeated = (np.repeat(array[todo], columns.size) for array in rest)
            heights[np.ix_(todo, columns)] = curve(n.ravel(), *repeated).reshape(n.shape)
    _climb_peaks(curve, goal, grid, heights, rest)

    reached = heights >= goal[:, None]
    found, first, rows = reached.any(axis=1), reached.argmax(axis=1), np.arange(goal.size)
    above = np.where(found, grid[rows, first], np.nan)
    below = np.where(first > 0, grid[rows, first - 1], low)

    def excess(n: FloatArray, goal: FloatArray, *rest: FloatArray) -> FloatArray:
        return curve(n, *rest) - goal

    guess = find_root(excess, below, above, goal, *rest, atol=0.5)
    n = smallest_whole(lambda *at: excess(*at) >= 0, below, above, goal, *rest, guess=guess)
    highest = np.where(found, np.nan, heights.max(axis=1))
    return n.reshape(inputs[0].shape), highest.reshape(inputs[0].shape)


def _scan_grid(low: int, high: int, ratio: float, landmark: FloatArray) -> FloatArray:
    """A row of distinct, rising whole numbers for each item, with its landmark among them."""
    count = int(np.log(high / low) / np.log(ratio)) + 2
    # With high - 1 on the grid, a peak within the last step has a lower point on each side.
    common = np.union1d(np.round(np.geomspace(low, high, count)), [high - 1])
    grid = np.tile(common, (landmark.size, 1))
    rows = np.flatnonzero((landmark > low) & (landmark < high - 2))
    # The landmark takes its nearest neighbour's place, but the ends stay.
    nearest = 1 + np.abs(np.log(common[1:-2] / landmark[rows, None])).argmin(axis=1)
    grid[rows, nearest] = np.maximum(np.round(landmark[rows]), low + 1)
    return grid


def _climb_peaks(
    curve: Callable[..., FloatArray],
    goal: FloatArray,
    grid: FloatArray,
    heights: FloatArray,
    args: list[FloatArray],
) -> None:
    """Move each grid point that tops its neighbours, short of the goal, to the summit nearby."""
    left, middle, right = heights[:, :-2], heights[:, 1:-1], heights[:, 2:]
    short = ~np.logical_or.accumulate(heights >= goal[:, None], axis=1)[:, 1:-1]
    peak = (middle > left) & (middle >= right) & (middle - np.minimum(left, right) > _NOISE)
    rows, before = np.nonzero(short & peak)
    if not rows.size:
        return

    def past_summit(n: FloatArray, centre: FloatArray, *rest: FloatArray) -> BoolArray:
        both = curve(np.concatenate([n + 1, n]), *(np.tile(array, 2) for array in rest))
        rise = both[: n.size] - both[n.size :]
        # Level ground belongs to the side of the peak that it lies on.
        return np.where(n < centre, rise < 0, rise <= 0)

    rest, at = [array[rows] for array in args], (rows, before + 1)
    ends = grid[rows, before] + 1, grid[rows, before + 2] - 1
    summit = smallest_whole(past_summit, *ends, grid[at], *rest, guess=grid[at])
    summit = np.where(np.isnan(summit), grid[at], summit)
    grid[at], heights[at] = summit, curve(summit, *rest)

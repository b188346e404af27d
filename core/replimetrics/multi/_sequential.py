"""Up to two replications, one after the other: Edgington's sum with alpha spending."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._numerics.arrays import floats, quiet
from .._numerics.roots import find_root
from ..criteria._choice import DEFAULT_ALPHA
from ..typing import FloatArray

DECISIONS = ("continue", "success", "futility")
"""What :func:`sequential_decision` can decide."""
MAX_ALPHA = 0.4
"""The largest alpha of :func:`sequential_decision`: beyond it a budget could exceed 1."""
_TIE = 1 + 1e-12  # 0.01 + 0.015 is within a budget of 0.025, however it rounds


class SequentialDecision(NamedTuple):
    """The result of :func:`sequential_decision`. Without a study it has only the budgets."""

    budget_2: FloatArray
    """The largest sum of two p-values that succeeds."""
    budget_3: FloatArray
    """The largest sum of three p-values that succeeds."""
    decision: NDArray[np.object_]
    """``"continue"``, ``"success"`` or ``"futility"``; None where there is no answer."""
    p_sum: FloatArray
    """The last sum that was looked at."""
    n_replications_used: FloatArray
    next_level: FloatArray
    """The p-value at or below which the next study ends the procedure in success."""
    next_futility: FloatArray
    """The p-value of the first replication from which a second is pointless."""


@quiet
def sequential_decision(
    p: ArrayLike = (), *, alpha: ArrayLike = DEFAULT_ALPHA, spending: ArrayLike = 0.5
) -> SequentialDecision:
    """Stop, or run another replication, and at which level?

    Parameters
    ----------
    p : array_like
        Up to three one-sided p-values along the last axis, in the order run, the original's
        first. Those after a stop are not counted.
    alpha : array_like
        The overall type-I error is its square. At most 0.4.
    spending : array_like
        The share of that error which is spent after the first replication, chosen beforehand.

    Returns
    -------
    SequentialDecision
        By the procedure of Held, Pawel and Micheloud (2024), section 6.

    References
    ----------
    Held, Pawel and Micheloud (2024), section 6.

    Examples
    --------
    >>> step = sequential_decision([0.01, 0.06])
    >>> step.decision.item(), step.next_level.round(4).item()
    ('continue', 0.0577)
    """
    p = np.atleast_1d(_up_to(1, p))
    if (studies := p.shape[-1]) > 3:
        raise ValueError("the procedure has an original and at most two replications")
    level = np.where(floats(alpha) > 0, _up_to(MAX_ALPHA, alpha), np.nan)
    b_2, b_3 = _budgets(level, _up_to(1, spending))
    b_2, b_3, p_sum = (x.copy() for x in np.broadcast_arrays(b_2, b_3, np.zeros(p.shape[:-1])))

    running = ~np.isnan(b_3 + p.sum(axis=-1)) & (studies > 0)
    decision = np.where(running, "continue", np.array(None))
    p_sum, used = np.where(running, p_sum, np.nan), np.where(running, -1, np.nan)
    # The original alone cannot succeed, and after the second replication nothing follows.
    success_up_to, futile_from = (0, b_2, b_3), (b_3, b_3, 0)
    for look, budget in enumerate(success_up_to[:studies]):
        p_sum, used = np.where(running, p_sum + p[..., look], p_sum), used + running
        success = running & (budget > 0) & (p_sum <= budget * _TIE)
        futility = running & ~success & (p_sum >= futile_from[look])
        decision = np.where(success, "success", np.where(futility, "futility", decision))
        running = running & ~success & ~futility

    left = (b_2 if studies == 1 else b_3) - p_sum
    return SequentialDecision(
        budget_2=b_2,
        budget_3=b_3,
        decision=decision,
        p_sum=p_sum,
        n_replications_used=used,
        next_level=np.where(running & (left > 0), left, np.nan),
        next_futility=np.where(running & (studies == 1), b_3 - p_sum, np.nan),
    )


def _budgets(alpha: FloatArray, spending: FloatArray) -> tuple[FloatArray, FloatArray]:
    """With E_n the sum of n uniform p-values, the two looks spend

    P(E_2 <= b_2) = b_2**2 / 2 and P(E_2 > b_2, E_3 <= b_3) = (b_3 - b_2)**2 (b_3 + 2 b_2) / 6.
    """

    def excess(gap: FloatArray, b_2: FloatArray, target: FloatArray) -> FloatArray:
        # The square root turns the double root at spending = 1 into a simple one.
        return floats(gap * np.sqrt((gap + 3 * b_2) / 6) - target)

    b_2, late = alpha * np.sqrt(2 * spending), alpha * np.sqrt(1 - spending)
    return b_2, b_2 + find_root(excess, 0, 2 * np.cbrt(np.square(late)), b_2, late)


def _up_to(most: float, values: ArrayLike) -> FloatArray:
    x = floats(values)
    return np.where((x >= 0) & (x <= most), x, np.nan)

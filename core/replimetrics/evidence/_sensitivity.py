"""Would a verdict survive an original that was selected, or true effects that differ?"""

from typing import NamedTuple, Unpack

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import erfcx, erfinv, softmax

from .._arguments import checked_pair, jointly
from .._numerics.arrays import floats, quiet, where_known, within
from .._numerics.normal import log_tail, tail, upper_quantile
from .._numerics.roots import find_root
from ..criteria._base import ROUNDING, Criterion, Direction, tested_sign
from ..criteria._choice import CriterionOptions, choose, spread
from ..typing import BoolArray, FloatArray

_SNAPSHOT_EFFECTS = {"smd": floats([0, 0.2, 0.5, 0.8]), "fisher_z": np.arctanh([0, 0.1, 0.3, 0.5])}
_STEPS = 2 ** (np.arange(1, 17) / 4)
"""The factors by which one round of the search raises tau."""
_MOST_ROUNDS = 40


class Sensitivity(NamedTuple):
    """The result of :func:`sensitivity`."""

    selected: BoolArray
    """Whether the original passed ``selection_alpha``. If not, the next six are NaN."""
    corrected_estimate: FloatArray
    """The effect that both studies share, allowing for that selection."""
    corrected_lower: FloatArray
    corrected_upper: FloatArray
    corrected_p: FloatArray
    """One-sided, against no effect."""
    snapshot: FloatArray
    """Along a last axis, the probabilities of no, a small, a medium and a large effect."""
    decline_p: FloatArray
    """Small if the effect shrank by more than selection explains."""
    success: BoolArray
    """The criterion's verdict on the studies as they are."""
    tau_max: FloatArray
    """The least between-study standard deviation at which a success is lost; NaN without one."""


@quiet
def sensitivity(
    estimate_o: ArrayLike,
    se_o: ArrayLike,
    estimate_r: ArrayLike,
    se_r: ArrayLike,
    *,
    scale: str | None = None,
    selection_alpha: ArrayLike = 0.05,
    conf_level: ArrayLike = 0.95,
    direction: Direction = "original",
    **criterion: Unpack[CriterionOptions],
) -> Sensitivity:
    """What if the original was published for its significance, or the true effects differ?

    The first is answered from the likelihood of a common effect, in which the original's density
    is divided by its chance of being significant (van Aert and van Assen 2017). The second adds
    ``tau**2`` to both studies' variances, as :func:`assess` does.

    Parameters
    ----------
    estimate_o, se_o, estimate_r, se_r : array_like
        The estimates and standard errors, on a scale where 0 is no effect.
    scale : str, optional
        That scale's name. The snapshot is at d = 0, 0.2, 0.5 and 0.8 for ``"smd"``, at r = 0, 0.1,
        0.3 and 0.5 for ``"fisher_z"``, and NaN for any other.
    selection_alpha : array_like
        The two-sided level that the original had to pass, in the tested direction.
    conf_level : array_like
        Of the likelihood-ratio interval.
    direction, **criterion
        As in :func:`p_value`.

    References
    ----------
    van Aert and van Assen (2017, 2018); Hung and Fithian (2020).

    Examples
    --------
    >>> found = sensitivity(0.5, 0.2, 0.3, 0.1, method="two_trials")
    >>> found.corrected_estimate.round(3).item(), found.tau_max.round(3).item()
    (0.295, 0.116)
    """
    rule = choose(**criterion)
    y_o, se_o, y_r, se_r, k, level = jointly(
        *checked_pair(estimate_o, se_o, estimate_r, se_r),
        upper_quantile(within(selection_alpha, 0, 1) / 2),
        spread(within(conf_level, 0, 1), rule),
    )
    unit = tested_sign(y_o, direction) * se_o
    z_o, u, c = y_o / unit, y_r / unit, np.square(se_o / se_r)
    # A p-value that was reported as the level itself comes back a rounding error to either side.
    selected = z_o > k * (1 + ROUNDING)
    pair = np.where(selected, z_o, np.nan), u, c, k
    best, limits, p = _corrected(np.sqrt(2) * erfinv(level), *pair)
    effects = _SNAPSHOT_EFFECTS.get(scale or "", np.full(4, np.nan)) / se_o[..., None]
    tested_o, tested_r = rule.directed(direction, y_o / se_o, y_r / se_o)
    excess, tau_max = _lost_at(rule, tested_o, tested_r, c)
    return Sensitivity(
        where_known(selected, z_o),
        best * unit,
        np.min(limits * unit, axis=0),
        np.max(limits * unit, axis=0),
        p,
        softmax(_log_likelihood(effects, *(floats(x)[..., None] for x in pair)), axis=-1),
        _decline_p(*pair),
        where_known(excess <= 0, excess),
        tau_max * se_o,
    )


# From here on effects are in units of se_o, and positive in the tested direction: t is the true
# one, z_o the original's, and u the replication's. The original was published because z_o > k.


def _log_likelihood(
    t: FloatArray, z_o: FloatArray, u: FloatArray, c: FloatArray, k: FloatArray
) -> FloatArray:
    x, beyond = k - t, z_o - k
    near = -np.square(z_o - t) / 2 - log_tail(x)
    # Far below k both terms grow as x**2/2, which is cancelled here by hand.
    far = -beyond * (beyond / 2 + x) - np.log(erfcx(x / np.sqrt(2)) / 2)
    return floats(np.where(x > 0, far, near) - c * np.square(u - t) / 2)


def _score(
    t: FloatArray, z_o: FloatArray, u: FloatArray, c: FloatArray, k: FloatArray
) -> FloatArray:
    """The slope of :func:`_log_likelihood`. It falls throughout."""
    x = k - t
    mean_beyond = np.where(x > 1e4, 1 / x, np.sqrt(2 / np.pi) / erfcx(x / np.sqrt(2)) - x)
    return floats(z_o - k - mean_beyond + c * (u - t))


def _corrected(
    z_level: FloatArray, z_o: FloatArray, u: FloatArray, c: FloatArray, k: FloatArray
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """The likelihood's maximum, its two limits along a first axis, and the p-value against 0."""
    pair, se_r, atol = (z_o, u, c, k), 1 / np.sqrt(c), 1e-13 / np.sqrt(1 + c)
    low, high = np.minimum(k, u) - 2 * se_r, (z_o + c * u) / (1 + c) + se_r
    best = find_root(_score, low, high, *pair, atol=atol)
    top = _log_likelihood(best, *pair)

    def distance(t: FloatArray, z: FloatArray, top: FloatArray, *pair: FloatArray) -> FloatArray:
        return floats(np.sqrt(2 * np.maximum(top - _log_likelihood(t, *pair), 0)) - z)

    # The likelihood is at least as narrow as the replication's own.
    ends = best + np.multiply.outer([-1, 1], (z_level + 1) * se_r)
    limits = find_root(distance, best, ends, z_level, top, *pair, atol=1000 * atol)
    return best, limits, tail(np.sign(best) * distance(floats(0), floats(0), top, *pair))


def _decline_p(z_o: FloatArray, u: FloatArray, c: FloatArray, k: FloatArray) -> FloatArray:
    """Given the pooled mean, the difference is a normal that selection cuts off from below."""
    s, mean = np.sqrt(1 + 1 / c), (z_o + c * u) / (1 + c)
    return floats(np.exp(np.minimum(log_tail((z_o - u) / s) - log_tail((k - mean) * s), 0)))


def _lost_at(
    rule: Criterion, z_o: FloatArray, u: FloatArray, c: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """By how much the log p-value exceeds its level, and the least tau at which it does.

    Tau also evens out the studies' weights, so a success can come back before it is lost for good.
    The first loss is therefore bracketed by steps from below.
    """
    shape = np.shape(c)
    z_o, u, c = np.ravel(z_o), np.ravel(u), np.ravel(c)
    rule = rule._map(lambda values: np.broadcast_to(values, shape).ravel())

    def excess(tau: FloatArray, items: ArrayLike) -> FloatArray:
        at = np.asarray(items, dtype=np.intp)
        own = rule._map(lambda values: values[at])
        v_o, v_r = 1 + np.square(tau), 1 / c[at] + np.square(tau)
        log_p = own.log_p(z_o[at] / np.sqrt(v_o), u[at] / np.sqrt(v_r), v_o / v_r)
        return floats(log_p - np.log(own.level) - ROUNDING)

    low, high = np.zeros(c.size), np.full(c.size, np.nan)
    at_zero = excess(low, np.arange(c.size))
    succeeding = items = np.flatnonzero(at_zero <= 0)
    start = np.minimum(1, 1 / np.sqrt(c[items])) / 8
    for _ in range(_MOST_ROUNDS):
        if not items.size:
            break
        taus = np.outer(start, _STEPS)
        lost = excess(taus.ravel(), items.repeat(_STEPS.size)).reshape(taus.shape) > 0
        lost = np.logical_or.accumulate(lost, axis=1)
        low[items] = np.where(lost, low[items, None], taus).max(axis=1)
        high[items] = np.where(lost, taus, np.inf).min(axis=1)
        items, start = items[~lost[:, -1]], taus[~lost[:, -1], -1]
    tau_max = np.full(c.size, np.nan)
    if succeeding.size:
        bracket = low[succeeding], high[succeeding]
        tau_max[succeeding] = find_root(excess, *bracket, succeeding, rtol=1e-11)
    return at_zero.reshape(shape), tau_max.reshape(shape)

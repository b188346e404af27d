"""Estimates and confidence intervals for a common effect, by inverting the success criteria.

A criterion's p-value against the effect mu, from z = (estimate - mu)/se, rises with mu. The
limits are where it equals a and 1 - a. Each method here says where it equals a q up to one half.
The upper limit is then a lower one in the mirror, where small p-values keep their digits.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import checked_pair, jointly, pick
from .._numerics.arrays import floats, quiet, within
from .._numerics.normal import upper_quantile, upper_quantile_log
from .._numerics.roots import find_root
from ..criteria._base import NONE, Criterion, Direction, tested_sign
from ..criteria._combination import Fisher, Pearson
from ..criteria._edgington import Edgington
from ..criteria._sceptical import ScepticalControlled, z_sceptical_squared
from ..typing import FloatArray

_REACH = 15  # so many standard errors beyond both estimates, every p-value is below any q
_RTOL = 5e-16  # an estimate may lie a million standard errors from 0


class Interval(NamedTuple):
    """The result of :func:`interval`."""

    estimate: FloatArray
    lower: FloatArray
    upper: FloatArray


class _Pair(NamedTuple):
    """Two estimates, positive in the tested direction, and their standard errors."""

    e_o: FloatArray
    se_o: FloatArray
    e_r: FloatArray
    se_r: FloatArray

    @property
    def c(self) -> FloatArray:
        return np.square(self.se_o / self.se_r)

    def mirrored(self) -> "_Pair":
        return _Pair(-self.e_o, self.se_o, -self.e_r, self.se_r)

    def z(self, mu: FloatArray) -> tuple[FloatArray, FloatArray]:
        return (self.e_o - mu) / self.se_o, (self.e_r - mu) / self.se_r

    def mean(self, weight_ratio: FloatArray) -> FloatArray:
        return (self.e_o + weight_ratio * self.e_r) / (1 + weight_ratio)

    def balance(self) -> FloatArray:
        """The mu at which z_o = -z_r. Between distant studies no search would find it."""
        return self.mean(self.se_o / self.se_r)

    def solve(
        self, excess: Callable[..., FloatArray], low: FloatArray, high: FloatArray, *args: ArrayLike
    ) -> FloatArray:
        """The mu with ``excess(z_o, z_r, *args) = 0``, to a tolerance that is free of units."""

        def at(mu: FloatArray, *columns: FloatArray) -> FloatArray:
            return excess(*_Pair(*columns[:4]).z(mu), *columns[4:])

        atol = 1e-13 * np.minimum(self.se_o, self.se_r)
        return find_root(at, low, high, *self, *args, atol=atol, rtol=_RTOL)


def two_trials(pair: _Pair, a: FloatArray) -> Interval:
    def where_p_is(log_q: ArrayLike) -> FloatArray:
        z = upper_quantile_log(floats(log_q) / 2)
        return np.minimum(pair.e_o - z * pair.se_o, pair.e_r - z * pair.se_r)

    return Interval(where_p_is(np.log(0.5)), where_p_is(np.log(a)), where_p_is(np.log1p(-a)))


def edgington(pair: _Pair, a: FloatArray) -> Interval:
    return _symmetric(partial(_inverted, Edgington), pair, a)


def fisher(pair: _Pair, a: FloatArray) -> Interval:
    return _asymmetric(Fisher, Pearson, pair, a)


def pearson(pair: _Pair, a: FloatArray) -> Interval:
    return _asymmetric(Pearson, Fisher, pair, a)


def stouffer(pair: _Pair, a: FloatArray) -> Interval:
    return _normal(pair.balance(), np.sqrt(2) / (1 / pair.se_o + 1 / pair.se_r), a)


def meta_analysis(pair: _Pair, a: FloatArray) -> Interval:
    return _normal(pair.mean(pair.c), pair.se_o / np.sqrt(1 + pair.c), a)


def harmonic_mean(pair: _Pair, a: FloatArray) -> Interval:
    return _symmetric(partial(_sceptical_lower, floats(1)), pair, a)


def sceptical_controlled(pair: _Pair, a: FloatArray) -> Interval:
    return _symmetric(partial(_sceptical_lower, pair.c), pair, a)


def _normal(mean: FloatArray, se: FloatArray, a: FloatArray) -> Interval:
    reach = upper_quantile(a) * se
    return Interval(mean, mean - reach, mean + reach)


def _symmetric(
    lower_limit: Callable[[_Pair, FloatArray], FloatArray], pair: _Pair, a: FloatArray
) -> Interval:
    """For a method that is its own mirror image."""
    lower, minus_upper = lower_limit(_Pair(*np.stack([pair, pair.mirrored()], axis=1)), a)
    return Interval(pair.balance(), lower, -minus_upper)


def _asymmetric(
    criterion: type[Criterion], mirror: type[Criterion], pair: _Pair, a: FloatArray
) -> Interval:
    """For a method with ``1 - p(z_o, z_r)`` equal to ``mirror``'s ``p(-z_o, -z_r)``."""
    estimate, lower = _inverted(criterion, pair, np.array([np.full(np.shape(a), 0.5), a]))
    return Interval(estimate, lower, -_inverted(mirror, pair.mirrored(), a))


def _inverted(criterion: type[Criterion], pair: _Pair, q: FloatArray) -> FloatArray:
    """The mu at which the p-value of a criterion that uses neither c nor alpha is q."""
    log_p = criterion(alpha=NONE).log_p

    def excess(z_o: FloatArray, z_r: FloatArray, z_q: FloatArray) -> FloatArray:
        # As a z-value it is nearly straight in mu. Rounding may take p a hair past 1.
        return upper_quantile_log(np.minimum(log_p(z_o, z_r, NONE), 0)) - z_q

    reach = _REACH * np.maximum(pair.se_o, pair.se_r)
    low, high = np.minimum(pair.e_o, pair.e_r) - reach, np.maximum(pair.e_o, pair.e_r) + reach
    return pair.solve(excess, low, high, upper_quantile(q))


def _sceptical_lower(c: FloatArray, pair: _Pair, a: FloatArray) -> FloatArray:
    """The mu below both estimates at which the controlled sceptical p-value is sqrt(a).

    Between the estimates that p-value is not monotone, and its other roots are no limits.
    """

    def excess(z_o: FloatArray, z_r: FloatArray, c: FloatArray, z_gamma: FloatArray) -> FloatArray:
        return floats(np.sqrt(z_sceptical_squared(z_o, z_r, c)) - z_gamma)

    z_gamma, nearer = ScepticalControlled(np.sqrt(a)).z_gamma(c), np.minimum(pair.e_o, pair.e_r)
    # Two z-values of z_gamma sqrt(1 + sqrt(c)) are just enough; the rest is room for rounding.
    reach = (z_gamma * np.sqrt(1 + np.sqrt(c)) + 0.1) * np.maximum(pair.se_o, pair.se_r)
    return pair.solve(excess, nearer - reach, nearer, c, z_gamma)


INTERVALS: dict[str, Callable[[_Pair, FloatArray], Interval]] = {
    method.__name__: method
    for method in (
        two_trials,
        edgington,
        fisher,
        pearson,
        stouffer,
        meta_analysis,
        harmonic_mean,
        sceptical_controlled,
    )
}
INTERVAL_METHODS = tuple(INTERVALS)
"""The methods of :func:`interval`."""


@quiet
def interval(
    estimate_o: ArrayLike,
    se_o: ArrayLike,
    estimate_r: ArrayLike,
    se_r: ArrayLike,
    *,
    method: str = "sceptical_controlled",
    conf_level: ArrayLike = 0.95,
    direction: Direction = "original",
) -> Interval:
    """The estimate and confidence interval of a common effect that agree with a criterion.

    Parameters
    ----------
    estimate_o, se_o, estimate_r, se_r : array_like
        The studies' estimates, with their own signs, and standard errors.
    method : str
        ``"two_trials"``, ``"edgington"``, ``"fisher"``, ``"pearson"``, ``"stouffer"`` or
        ``"meta_analysis"`` (Pawel, Roos and Held 2025); ``"sceptical_controlled"``; or
        ``"harmonic_mean"``, which is that with c taken as 1.
    conf_level : array_like
        Above one half. At ``1 - 2 * alpha**2`` the interval lies wholly beyond 0, in the tested
        direction, exactly when the method succeeds at alpha.
    direction : {"original", "positive", "negative"}
        Direction of the tests. It matters to ``two_trials``, ``fisher`` and ``pearson``, whose
        coverage is exact only if it was fixed beforehand.

    Returns
    -------
    Interval
        Equal-tailed, with a median-unbiased estimate. The sceptical limits are the mu, one below
        both estimates and one above, at which ``(z_o(mu)**2/y - 1) * (z_r(mu)**2/y - 1) = c``,
        where ``1 - F_c(y) = 2 * (1 - conf_level)`` and F_c is the null distribution in Eq. 13 of
        Micheloud, Balabdaoui and Held (2023).

    References
    ----------
    Pawel, Roos and Held (2025); Micheloud, Balabdaoui and Held (2023).

    Examples
    --------
    >>> np.round(interval(0.5, 0.2, 0.3, 0.1), 3)
    array([0.367, 0.2  , 0.649])
    """
    invert = pick("method", method, INTERVALS)
    y_o, se_o, y_r, se_r, level = jointly(
        *checked_pair(estimate_o, se_o, estimate_r, se_r), within(conf_level, 0.5, 1)
    )
    s = tested_sign(y_o, direction)
    estimate, lower, upper = invert(_Pair(s * y_o, se_o, s * y_r, se_r), (1 - level) / 2)
    return Interval(s * estimate, np.where(s > 0, lower, -upper), np.where(s > 0, upper, -lower))

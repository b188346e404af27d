"""The variance of an estimate from one participant, which turns a standard error into people."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit

from .._numerics.arrays import floats, within
from .._numerics.roots import find_root
from ..effects._two_by_two import risks_under_null
from ..typing import FloatArray

OUTCOME_OPTIONS: Mapping[str, str] = {
    "raw": "sd",
    "log_odds_ratio": "control_risk",
    "log_risk_ratio": "control_risk",
    "log_hazard_ratio": "event_probability",
}
"""For the scales that are not standardised, the keyword that describes their outcome. A raw
difference of two risks takes ``control_risk`` in place of ``sd``."""
UNGROUPED_SCALES = ("fisher_z", "smd_paired")
"""The scales of studies that compare no groups, and so have no allocation and no clusters."""
STANDARDISED = ("smd", *UNGROUPED_SCALES)

_WHERE_DECIDED = 0.75
"""A Wald test has the standard error of its own estimate, so its power rests on the variance
between the estimate that just succeeds and the expected one: this far from the null value."""
_SCHOENFELD_STANDS = 0.025
"""The share by which his count of events may be off and stay: less than a point of power."""


class UnitVariance(NamedTuple):
    """n times the estimate's variance, with the share p of the n in group 1."""

    expected: FloatArray
    """At the effect that is expected."""
    tested: FloatArray
    """That which the test divides by. A score test takes it at the null value."""
    rarest: FloatArray
    """The share of the n who are in the smallest cell of events, or of their absence; or NaN."""

    @classmethod
    def of(cls, variance: FloatArray, rarest: FloatArray | float = np.nan) -> "UnitVariance":
        return cls(floats(variance), floats(variance), floats(rarest))


def of_means(scale: str, effect: FloatArray, p: FloatArray, *, paired: bool) -> FloatArray:
    """In units of the outcome's variance (Borenstein et al. 2009, chapters 4 and 6)."""
    if scale == "fisher_z":
        return 1 / (4 * p * (1 - p))
    known_sd = floats(1) if paired else 1 / (p * (1 - p))
    return floats(known_sd + np.square(effect) / 2) if scale in STANDARDISED else known_sd


def welch_size(df: FloatArray, p: FloatArray, n1: FloatArray, n2: FloatArray) -> FloatArray:
    """The size that is as precise as groups of n1 and n2 whose Welch test had ``df``.

    If group 1 has the share w of the squared standard error, 1/df = w²/(n1 - 1) + (1 - w)²/(n2 - 1)
    (Welch 1947). Of two such shares, the one that needs more people is taken.
    """
    pooled = n1 + n2 - 2
    reach = np.sqrt((n1 - 1) * (n2 - 1) * (pooled / df - 1))
    shares = (within((n1 - 1 + side * reach) / pooled, 0, 1) for side in (-1, 1))
    return floats(np.fmax(*(w * n1 / p + (1 - w) * n2 / (1 - p) for w in shares)))


def of_risks(
    scale: str, effect: FloatArray, null: FloatArray, p: FloatArray, control: FloatArray
) -> UnitVariance:
    """Against a margin, a difference or a ratio of risks has the score test, and all else Wald's
    (Farrington and Manning 1990; Borenstein et al. 2009, chapter 5).
    """
    q = 1 - p
    if scale == "log_odds_ratio":
        treated = within(expit(logit(control) + effect), 0, 1)
    elif scale == "log_risk_ratio":
        treated = within(control * np.exp(effect), 0, 1)
    else:
        treated = np.clip(within(control + effect, -1e-9, 1 + 1e-9), 0, 1)
    rarest = np.minimum(p * np.minimum(treated, 1 - treated), q * np.minimum(control, 1 - control))
    if scale == "log_odds_ratio":
        wald = 1 / (p * treated * (1 - treated)) + 1 / (q * control * (1 - control))
        return UnitVariance.of(wald, rarest)

    def variance(first: FloatArray, second: FloatArray, ratio: FloatArray | float) -> FloatArray:
        """Of the first risk minus ``ratio`` times the second."""
        return floats(first * (1 - first) / p + np.square(ratio) * second * (1 - second) / q)

    at_null = risks_under_null(treated, control, p / q, null, scale=scale)
    if scale == "raw":
        expected, tested = variance(treated, control, 1), variance(*at_null, 1)
        # Against no effect both tests are in use, and the size serves either.
        return UnitVariance(
            expected, np.where(null == 0, np.maximum(tested, expected), tested), rarest
        )
    ratio = np.exp(null)
    slope = np.where(effect == null, treated, (treated - ratio * control) / (effect - null))
    wald = variance(treated, control, treated / control) / treated**2
    expected, tested = (
        np.where(null == 0, wald, variance(first, second, ratio) / slope**2)
        for first, second in ((treated, control), at_null)
    )
    return UnitVariance(expected, tested, rarest)


def implied_control_risks(
    scale: str, effect: FloatArray, p: FloatArray, variance: FloatArray
) -> list[FloatArray]:
    """Those at which a ratio has this unit variance: one for risks, and two for odds."""
    q = 1 - p
    falling, rising = np.exp(-effect) / p + 1 / q, np.exp(effect) / p + 1 / q
    if scale == "log_risk_ratio":
        return [within(falling / (variance + 1 / (p * q)), 0, 1)]
    half = variance / 2 - 1 / (p * q)
    larger = half + np.sqrt(half**2 - falling * rising)
    return [within(expit(np.log(odds)), 0, 1) for odds in (falling / larger, larger / rising)]


def of_hazards(
    effect: FloatArray, null: FloatArray, p: FloatArray, probability: FloatArray | None = None
) -> UnitVariance:
    """Here n counts events, and each arm has those that the hazard ratio gives it.

    Schoenfeld (1983) shares them as the participants are, which holds for a ratio near 1.
    Without the ``probability`` of an event, events are taken to be rare.
    """
    log_odds = logit(p) + effect if probability is None else _of_events(effect, p, probability)
    deciding = log_odds - (1 - _WHERE_DECIDED) * (effect - null)
    by_arms, by_shares = 2 + 2 * np.cosh(deciding), 1 / (p * (1 - p))
    is_near = np.abs(by_arms / by_shares - 1) < _SCHOENFELD_STANDS
    return UnitVariance.of(np.where(is_near, by_shares, by_arms), expit(-np.abs(log_odds)))


def _of_events(effect: FloatArray, p: FloatArray, probability: FloatArray) -> FloatArray:
    """The log odds that an event is in group 1, if all are followed equally long.

    A probability of 1 is the way to count events, and says nothing of who is left at risk.
    """

    def events(log_hazard: FloatArray, share: FloatArray) -> FloatArray:
        return floats(-share * np.expm1(-np.exp(log_hazard)))

    def excess(x: FloatArray, effect: FloatArray, p: FloatArray, goal: FloatArray) -> FloatArray:
        return floats(np.log((events(x + effect, p) + events(x, 1 - p)) / goal))

    both, reach = np.log(-np.log1p(-probability)), np.abs(effect) + 1
    control = find_root(excess, both - reach, both + reach, effect, p, probability, atol=1e-10)
    log_odds = np.log(events(control + effect, p) / events(control, 1 - p))
    return np.where(probability == 1, logit(p) + effect, log_odds)

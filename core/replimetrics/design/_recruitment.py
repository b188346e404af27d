"""From the relative sample size c to people to recruit, and back."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import at_least, count, finite, pick, positive
from .._numerics.arrays import floats, quiet, within
from ..effects._measures import SCALES
from ..effects._precision import FISHER_Z_LOST
from ..typing import BoolArray, FloatArray
from . import _unit_variance as variances
from ._analysis import Analysis
from ._arms import Arms, round_up
from ._prior import PriorName, mean_effect_prior
from ._unit_variance import OUTCOME_OPTIONS, STANDARDISED, UNGROUPED_SCALES, UnitVariance

SizeUnit = Literal["participants", "pairs", "same_as_n_o"]

_RATIOS_OF_COUNTS = "log_odds_ratio", "log_risk_ratio"
_JUST_ABOVE_ONE = np.nextafter(1, 2)
_FEW_PEOPLE, _FEW_EVENTS, _FEW_FOR_SCORE_TEST = 20, 5, 1
_WIDE_MARGIN = 0.08
"""A squared distance over the unit variance at which 80% power takes about 100 people."""


class ReplicationSize(NamedTuple):
    """The result of :meth:`Recruitment.size`. What a design does not have is NaN."""

    n_r: FloatArray
    """The number to recruit."""
    n1_r: FloatArray
    """With two arms, the treated one; ``n1_r + n2_r`` is ``n_r``."""
    n2_r: FloatArray
    clusters_r: FloatArray
    """In all arms together."""
    events_r: FloatArray
    """For a hazard ratio, the events to observe."""
    n_r_per_group: FloatArray
    """``n_r`` over ``groups``, rounded up; NaN if the allocation is unequal."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Recruitment:
    """The result of :func:`recruitment`: ``size(c)`` gives people, and ``relative_size(n_r)`` c.

    A simple trial that analyses ``lost + c * equal_size`` has the standard error se_o/sqrt(c).
    A t-test or a score test needs another size for the power that c promises, and gets that.
    """

    unit: SizeUnit
    """What a size counts. ``same_as_n_o``: whatever ``n_o`` does, which may be events."""
    equal_size: FloatArray
    """The size that is as precise as the original, less ``lost``; NaN if nothing tells it."""
    lost: int
    """Observations that add no precision: 3 for a correlation."""
    design_effect: FloatArray
    """The factor by which clusters raise the variance."""
    size_ratio_o: FloatArray
    """``n_o`` over the size that ``se_o`` implies, if standardised or with ``sd``: near 1."""
    equal_events: FloatArray
    """For a hazard ratio, the events that make a simple trial as precise as the original."""
    has_t_test: BoolArray
    """Whether the size is for the t distribution on the study's degrees of freedom."""
    has_score_test: BoolArray
    """Whether it is for the score test of two risks against a margin."""
    _arms: Arms
    _analysis: Analysis
    _groups: FloatArray
    _rarest: FloatArray
    _copies_original: BoolArray

    @property
    def least(self) -> FloatArray:
        """The fewest recruits that have a relative size."""
        arms = self._arms
        for_t = np.ceil(arms.recruited(2 * arms.compared * arms.per_unit) * (1 - 1e-13))
        any_at_all = np.floor(arms.recruited(self.lost * self.design_effect)) + 1
        return np.where(self.has_t_test, np.maximum(for_t, any_at_all), any_at_all)

    @quiet
    def total(self, c: ArrayLike) -> FloatArray:
        """The number to recruit before it is rounded: the inverse of :meth:`relative_size`."""
        return self._arms.recruited(self._analysed(self._precision(at_least(c, 0))))

    @quiet
    def relative_size(self, n_r: ArrayLike) -> FloatArray:
        """The c of a replication that recruits ``n_r``; NaN if that is too few for any."""
        analysed = self._arms.analysed(positive(n_r))
        precision = positive((analysed / self.design_effect - self.lost) / self.equal_size)
        return self._analysis.relative_size(precision, self._arms.df(analysed))

    @quiet
    def size(self, c: ArrayLike) -> ReplicationSize:
        """Whole numbers that give at least the relative size ``c``: each arm is rounded up."""
        precision = self._precision(positive(c))
        n_r, n1, clusters = self._arms.whole(self._arms.recruited(self._analysed(precision)))
        scaled = round_up(precision * self.equal_size) + self.lost
        n_r = np.where(self._copies_original, scaled, n_r)
        n1 = np.where(self._copies_original & ~np.isnan(n1), np.ceil(n_r / 2), n1)
        events = round_up(precision * self.design_effect * self.equal_events)
        per_group = np.where(self._arms.share == 0.5, np.ceil(n_r / self._groups), np.nan)
        sizes = np.broadcast_arrays(n_r, n1, n_r - n1, clusters, events, per_group)
        return ReplicationSize(*(size.copy() for size in sizes))

    @quiet
    def fewest_events(self, c: ArrayLike) -> FloatArray:
        """Those expected in the arm that has fewer, or their absence if that is rarer; or NaN."""
        return self._precision(positive(c)) * self.design_effect * self._rarest

    @quiet
    def is_small(self, c: ArrayLike) -> BoolArray:
        """Whether the plan rests on a large-sample formula, with under 20 people or 5 events.

        The score test holds down to one expected event.
        """
        few = np.where(self.has_score_test, _FEW_FOR_SCORE_TEST, _FEW_EVENTS)
        has_few_people = (self.total(c) <= _FEW_PEOPLE - 1 + 1e-9) & ~self.has_t_test
        return has_few_people | (self.fewest_events(c) < few)

    def _analysed(self, precision: FloatArray) -> FloatArray:
        return (self.lost + precision * self.equal_size) * self.design_effect

    def _precision(self, c: FloatArray) -> FloatArray:
        """The ratio of variances at which the study's own test has the power of ``c``."""
        arms = self._arms
        df_at_0 = arms.df(self.lost * self.design_effect)
        df_per_c = self.equal_size * self.design_effect / arms.per_unit
        return self._analysis.precision(c, df_at_0, df_per_c, least_df=arms.compared)


@quiet
def recruitment(
    scale: str,
    estimate_o: ArrayLike = np.nan,
    se_o: ArrayLike = np.nan,
    *,
    n_o: ArrayLike | None = None,
    allocation_o: ArrayLike = 1,
    welch_df_o: ArrayLike | None = None,
    allocation: ArrayLike = 1,
    groups: ArrayLike = 1,
    design: str = "unknown",
    sd: ArrayLike | None = None,
    control_risk: ArrayLike | None = None,
    event_probability: ArrayLike | None = None,
    cluster_size: ArrayLike | None = None,
    icc: ArrayLike | None = None,
    dropout: ArrayLike = 0,
    null_value: ArrayLike = 0,
    design_prior: PriorName = "conditional",
    shrinkage: ArrayLike = 0,
    heterogeneity: ArrayLike = 0,
    z_r_min: ArrayLike | Callable[[FloatArray], FloatArray] = 1.96,
) -> Recruitment:
    """How many people a replication must recruit for a relative sample size c, and the reverse.

    The size follows from ``sd``, ``control_risk`` or ``event_probability`` if one is given. Else
    ``n_o`` is scaled, which copies the original's design, with its adjustment and its clustering.
    Else, on a standardised scale, it follows from ``se_o``.

    Parameters
    ----------
    scale : str
        One of :data:`SCALES`, or ``"z"`` for an original that has only a z-value.
    estimate_o, se_o : array_like
        The original's estimate and standard error, on that scale.
    n_o : array_like, optional
        The original's total size.
    allocation_o, allocation : array_like
        Group 1 (treated) over group 2, in the original and in the replication.
    welch_df_o : array_like, optional
        The degrees of freedom of the original's Welch test, which tell how its groups' variances
        differed. If the replication's allocation suits those less, it is made larger.
    groups : array_like
        The number of arms, if above 1. More than two are equal.
    design : {"unknown", "two_groups", "paired", "correlation"}
        The original's. If it compared two groups, each of more ``groups`` gets the size that
        one of two needs. Otherwise ``n_o`` is taken to be the total of as many groups.
    sd, control_risk, event_probability : array_like, optional
        The outcome: its standard deviation for a raw difference, the risk in group 2 for a ratio
        or a difference of risks or an odds ratio, and for a hazard ratio the share of those
        analysed who have an event.
    cluster_size, icc : array_like, optional
        The number recruited in each randomised cluster, and the intraclass correlation.
    dropout : array_like
        The share of recruits who are not analysed.
    null_value : array_like
        The effect that is tested against, on ``scale``.
    design_prior, shrinkage, heterogeneity
        As in :func:`power`. The variance of risks and hazards is that at the prior's mean.
    z_r_min : array_like or callable
        The z-value that the replication must reach, or a function that gives it for c, as from
        :func:`threshold`. What a t-test or a score test costs depends a little on it.

    References
    ----------
    Micheloud, Balabdaoui and Held (2023), section 4; Schoenfeld (1983); Donner, Birkett and Buck
    (1981); Farrington and Manning (1990).

    Examples
    --------
    >>> recruitment("fisher_z", n_o=40).size(c=2).n_r.item()
    77.0
    >>> trial = recruitment("log_hazard_ratio", -0.22, 0.08, event_probability=0.2, dropout=0.1)
    >>> size = trial.size(c=1.5)
    >>> size.events_r.item(), size.n_r.item()
    (938.0, 5210.0)
    >>> trial.relative_size(5210).round(2).item()
    1.5
    """
    pick("scale", scale, dict.fromkeys((*SCALES, "z")))
    pick("design", design, dict.fromkeys(("unknown", "two_groups", "paired", "correlation")))
    outcome = _outcome(scale, sd, control_risk, event_probability)
    if (cluster_size is None) != (icc is None):
        raise ValueError("cluster_size and icc go together")
    y, se, null = finite(estimate_o), positive(se_o), finite(null_value)
    p, p_o, groups = _share(allocation), _share(allocation_o), count(groups, 1)
    paired, clustered = design == "paired" or scale == "smd_paired", cluster_size is not None
    is_ungrouped = paired or (scale in UNGROUPED_SCALES and design != "two_groups")
    shaped = (p != 0.5) | (clustered or (outcome is not None and not paired))
    if is_ungrouped and (shaped & ~np.isnan(p)).any():
        raise ValueError(f"{scale} compares no groups, so it has no allocation and no clusters")

    prior = within(shrinkage, 0, 1, closed=True), at_least(heterogeneity, 0)
    drift = mean_effect_prior(design_prior, (y - null) / se, *prior).mean
    is_as_found = design_prior != "empirical_bayes" and floats(shrinkage) == 0
    expected = np.where(is_as_found, y, null + drift * se)
    lost = FISHER_Z_LOST if scale == "fisher_z" else 0
    informative_o = positive(floats(np.nan if n_o is None else n_o) - lost)
    # A correlation's variance does not depend on how the original was split.
    v_o = variances.of_means(scale, y, floats(0.5) if lost else p_o, paired=paired)
    v_o = v_o if sd is None else v_o * np.square(positive(sd))
    # A t-test of clusters pays for its estimated standard deviation by its degrees of freedom.
    v = UnitVariance.of(variances.of_means(scale, floats(0) if clustered else y, p, paired=paired))
    per_event = UnitVariance.of(floats(np.nan))
    if scale == "log_hazard_ratio":
        per_event = variances.of_hazards(expected, null, p, outcome)
        v = UnitVariance.of(per_event.expected / (1 if outcome is None else outcome))
    elif control_risk is not None and outcome is not None:
        v = variances.of_risks(scale, expected, null, p, outcome)
    elif outcome is not None:
        v = UnitVariance.of(v.expected * np.square(outcome))

    scales_n_o = n_o is not None and outcome is None
    growth = v.expected / v_o
    if scales_n_o and scale == "log_hazard_ratio":
        by_arms = v.expected / variances.of_hazards(y, null, p_o).expected
        growth = np.where(np.isnan(by_arms), p_o * (1 - p_o) / (p * (1 - p)), by_arms)
    elif scales_n_o and scale in _RATIOS_OF_COUNTS:
        by_risks = _growth(scale, y, expected, p_o, p, informative_o * se**2)
        growth = np.where(np.isnan(by_risks), growth, by_risks)
    if welch_df_o is not None:
        sizes_o = (share * (informative_o + lost) for share in (p_o, 1 - p_o))
        by_welch = variances.welch_size(positive(welch_df_o), p, *sizes_o)
        growth = np.fmax(growth, (by_welch / (informative_o + lost)).round(12))
    is_known = outcome is not None or scale in STANDARDISED
    equal_size = informative_o * growth if scales_n_o else v.expected / se**2
    equal_events = per_event.expected / se**2

    has_two = shaped | (scale == "smd" or scale in _RATIOS_OF_COUNTS)
    arms = np.where(groups > 1, groups, np.where(has_two, 2, 1))
    compares_two = has_two | (design == "two_groups" or scale == "log_hazard_ratio")
    # A standardised effect's own term in its variance pays for its t-test, but not near no effect.
    has_wide_margin = (null * (y - null) < 0) & (
        np.square(expected - null) / v.expected > _WIDE_MARGIN
    )
    is_t = (has_wide_margin & scale.startswith("smd")) | (sd is not None or clustered)
    is_scored = (null != 0) & (control_risk is not None and scale != "log_odds_ratio")
    f = within(dropout, 0, 1, closed=True)
    m = count(np.nan if cluster_size is None else cluster_size, 2)
    rho = within(np.nan if icc is None else icc, 0, _JUST_ABOVE_ONE, closed=True)
    is_valid = np.isfinite(p + f + groups) & ((p == 0.5) | (groups <= 2))
    compared = np.where(compares_two, np.minimum(arms, 2), arms)
    return Recruitment(
        unit=_unit(scale, scales_n_o, paired),
        equal_size=np.where(is_valid & (scales_n_o or is_known), equal_size, np.nan),
        lost=lost,
        design_effect=floats(1 if icc is None else 1 + (m - 1) * (1 - f) * rho),
        size_ratio_o=np.where(
            scale in STANDARDISED or sd is not None, informative_o * se**2 / v_o, np.nan
        ),
        equal_events=np.where(is_valid, equal_events, np.nan),
        has_t_test=is_t,
        has_score_test=is_scored,
        _arms=Arms(
            count=arms,
            compared=compared,
            share=p,
            cluster_size=m,
            dropout=f,
            fewest=floats(1 + is_t),
        ),
        _analysis=Analysis(
            is_t=is_t,
            se_ratio=np.nan_to_num(np.sqrt(v.tested / v.expected), nan=1),
            drift=np.nan_to_num(np.abs(drift)),
            z_r_min=z_r_min if callable(z_r_min) else lambda _: floats(z_r_min),
        ),
        _groups=groups,
        _rarest=np.fmin(equal_size * v.rarest, equal_events * per_event.rarest),
        _copies_original=scales_n_o
        & (growth == 1)
        & ~(shaped | is_t)
        & (f == 0)
        & (compared == arms),
    )


def _growth(
    scale: str, y: FloatArray, expected: FloatArray, p_o: FloatArray, p: FloatArray, v_o: FloatArray
) -> FloatArray:
    """A ratio's unit variance over the original's, at the worst control risk that fits that."""
    ratios = (
        variances.of_risks(scale, expected, floats(0), p, risk).expected
        / variances.of_risks(scale, y, floats(0), p_o, risk).expected
        for risk in variances.implied_control_risks(scale, y, p_o, v_o)
    )
    return reduce(np.fmax, ratios)


def _outcome(
    scale: str,
    sd: ArrayLike | None,
    control_risk: ArrayLike | None,
    event_probability: ArrayLike | None,
) -> FloatArray | None:
    """The one of these that describes the scale's outcome, if it was given."""
    options = {
        "sd": (sd, np.inf),
        "control_risk": (control_risk, 1),
        "event_probability": (event_probability, _JUST_ABOVE_ONE),
    }
    given = {name: within(x, 0, above) for name, (x, above) in options.items() if x is not None}
    is_of_risks = scale == "raw" and sd is None
    if foreign := given.keys() - {"control_risk" if is_of_risks else OUTCOME_OPTIONS.get(scale)}:
        raise ValueError(f"{scale} does not use {', '.join(sorted(foreign))}")
    return next(iter(given.values()), None)


def _share(allocation: ArrayLike) -> FloatArray:
    return positive(allocation) / (1 + positive(allocation))


def _unit(scale: str, scales_n_o: bool, paired: bool) -> SizeUnit:
    if paired:
        return "pairs"
    is_open = scales_n_o and scale in ("raw", "z", "log_hazard_ratio")
    return "same_as_n_o" if is_open else "participants"

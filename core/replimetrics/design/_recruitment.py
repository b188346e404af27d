"""From the relative sample size c to people to recruit, and back."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import at_least, count, finite, pick, positive
from .._numerics.arrays import floats, quiet, within
from ..effects._measures import SCALES
from ..effects._precision import FISHER_Z_LOST
from ..typing import BoolArray, FloatArray
from ._unit_variance import OUTCOME_OPTIONS, STANDARDISED, UNGROUPED_SCALES, unit_variance

SizeUnit = Literal["participants", "pairs", "same_as_n_o"]

_TWO_ARMS = "smd", "log_odds_ratio", "log_risk_ratio"
_JUST_ABOVE_ONE = np.nextafter(1, 2)


class ReplicationSize(NamedTuple):
    """The result of :meth:`Recruitment.size`. What a design does not have is NaN."""

    n_r: FloatArray
    """The number to recruit."""
    n1_r: FloatArray
    """With two arms, the treated one; ``n1_r + n2_r`` is ``n_r``."""
    n2_r: FloatArray
    clusters_r: FloatArray
    """In both arms together."""
    events_r: FloatArray
    """For a hazard ratio, the events to observe (Schoenfeld 1983)."""
    n_r_per_group: FloatArray
    """``n_r`` over ``groups``, rounded up; NaN if the allocation is unequal."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Recruitment:
    """The result of :func:`recruitment`: ``size(c)`` gives people, and ``relative_size(n_r)`` c.

    A simple trial that analyses ``lost + c * equal_size`` has the standard error se_o/sqrt(c).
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
    """``n_o`` over the size that ``se_o`` implies, on a standardised scale: it should be near 1."""
    equal_events: FloatArray
    """For a hazard ratio, the events that make a simple trial as precise as the original."""
    _share: FloatArray
    _arms: FloatArray
    _groups: FloatArray
    _cluster_size: FloatArray
    _dropout: FloatArray
    _copies_original: BoolArray

    @quiet
    def total(self, c: ArrayLike) -> FloatArray:
        """The number to recruit before it is rounded: the inverse of :meth:`relative_size`."""
        return self._needed(at_least(c, 0)) + 2 * np.nan_to_num(self._cluster_size)

    @quiet
    def relative_size(self, n_r: ArrayLike) -> FloatArray:
        """The c of a replication that recruits ``n_r``; NaN if that is too few for any."""
        informative = positive(n_r) - 2 * np.nan_to_num(self._cluster_size)
        analysed = informative * (1 - self._dropout) / self.design_effect
        return positive((analysed - self.lost) / self.equal_size)

    @quiet
    def size(self, c: ArrayLike) -> ReplicationSize:
        """Whole numbers that give at least the relative size ``c``: each arm is rounded up."""
        needed, m, two_arms = self._needed(positive(c)), self._cluster_size, self._arms == 2
        parts = self._share * needed, (1 - self._share) * needed
        # Each arm gets a spare cluster, as a test of cluster means has few degrees of freedom.
        clusters = [_round_up(part / m) + 1 for part in parts]
        n1, n2 = (
            np.where(np.isnan(m), _round_up(part), k * m)
            for part, k in zip(parts, clusters, strict=True)
        )
        n_r = np.where(two_arms, n1 + n2, self._arms * _round_up(needed / self._arms))
        scaled = _round_up(positive(c) * self.equal_size) + self.lost
        n_r = np.where(self._copies_original, scaled, n_r)
        n1 = np.where(two_arms, np.where(self._copies_original, np.ceil(n_r / 2), n1), np.nan)
        events = _round_up(positive(c) * self.design_effect * self.equal_events)
        per_group = np.where(self._share == 0.5, np.ceil(n_r / self._groups), np.nan)
        sizes = np.broadcast_arrays(n_r, n1, n_r - n1, np.add(*clusters), events, per_group)
        return ReplicationSize(*(size.copy() for size in sizes))

    def _needed(self, c: FloatArray) -> FloatArray:
        analysed = (self.lost + c * self.equal_size) * self.design_effect
        return analysed / (1 - self._dropout)


@quiet
def recruitment(
    scale: str,
    estimate_o: ArrayLike = np.nan,
    se_o: ArrayLike = np.nan,
    *,
    n_o: ArrayLike | None = None,
    allocation_o: ArrayLike = 1,
    allocation: ArrayLike = 1,
    groups: ArrayLike = 1,
    sd: ArrayLike | None = None,
    control_risk: ArrayLike | None = None,
    event_probability: ArrayLike | None = None,
    cluster_size: ArrayLike | None = None,
    icc: ArrayLike | None = None,
    dropout: ArrayLike = 0,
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
    groups : array_like
        The number of equal arms, if above 1. More than two need ``n_o``, and go only with
        ``dropout``.
    sd, control_risk, event_probability : array_like, optional
        The outcome: its standard deviation for a raw difference, the risk in group 2 for an odds
        or risk ratio, and for a hazard ratio the share of those analysed who have an event.
    cluster_size, icc : array_like, optional
        The number recruited in each randomised cluster, and the intraclass correlation.
    dropout : array_like
        The share of recruits who are not analysed.

    Notes
    -----
    With unequal allocation the events are too few if the hazard is lower in the smaller arm.

    References
    ----------
    Micheloud, Balabdaoui and Held (2023), section 4; Schoenfeld (1983); Donner, Birkett and Buck
    (1981).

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
    outcome = _outcome(scale, sd, control_risk, event_probability)
    if (cluster_size is None) != (icc is None):
        raise ValueError("cluster_size and icc go together")
    effect, variance_o = finite(estimate_o), np.square(positive(se_o))
    p, p_o, groups = _share(allocation), _share(allocation_o), count(groups, 1)
    shaped = (p != 0.5) | (outcome is not None or cluster_size is not None)
    if scale in UNGROUPED_SCALES and (shaped & ~np.isnan(p)).any():
        raise ValueError(f"{scale} compares no groups, so it has no allocation and no clusters")

    f = within(dropout, 0, 1, closed=True)
    m = count(np.nan if cluster_size is None else cluster_size, 2)
    rho = within(np.nan if icc is None else icc, 0, _JUST_ABOVE_ONE, closed=True)
    lost = FISHER_Z_LOST if scale == "fisher_z" else 0
    v, v_o = unit_variance(scale, effect, p, outcome), unit_variance(scale, effect, p_o)
    scaled_n = n_o if outcome is None else None
    scales_n_o = scaled_n is not None
    informative_o = positive(floats(np.nan if scaled_n is None else scaled_n) - lost)
    if scales_n_o:
        equal_size = informative_o * (v / v_o)
    else:
        is_known = (outcome is not None or scale in STANDARDISED) & (groups <= 2)
        equal_size = np.where(is_known, v / variance_o, np.nan)
    is_valid = np.isfinite(p + f + groups) & ~(shaped & (groups > 2))
    events = 1 / (p * (1 - p) * variance_o)
    return Recruitment(
        unit=_unit(scale, scales_n_o),
        equal_size=np.where(is_valid, equal_size, np.nan),
        lost=lost,
        design_effect=floats(1 if icc is None else 1 + (m - 1) * (1 - f) * rho),
        size_ratio_o=np.where(scale in STANDARDISED, informative_o * variance_o / v_o, np.nan),
        equal_events=np.where(is_valid & (scale == "log_hazard_ratio"), events, np.nan),
        _share=p,
        _arms=np.where(groups > 1, groups, np.where(shaped | (scale in _TWO_ARMS), 2, 1)),
        _groups=groups,
        _cluster_size=m,
        _dropout=f,
        _copies_original=scales_n_o & (v == v_o) & ~shaped & (f == 0),
    )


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
    if foreign := given.keys() - {OUTCOME_OPTIONS.get(scale)}:
        raise ValueError(f"{scale} does not use {', '.join(sorted(foreign))}")
    return next(iter(given.values()), None)


def _share(allocation: ArrayLike) -> FloatArray:
    return positive(allocation) / (1 + positive(allocation))


def _unit(scale: str, scales_n_o: bool) -> SizeUnit:
    if scales_n_o and scale in ("raw", "z", "log_hazard_ratio"):
        return "same_as_n_o"
    return "pairs" if scale == "smd_paired" else "participants"


def _round_up(n: FloatArray) -> FloatArray:
    """The tolerance keeps a c of 2 plus a rounding error from costing one more participant."""
    return np.maximum(np.ceil(n * (1 - 1e-13)), 1)

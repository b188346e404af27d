"""How credible an original is on its own, and which sceptic it would fail to convince."""

from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import count, finite, jointly, positive
from .._numerics.arrays import quiet, sign
from .._numerics.normal import tail, upper_quantile
from ..criteria._sceptical import GOLDEN_RATIO
from ..typing import FloatArray
from ._inputs import one_sided_level


class Credibility(NamedTuple):
    """The result of :func:`credibility`. Its p-values have the sides of ``alternative``."""

    p_o: FloatArray
    intrinsic_held_p: FloatArray
    """The p-value for intrinsic credibility of Held (2019), to be compared with alpha."""
    intrinsic_held_threshold: FloatArray
    """The largest ``p_o`` that is credible in that sense."""
    intrinsic_matthews_p: FloatArray
    """The same in the sense of Matthews (2018)."""
    intrinsic_matthews_threshold: FloatArray
    p_replicate: FloatArray
    """The chance that the replication has the original's sign (Killeen 2005)."""
    sceptical_g: FloatArray
    """The sufficiently sceptical prior's variance over the original's; NaN if not significant."""
    sceptical_variance: FloatArray
    sceptical_limit: FloatArray
    """The prior's interval is plus and minus this."""
    box_z: FloatArray
    """The replication's conflict with that prior, positive in the original's direction."""
    box_p: FloatArray
    bound_necessary: FloatArray
    """The harmonic mean test cannot succeed if one study's p-value is above this."""
    bound_sufficient: FloatArray
    """It does succeed if none is above this."""


@quiet
def credibility(
    estimate_o: ArrayLike,
    se_o: ArrayLike,
    estimate_r: ArrayLike | None = None,
    se_r: ArrayLike | None = None,
    *,
    alpha: ArrayLike | None = None,
    alternative: Literal["one_sided", "two_sided"] = "one_sided",
    n_studies: ArrayLike = 2,
) -> Credibility:
    """The analysis of credibility of an original study.

    Parameters
    ----------
    estimate_o, se_o : array_like
        The original's estimate and standard error.
    estimate_r, se_r : array_like, optional
        The replication's. Without ``se_r`` it is planned to be as precise as the original.
    alpha : array_like
        0.025 by default, or 0.05 if two-sided.
    alternative : {"one_sided", "two_sided"}
    n_studies : array_like
        The number of studies in the harmonic mean test, for its bounds at level alpha squared.

    Returns
    -------
    Credibility
        The sufficiently sceptical prior N(0, g se_o**2), which puts the posterior's limit at 0,
        has ``g = 1 / (z_o**2 / z_alpha**2 - 1)`` (Matthews 2018; Held 2019, 2020).

    References
    ----------
    Matthews (2018); Held (2019, 2020); Killeen (2005).

    Examples
    --------
    >>> credibility(0.42, 0.15, alternative="two_sided").intrinsic_held_threshold.round(4).item()
    0.0056
    """
    if estimate_r is not None and se_r is None:
        raise ValueError("estimate_r needs se_r")
    a, sides = one_sided_level(alpha, alternative)
    y_o, se_o, se_r, a, n = jointly(
        finite(estimate_o),
        positive(se_o),
        positive(se_o if se_r is None else se_r),
        a,
        count(n_studies, 2),
    )
    y_r = sign(y_o) * finite(np.nan if estimate_r is None else estimate_r)
    z_o, z_a = np.abs(y_o) / se_o, upper_quantile(a)

    g = np.where(z_o > z_a, np.square(z_a) / ((z_o - z_a) * (z_o + z_a)), np.nan)
    prior_sd = np.sqrt(g) * se_o
    box_z = y_r / np.hypot(se_r, prior_sd)
    # Once a**2 exceeds the chance that n signs agree, agreeing signs are enough.
    z_harmonic = upper_quantile(np.minimum(np.exp2(n - 1) * np.square(a), 0.5))
    return Credibility(
        p_o=sides * tail(z_o),
        intrinsic_held_p=sides * tail(z_o / np.sqrt(2)),
        intrinsic_held_threshold=sides * tail(z_a * np.sqrt(2)),
        intrinsic_matthews_p=sides * tail(z_o / np.sqrt(GOLDEN_RATIO)),
        intrinsic_matthews_threshold=sides * tail(z_a * np.sqrt(GOLDEN_RATIO)),
        p_replicate=tail(-np.abs(y_o) / np.hypot(se_o, se_r)),
        sceptical_g=g,
        sceptical_variance=np.square(prior_sd),
        sceptical_limit=z_a * prior_sd,
        box_z=box_z,
        box_p=tail(box_z) if sides == 1 else 2 * tail(np.abs(box_z)),
        bound_necessary=sides * tail(z_harmonic / n),
        bound_sufficient=sides * tail(z_harmonic / np.sqrt(n)),
    )

"""How far the sites' true effects differ, and how many of them matter."""

from typing import NamedTuple

import numpy as np
from scipy.special import chdtri, gammaincinv, ndtr, stdtrit

from .._numerics.arrays import floats
from .._numerics.chi_square import chi_square_tails
from .._numerics.pooling import residual_weight
from .._numerics.roots import find_root
from ..typing import FloatArray
from ._reml import in_own_units, residuals
from ._replications import PooledReplications


class TrueEffects(NamedTuple):
    """What the replications say of their true effects. Limits are at level 1 - 2 alpha.

    All is NaN for one replication, and so is what needs an option that was not given.
    """

    tau_lower: FloatArray
    """The Q-profile limits of tau (Viechtbauer 2007). Both can be 0."""
    tau_upper: FloatArray
    new_site_lower: FloatArray
    """The limits of a new site's true effect (Higgins, Thompson and Spiegelhalter 2009)."""
    new_site_upper: FloatArray
    share_beyond: FloatArray
    """The share of true effects beyond ``threshold`` (Mathur and VanderWeele 2019)."""
    share_beyond_lower: FloatArray
    """Its extremes over the limits of the mean and those of tau: a cautious interval."""
    share_beyond_upper: FloatArray
    q_ncp: FloatArray
    """The noncentrality of Cochran's q if tau is ``tau_margin`` (Hedges and Schauer 2019)."""
    q_difference_p: FloatArray
    """Small if the effects differ by more than that margin."""
    q_equivalence_p: FloatArray
    """Small if they agree within it."""


def true_effects(
    estimate: FloatArray,
    se: FloatArray,
    pooled: PooledReplications,
    alpha: FloatArray,
    sign: FloatArray,
    threshold: FloatArray,
    tau_margin: FloatArray,
) -> TrueEffects:
    """``threshold`` is in the direction of ``sign``."""
    df, mean = estimate.shape[-1] - 1, pooled.random_estimate
    if df == 0:
        return TrueEffects(*(np.nan * mean for _ in TrueEffects._fields))
    y, v, unit = in_own_units(estimate, se)
    tau_lower, tau_upper = (
        unit * np.sqrt(_profile(y, v, q))
        for q in (chdtri(df, alpha), 2 * gammaincinv(df / 2, alpha))
    )
    new_site = -stdtrit(df - 1, alpha) * np.hypot(pooled.tau, pooled.random_se)

    lead, reach = sign * mean - threshold, -stdtrit(df, alpha) * pooled.random_se
    taus = np.stack(np.broadcast_arrays(tau_lower, pooled.tau, tau_upper), axis=-1)
    ncp = np.square(tau_margin / unit) * residual_weight(1 / v)
    below, above = chi_square_tails(pooled.q, df, ncp)
    return TrueEffects(
        tau_lower=tau_lower,
        tau_upper=tau_upper,
        new_site_lower=mean - new_site,
        new_site_upper=mean + new_site,
        share_beyond=_share(lead, pooled.tau),
        share_beyond_lower=_share((lead - reach)[..., None], taus).min(axis=-1),
        share_beyond_upper=_share((lead + reach)[..., None], taus).max(axis=-1),
        q_ncp=ncp,
        q_difference_p=above,
        q_equivalence_p=below,
    )


def _share(lead: FloatArray, tau: FloatArray) -> FloatArray:
    """The share of a normal distribution beyond a point that its mean exceeds by ``lead``."""
    return np.where((lead == 0) & (tau == 0), 0.0, ndtr(lead / tau))


def _profile(y: FloatArray, v: FloatArray, q: FloatArray) -> FloatArray:
    """The tau**2 at which Cochran's statistic has fallen to ``q``; 0 if it starts below."""
    *shape, k = y.shape
    rows = np.arange(y.size // k).reshape(shape)
    y, v = y.reshape(-1, k), v.reshape(-1, k)

    def cochran(tau2: FloatArray, row: FloatArray) -> FloatArray:
        at = np.asarray(row, dtype=int)
        w = 1 / (v[at] + tau2[..., None])
        return floats((w * residuals(y[at], w) ** 2).sum(axis=-1))

    # With weights below 1 / tau**2, the statistic is below k var(y) / tau**2.
    beyond = 2 * k * y.var(axis=-1)[rows] / q
    root = find_root(lambda tau2, row, q: q / cochran(tau2, row) - 1, 0, beyond, rows, q)
    return np.where(cochran(np.zeros(shape), floats(rows)) <= q, 0.0, root)

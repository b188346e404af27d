"""What the replications say together, how much they differ, and whether the original fits in."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtrc

from .._arguments import finite, positive
from .._numerics.arrays import floats, quiet
from .._numerics.pooling import pool, residual_weight
from ..correspondence._measures import difference_p
from ..typing import FloatArray
from ._reml import in_own_units, reml_tau2, residuals
from ._studies import read_studies


class PooledReplications(NamedTuple):
    """The result of :func:`pool_replications`. With one replication the last three are NaN."""

    fixed_estimate: FloatArray
    fixed_se: FloatArray
    random_estimate: FloatArray
    random_se: FloatArray
    tau: FloatArray
    """The standard deviation of the true effects."""
    q: FloatArray
    """Cochran's statistic, with one degree of freedom fewer than there are replications."""
    q_p: FloatArray
    i2: FloatArray
    """The share of tau**2 in the variance of a typical study."""
    i2_q: FloatArray
    """That share as estimated from q (Higgins and Thompson 2002)."""


@quiet
def pool_replications(estimate_r: ArrayLike, se_r: ArrayLike) -> PooledReplications:
    """Fixed-effect and random-effects meta-analysis of the replications.

    Parameters
    ----------
    estimate_r, se_r : array_like
        The replications' estimates and standard errors, along the last axis.

    Returns
    -------
    PooledReplications
        The means with weights ``1 / (se_r**2 + tau**2)``, where tau is 0 (fixed) or at the
        global maximum of the restricted likelihood (random). No Knapp-Hartung adjustment.

    References
    ----------
    Higgins and Thompson (2002); Mathur and VanderWeele (2020).

    Examples
    --------
    >>> pooled = pool_replications([1, 3, 5], [1, 1, 1])
    >>> pooled.random_estimate.round(3).item(), (pooled.tau**2).round(3).item()
    (3.0, 3.0)
    """
    estimate, se = read_studies(estimate_r, se_r)
    fixed, df = pool(estimate, se), estimate.shape[-1] - 1
    if df == 0:
        zero, none = 0 * fixed.se, np.nan * fixed.se
        return PooledReplications(*fixed, *fixed, zero, zero, none, none, none)

    y, v, unit = in_own_units(estimate, se)
    tau2, typical_v = reml_tau2(y, v), df / residual_weight(1 / v)
    tau = np.sqrt(tau2) * unit
    q = floats((residuals(y, 1 / v) ** 2 / v).sum(axis=-1))
    return PooledReplications(
        *fixed,
        *pool(estimate, np.hypot(se, tau[..., None])),
        tau=tau,
        q=q,
        q_p=floats(chdtrc(df, q)),
        i2=tau2 / (tau2 + typical_v),
        i2_q=np.maximum(1 - df / q, 0),
    )


def knapp_hartung_se(
    estimate: FloatArray, se: FloatArray, pooled: PooledReplications
) -> FloatArray:
    """The random-effects mean's standard error from the spread of two or more replications.

    It is never below the usual one (Knapp and Hartung 2003, their ad hoc modification).
    """
    y, v, unit = in_own_units(estimate, se)
    w = 1 / (v + np.square(pooled.tau / unit)[..., None])
    spread = (w * residuals(y, w) ** 2).sum(axis=-1) / (y.shape[-1] - 1)
    return floats(pooled.random_se * np.sqrt(np.maximum(spread, 1)))


@quiet
def p_orig(estimate_o: ArrayLike, se_o: ArrayLike, replications: PooledReplications) -> FloatArray:
    """Could the original have come from the distribution of the replications' effects?

    Parameters
    ----------
    estimate_o, se_o : array_like
        The original's estimate and standard error.
    replications : PooledReplications
        From :func:`pool_replications`.

    Returns
    -------
    ndarray
        The two-sided p-value of the original's distance from the random-effects mean, with
        variance ``tau**2 + se_o**2 + random_se**2`` (Mathur and VanderWeele 2020). A small
        value says that the original is *inconsistent* with the replications.

    References
    ----------
    Mathur and VanderWeele (2020).

    Examples
    --------
    >>> p_orig(0.9, 0.2, pool_replications([0.1, 0.2, 0.3], 0.1)).round(4).item()
    0.0008
    """
    sd = np.hypot(np.hypot(replications.tau, replications.random_se), positive(se_o))
    return difference_p(finite(estimate_o) - replications.random_estimate, sd)

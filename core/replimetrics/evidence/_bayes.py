"""Bayes factors of a replication. The null or the sceptic is on top: small supports the effect."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import finite, jointly, positive
from .._numerics.arrays import floats, quiet, sign
from .._numerics.normal import log_tail
from .._numerics.roots import find_root
from ..typing import FloatArray


class BayesFactors(NamedTuple):
    """The result of :func:`bayes_factors`, in natural logarithms, which cannot overflow."""

    log_bf_replication: FloatArray
    """No effect, against the original's posterior."""
    log_bf_sceptical: FloatArray
    """The strongest level at which the replication succeeds; NaN if it does at none."""
    sceptical_g: FloatArray
    """The variance of that level's sceptical prior, relative to the original's."""
    log_bf_min_o: FloatArray
    """The original's minimum Bayes factor, below which the sceptical one cannot go."""


@quiet
def bayes_factors(
    z_o: ArrayLike, z_r: ArrayLike, c: ArrayLike, *, truncate: ArrayLike = False
) -> BayesFactors:
    """How strongly a replication favours the original's finding over no effect, and a sceptic.

    Parameters
    ----------
    z_o, z_r : array_like
        The studies' z-values, with their own signs.
    c : array_like
        Variance ratio ``se_o**2 / se_r**2``.
    truncate : bool or array_like of bool
        Confine the advocate's prior to the original's direction. Without this, a strong
        replication in the opposite direction can succeed.

    Returns
    -------
    BayesFactors
        The replication Bayes factor (Verhagen and Wagenmakers 2014) and the sceptical one (Pawel
        and Held 2022). A sceptic has the prior N(0, g se_o**2). B_o(g) compares no effect with
        that prior, given the original; B_r(g) compares the sceptic with the advocate, given
        the replication. The first is B_r(0). The second is B_o at the largest g, up to B_o's
        minimum, with B_r(g) <= B_o(g).

    References
    ----------
    Verhagen and Wagenmakers (2014); Pawel and Held (2022).

    Examples
    --------
    >>> factors = bayes_factors(3, 2.5, c=1)
    >>> np.exp([factors.log_bf_replication, factors.log_bf_sceptical]).round(3)
    array([0.066, 0.191])
    """
    z_o, z_r, c = jointly(finite(z_o), finite(z_r), positive(c))
    z_o, z_r = np.abs(z_o), sign(z_o) * z_r
    advocate = _log_density(z_r - z_o * np.sqrt(c), 1 + c)
    if np.any(
        truncate
    ):  # by the mass in the original's direction, after the replication and before
        mass = log_tail(-(z_o + z_r * np.sqrt(c)) / np.sqrt(1 + c)) - log_tail(-z_o)
        advocate = advocate + np.where(truncate, mass, 0)

    g_max = np.maximum(np.square(z_o) - 1, 0)
    studies = z_o, z_r, c, advocate
    # The two factors cross at most once on the way to an end at which B_r is the larger.
    crossing = find_root(_log_ratio, 0, g_max, *studies)
    g = np.where(_log_ratio(g_max, *studies) <= 0, g_max, crossing)
    return BayesFactors(
        log_bf_replication=_log_density(z_r, floats(1)) - advocate,
        log_bf_sceptical=log_bf_null(z_o, np.sqrt(g)),
        sceptical_g=g,
        log_bf_min_o=log_bf_null(z_o, np.sqrt(g_max)),
    )


def log_bf_null(z: FloatArray, prior_sd: FloatArray) -> FloatArray:
    """ln N(z; 0, 1) / N(z; 0, 1 + prior_sd**2), with ``prior_sd`` in standard errors."""
    marginal_sd = np.hypot(1, prior_sd)
    return floats(np.log(marginal_sd) - np.square(z * (prior_sd / marginal_sd)) / 2)


def _log_ratio(
    g: FloatArray, z_o: FloatArray, z_r: FloatArray, c: FloatArray, advocate: FloatArray
) -> FloatArray:
    """ln B_r(g) - ln B_o(g)."""
    return _log_density(z_r, 1 + c * g) - advocate - log_bf_null(z_o, np.sqrt(g))


def _log_density(x: FloatArray, variance: FloatArray) -> FloatArray:
    """ln N(x; 0, variance), but for the constant, which cancels in every ratio."""
    return floats(-(np.log(variance) + np.square(x) / variance) / 2)

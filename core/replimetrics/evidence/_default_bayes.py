"""Bayes factors with a Cauchy prior on the effect, for a replication, a pool and a difference."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import erfcx, logsumexp, wofz

from .._arguments import checked_pair, jointly, positive
from .._numerics.arrays import blockwise, floats, quiet, sign
from .._numerics.normal import log_tail
from .._numerics.pooling import pool
from ..typing import FloatArray

DEFAULT_PRIOR_SCALES = {
    "smd": 2**-0.5,
    "smd_paired": 2**-0.5,
    "fisher_z": 8**-0.5,
    "log_odds_ratio": float(np.pi / np.sqrt(6)),
}
"""The customary Cauchy scale of a standardised mean difference, and its equivalents."""

_STEP = 0.1  # in ln u; the trapezoid rule is then exact to 3e-13
_LAST = 3.0  # the normal density is gone by u = exp(3)


class DefaultBayesFactors(NamedTuple):
    """The result of :func:`default_bayes_factors`, in natural logarithms."""

    log_bf_default: FloatArray
    """No effect against the prior, in the replication: small says that it shows an effect."""
    log_bf_meta_analysis: FloatArray
    """The same at the fixed-effect estimate of both studies."""
    log_bf_equality: FloatArray
    """A difference between the studies against none: small says that the effects are equal."""


@quiet
def default_bayes_factors(
    estimate_o: ArrayLike,
    se_o: ArrayLike,
    estimate_r: ArrayLike,
    se_r: ArrayLike,
    *,
    prior_scale: ArrayLike = DEFAULT_PRIOR_SCALES["smd"],
    truncate: ArrayLike = False,
) -> DefaultBayesFactors:
    """The default, the meta-analytic and the equality Bayes factor. The doubter is on top of each.

    Parameters
    ----------
    estimate_o, se_o, estimate_r, se_r : array_like
        The studies' estimates and standard errors. Their likelihoods are taken as normal.
    prior_scale : array_like
        The scale of the Cauchy prior, in the estimates' units: see :data:`DEFAULT_PRIOR_SCALES`.
    truncate : bool or array_like of bool
        Confine the prior of the default factor, and of no other, to the original's direction.

    References
    ----------
    Verhagen and Wagenmakers (2014); Rouder et al. (2009); Anderson and Kelley (2022), Table 1.

    Examples
    --------
    >>> np.exp(default_bayes_factors(0.6, 0.2, 0.3, 0.1)).round(3)
    array([0.117, 0.004, 0.506])
    """
    y_o, s_o, y_r, s_r, scale = jointly(
        *checked_pair(estimate_o, se_o, estimate_r, se_r), positive(prior_scale)
    )
    pooled = pool(np.stack([y_o, y_r], axis=-1), np.stack([s_o, s_r], axis=-1))
    se_difference = np.hypot(s_o, s_r)
    default = _log_bf_cauchy(y_r / s_r, scale / s_r)
    if np.any(truncate):
        half = blockwise(_log_bf_half_cauchy, floats(sign(y_o) * y_r / s_r), floats(scale / s_r))
        default = np.where(truncate, half, default)
    return DefaultBayesFactors(
        log_bf_default=default,
        log_bf_meta_analysis=_log_bf_cauchy(pooled.estimate / pooled.se, scale / pooled.se),
        log_bf_equality=-_log_bf_cauchy((y_o - y_r) / se_difference, scale / se_difference),
    )


def _log_bf_cauchy(z: FloatArray, gamma: FloatArray) -> FloatArray:
    """A normal convolved with a Cauchy of scale ``gamma`` is the Voigt profile."""
    return floats(-np.square(z) / 2 - np.log(wofz((z + 1j * gamma) / np.sqrt(2)).real))


def _log_bf_half_cauchy(z: FloatArray, gamma: FloatArray) -> FloatArray:
    """The Cauchy prior is a normal one with sd ``gamma / u``, where u is half-normal.

    Given u the factor has a closed form, and the integral over ln u is summed in logarithms.
    Each item has its own nodes, so that its result does not depend on its neighbours.
    """
    first = np.log(np.minimum(1, gamma / (1 + np.abs(z)))) - 25
    counts = 64 * np.ceil(np.nan_to_num((_LAST - first) / _STEP, posinf=0) / 64)
    result = np.full(z.shape, np.nan)
    for count in set(counts.tolist()) - {0}:
        at = counts == count
        log_u = _LAST - _STEP * np.arange(count)
        result[at] = -logsumexp(_log_terms(z[at, None], gamma[at, None], log_u), axis=1)
    return result


def _log_terms(z: FloatArray, gamma: FloatArray, log_u: FloatArray) -> FloatArray:
    # The posterior keeps the share a = gamma**2 / (gamma**2 + u**2) of the estimate.
    log_total = np.logaddexp(2 * np.log(gamma), 2 * log_u)
    x = z * np.exp(np.log(gamma) - log_total / 2)
    # exp(x**2 / 2) Phi(x), whose two factors would cancel far out on the wrong side.
    wrong_side = np.log(erfcx(np.abs(x) / np.sqrt(2)) / 2)
    evidence = np.where(x < 0, wrong_side, np.square(x) / 2 + log_tail(-x))
    log_density = -np.exp(2 * log_u) / 2 - np.log(2 * np.pi) / 2
    return floats(np.log(4 * _STEP) + log_density + 2 * log_u - log_total / 2 + evidence)

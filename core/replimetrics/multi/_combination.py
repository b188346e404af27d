"""One p-value from the directed z-values of n studies. All are judged at alpha squared."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammainc, gammaincc

from .._arguments import pick
from .._numerics.arrays import floats, quiet
from .._numerics.normal import log_tail, tail
from ..criteria._base import Direction, tested_sign
from ..typing import FloatArray
from ._irwin_hall import irwin_hall_cdf
from ._studies import read_studies


def edgington(z: FloatArray, se: FloatArray) -> FloatArray:
    """Edgington's sum of the p-values."""
    return irwin_hall_cdf(tail(z).sum(axis=-1), z.shape[-1])


def n_trials(z: FloatArray, se: FloatArray) -> FloatArray:
    """The largest p-value, to the power n."""
    return floats(np.exp(z.shape[-1] * log_tail(z.min(axis=-1))))


def fisher(z: FloatArray, se: FloatArray) -> FloatArray:
    """Fisher's product of the p-values."""
    return floats(gammaincc(z.shape[-1], -log_tail(z).sum(axis=-1)))


def stouffer(z: FloatArray, se: FloatArray) -> FloatArray:
    """Stouffer's sum of the z-values."""
    return meta_analysis(z, np.ones(z.shape))


def pearson(z: FloatArray, se: FloatArray) -> FloatArray:
    """Pearson's product of the complements of the p-values."""
    return floats(gammainc(z.shape[-1], -log_tail(-z).sum(axis=-1)))


def harmonic_mean(z: FloatArray, se: FloatArray) -> FloatArray:
    """The harmonic mean of the squared z-values, if all studies go in the tested direction."""
    return harmonic_mean_weighted(z, np.ones(z.shape))


def harmonic_mean_weighted(z: FloatArray, se: FloatArray) -> FloatArray:
    """The harmonic mean with inverse-variance weights."""
    root_w = _root_weights(se)
    x = root_w.sum(axis=-1) / np.sqrt(((root_w / z) ** 2).sum(axis=-1))
    return np.where(z.min(axis=-1) > 0, 2 * tail(x) * 0.5 ** z.shape[-1], np.nan)


def meta_analysis(z: FloatArray, se: FloatArray) -> FloatArray:
    """Fixed-effect meta-analysis, the original included."""
    root_w = _root_weights(se)
    return tail((root_w * z).sum(axis=-1) / np.sqrt((root_w**2).sum(axis=-1)))


def _root_weights(se: FloatArray) -> FloatArray:
    return floats(se.min(axis=-1, keepdims=True) / se)


COMBINATIONS: dict[str, Callable[[FloatArray, FloatArray], FloatArray]] = {
    combine.__name__: combine
    for combine in (
        edgington,
        n_trials,
        fisher,
        stouffer,
        pearson,
        harmonic_mean,
        harmonic_mean_weighted,
        meta_analysis,
    )
}
COMBINATION_TITLES = {name: str(combine.__doc__) for name, combine in COMBINATIONS.items()}
"""The methods of :func:`combined_p_value`, each with what it combines."""


@quiet
def combined_p_value(
    estimates: ArrayLike,
    standard_errors: ArrayLike,
    *,
    method: str = "edgington",
    direction: Direction = "original",
) -> FloatArray:
    """One one-sided p-value for an original study and any number of replications.

    Parameters
    ----------
    estimates, standard_errors : array_like
        The studies along the last axis, the original first, with their own signs.
    method : str
        ``"edgington"`` (Held, Pawel and Micheloud 2024, section 6), ``"n_trials"``, ``"fisher"``,
        ``"stouffer"``, ``"pearson"``, ``"harmonic_mean"``, ``"harmonic_mean_weighted"`` or
        ``"meta_analysis"``.
    direction : {"original", "positive", "negative"}
        Direction of the tests: the original's, or one fixed beforehand.

    Returns
    -------
    ndarray
        To be compared with alpha squared, however many studies there are. The harmonic means
        are NaN, which is no success, unless every study goes in the tested direction.

    References
    ----------
    Held, Pawel and Micheloud (2024), section 6.

    Examples
    --------
    >>> combined_p_value([0.4, 0.3, 0.2], [0.15, 0.1, 0.12]).round(6).item()
    2.5e-05
    """
    combine = pick("method", method, COMBINATIONS)
    y, se = read_studies(estimates, standard_errors)
    return combine(tested_sign(y[..., :1], direction) * y / se, se)

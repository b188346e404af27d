"""A track record fitted to one's own pairs, and how well it forecasts unseen ones."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import finite, positive
from .._numerics.arrays import floats, quiet, sign
from .._numerics.normal import upper_quantile
from ..criteria._choice import DEFAULT_ALPHA
from ..typing import FloatArray
from ._prior import chance_above
from ._records import RECORD_Z_LEAST, SOCIAL_SCIENCE, RecordParameters, record_mixture

_FEWEST_PAIRS = 20
_FOLDS = 10
# Of a, b, kappa and the logarithms of the two sigmas. Pairs that all held have no finite a.
_BOUNDS = (-30, 30), (-30, 30), (-10, 10), (-9, 4), (-9, 4)
_NO_LABEL = "", "nan", "None", "<NA>"


class RecordFit(NamedTuple):
    """The result of :func:`fit_track_record`.

    The Brier scores are those of a replication that is significant at one-sided 2.5% in the
    original's direction, each cluster counting once. Lower is better.
    """

    parameters: RecordParameters
    """To pass on as ``track_record``."""
    n: int
    """The pairs that were used."""
    n_clusters: int
    brier: float
    """Cross-validated, in up to ten folds of whole clusters."""
    brier_built_in: float
    """Of the record ``social_science``. Use your own only if it beats this."""
    brier_constant: float
    """Of the other folds' rate of success, taken as the forecast of every pair."""


@quiet
def fit_track_record(
    z_o: ArrayLike, z_r: ArrayLike, c: ArrayLike, *, clusters: ArrayLike | None = None
) -> RecordFit:
    """The five parameters that maximise the likelihood of z_r, given z_o and c.

    As it conditions on ``z_o``, selection of the originals does not bias it.

    Parameters
    ----------
    z_o, z_r, c : array_like
        One item a pair, with its signs. A pair that lacks a value, or has ``abs(z_o)`` below
        1.645, is left out. Fewer than 20 pairs, or one cluster, are a ValueError.
    clusters : array_like, optional
        A label for each pair, such as its paper. Each cluster counts once, and a pair without a
        label is a cluster of its own.

    References
    ----------
    Brier (1950).

    Examples
    --------
    >>> rng = np.random.default_rng(1)
    >>> z_o = rng.uniform(2, 6, 300)
    >>> z_r = rng.normal(np.where(rng.random(300) < 0.9, z_o, 0))
    >>> fit = fit_track_record(z_o, z_r, c=1)
    >>> round(fit.parameters.kappa, 1), fit.brier < fit.brier_built_in
    (1.0, True)
    """
    original, replication, ratio = np.broadcast_arrays(finite(z_o), finite(z_r), positive(c))
    labels = np.full(original.shape, "") if clusters is None else np.asarray(clusters).astype(str)
    if original.ndim != 1 or labels.shape != original.shape:
        raise ValueError("z_o, z_r, c and clusters must have one item for each pair")
    pairs = np.stack([np.abs(original), sign(original) * replication, ratio])
    usable = ~np.isnan(pairs).any(axis=0) & (pairs[0] >= RECORD_Z_LEAST)
    pairs, cluster = pairs[:, usable], _codes(labels[usable])
    sizes = np.bincount(cluster)
    if cluster.size < _FEWEST_PAIRS or sizes.size < 2:
        raise ValueError(
            f"a track record needs {_FEWEST_PAIRS} complete pairs with abs(z_o) of at least "
            f"{RECORD_Z_LEAST}, in two clusters or more, not {cluster.size} in {sizes.size}"
        )

    weight, fold = 1 / sizes[cluster], cluster % _FOLDS
    succeeded = pairs[1] >= upper_quantile(DEFAULT_ALPHA)
    own, constant = np.empty((2, cluster.size))
    for held_out in (fold == each for each in np.unique(fold)):
        others = _likeliest(pairs[:, ~held_out], weight[~held_out])
        own[held_out] = _significance(others, pairs[:, held_out])
        constant[held_out] = np.average(succeeded[~held_out], weights=weight[~held_out])
    forecasts = own, _significance(SOCIAL_SCIENCE, pairs), constant
    scores = (float(np.average(np.square(p - succeeded), weights=weight)) for p in forecasts)
    return RecordFit(_likeliest(pairs, weight), cluster.size, sizes.size, *scores)


def _codes(labels: np.ndarray) -> np.ndarray:
    """The clusters, numbered from 0."""
    _, codes = np.unique(labels, return_inverse=True)
    alone = -1 - np.arange(labels.size)
    return np.unique(np.where(np.isin(labels, _NO_LABEL), alone, codes), return_inverse=True)[1]


def _significance(parameters: RecordParameters, pairs: FloatArray) -> FloatArray:
    z_o, _, c = pairs
    return chance_above(record_mixture(parameters, z_o), upper_quantile(DEFAULT_ALPHA), c)


def _likeliest(pairs: FloatArray, weight: FloatArray) -> RecordParameters:
    from scipy.optimize import minimize  # it would slow every import of the library

    z_o, z_r, c = pairs

    def parameters(x: FloatArray) -> RecordParameters:
        return RecordParameters(*x[:3].tolist(), *np.exp(x[3:]).tolist())

    def deviance(x: FloatArray) -> float:
        holds, fades = (
            np.log(part.weight / np.sqrt(1 + c * part.variance)) - part.z_score(z_r, c) ** 2 / 2
            for part in record_mixture(parameters(x), z_o)
        )
        return float(np.average(-2 * np.logaddexp(holds, fades), weights=weight))

    start = floats([*SOCIAL_SCIENCE[:3], *np.log(SOCIAL_SCIENCE[3:])])
    return parameters(minimize(deviance, start, method="L-BFGS-B", bounds=_BOUNDS, tol=1e-11).x)

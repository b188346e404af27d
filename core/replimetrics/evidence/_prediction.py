"""Where the original predicts the replication's estimate to fall."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import erfinv

from .._arguments import at_least, finite, jointly, positive
from .._numerics.arrays import floats, quiet, within
from ..correspondence._measures import difference_p
from ..design import _prior as priors
from ..typing import FloatArray


class PredictionInterval(NamedTuple):
    """The result of :func:`prediction_interval`."""

    mean: FloatArray
    sd: FloatArray
    lower: FloatArray
    upper: FloatArray
    shrinkage: FloatArray
    """The share of the original's estimate that is expected to vanish."""
    p: FloatArray
    """Two-sided; small if the replication's estimate is not where it was predicted."""


@quiet
def prediction_interval(
    estimate_o: ArrayLike,
    se_o: ArrayLike,
    *,
    se_r: ArrayLike,
    estimate_r: ArrayLike = np.nan,
    design_prior: priors.PriorName = "predictive",
    tau: ArrayLike = 0,
    conf_level: ArrayLike = 0.95,
) -> PredictionInterval:
    """The range in which the replication's estimate should fall.

    Parameters
    ----------
    estimate_o, se_o : array_like
        The original's estimate and standard error.
    se_r, estimate_r : array_like
        The replication's standard error and, once it is known, its estimate.
    design_prior : {"predictive", "conditional", "empirical_bayes"}
        As in :func:`power`.
    tau : array_like
        Between-study standard deviation. The conditional prior has none.
    conf_level : array_like
        The probability of the equal-tailed interval.

    Returns
    -------
    PredictionInterval
        Normal, by default around the original's estimate with variance
        ``se_o**2 + se_r**2 + 2 * tau**2`` (Patil, Peng and Leek 2016; Pawel and Held 2020).

    References
    ----------
    Patil, Peng and Leek (2016); Pawel and Held (2020).

    Examples
    --------
    >>> predicted = prediction_interval(0.5, 0.04, se_r=0.03)
    >>> predicted.lower.round(3).item(), predicted.upper.round(3).item()
    (0.402, 0.598)
    """
    if design_prior == "conditional" and np.any(tau):
        raise ValueError("the conditional design prior does not use tau")
    level = within(conf_level, 0, 1)
    y_o, se_o, se_r, tau, level = jointly(
        finite(estimate_o), positive(se_o), positive(se_r), at_least(tau, 0), level
    )
    z_o, z = y_o / se_o, np.sqrt(2) * erfinv(level)
    prior = priors.design_prior(design_prior, z_o, floats(0), np.square(tau / se_o))
    kept = np.where(z_o == 0, design_prior != "empirical_bayes", prior.mean / z_o)
    mean, sd = kept * y_o + 0.0, np.hypot(np.sqrt(prior.variance) * se_o, se_r)
    p = difference_p(finite(estimate_r) - mean, sd)
    return PredictionInterval(mean, sd, mean - z * sd, mean + z * sd, 1 - kept, p)

"""Track records: how a replication's true effect has been distributed, given the original's z."""

from typing import Literal, NamedTuple, get_args

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit

from .._arguments import at_least, finite
from .._numerics.arrays import floats
from ..typing import FloatArray
from ._prior import DesignPrior, Mixture

RecordName = Literal["social_science", "clinical_trials"]

RECORD_Z_LEAST = 1.645
"""A track record says nothing of an original whose z-value is below this."""


class RecordParameters(NamedTuple):
    """A track record in which an effect holds with probability ``expit(a + b * ln(z_o / 3))``."""

    a: float
    b: float
    kappa: float
    """An effect that holds is on average this share of the original's estimate."""
    sigma_0: float
    """The standard deviation of an effect that fades, around 0, as a share of that estimate."""
    sigma_1: float
    """The same for an effect that holds."""


# The maximum likelihood in 936 pairs from 541 papers, each paper counting once.
SOCIAL_SCIENCE = RecordParameters(a=0.80, b=2.54, kappa=0.70, sigma_0=0.083, sigma_1=0.62)
# van Zwet, Schwab and Senn (2021): the weights and standard deviations of signal to noise.
_COCHRANE = (0.32, 0.61), (0.31, 1.42), (0.30, 2.16), (0.07, 5.64)


def record_mixture(record: RecordName | ArrayLike, z_o: FloatArray) -> Mixture:
    """The record for originals with this directed z-value. It is NaN outside the record's range."""
    z = at_least(z_o, RECORD_Z_LEAST)
    if not isinstance(record, str):
        return _holds_or_fades(floats(record), z)
    if record == "social_science":
        return _holds_or_fades(floats(SOCIAL_SCIENCE), z)
    if record == "clinical_trials":
        return _signal_to_noise(z)
    names = ", ".join(get_args(RecordName))
    raise ValueError(f"track_record must be one of {names} or five parameters, not {record!r}")


def _holds_or_fades(parameters: FloatArray, z_o: FloatArray) -> Mixture:
    if parameters.shape[-1:] != (len(SOCIAL_SCIENCE),):
        raise ValueError(f"a track record has five parameters: {', '.join(SOCIAL_SCIENCE._fields)}")
    a, b, kappa, sigma_0, sigma_1 = np.moveaxis(finite(parameters), -1, 0)
    log_odds = a + b * np.log(z_o / 3)
    return [
        DesignPrior(kappa * z_o, np.square(at_least(sigma_1, 0) * z_o), expit(log_odds)),
        DesignPrior(floats(0), np.square(at_least(sigma_0, 0) * z_o), expit(-log_odds)),
    ]


def _signal_to_noise(z_o: FloatArray) -> Mixture:
    """The posterior of the original's own true effect."""
    kept = [sd**2 / (1 + sd**2) for _, sd in _COCHRANE]
    # Relative to the widest component, so that a large z_o cannot make all weights underflow.
    likelihoods = [
        weight * np.sqrt(1 - k) * np.exp((k - kept[-1]) / 2 * np.square(z_o))
        for (weight, _), k in zip(_COCHRANE, kept, strict=True)
    ]
    total = sum(likelihoods)
    return [
        DesignPrior(k * z_o, floats(k), likelihood / total)
        for k, likelihood in zip(kept, likelihoods, strict=True)
    ]

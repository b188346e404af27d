"""The variance of an estimate from one participant, which turns a standard error into people."""

from collections.abc import Mapping

import numpy as np
from scipy.special import expit, logit

from .._numerics.arrays import floats, within
from ..typing import FloatArray

OUTCOME_OPTIONS: Mapping[str, str] = {
    "raw": "sd",
    "log_odds_ratio": "control_risk",
    "log_risk_ratio": "control_risk",
    "log_hazard_ratio": "event_probability",
}
"""For the scales that are not standardised, the keyword that describes their outcome."""
UNGROUPED_SCALES = ("fisher_z", "smd_paired")
"""The scales of studies that compare no groups, and so have no allocation and no clusters."""
STANDARDISED = ("smd", *UNGROUPED_SCALES)


def unit_variance(
    scale: str, effect: FloatArray, p: FloatArray, outcome: FloatArray | None = None
) -> FloatArray:
    """n times the estimate's variance, with the share ``p`` in group 1.

    ``outcome`` is the value of the scale's ``OUTCOME_OPTIONS``. Without it the variance is known
    only up to a factor. Borenstein et al. (2009), chapters 4 to 6; Schoenfeld (1983).
    """
    q = 1 - p
    if scale == "fisher_z":
        return floats(1)
    if scale == "smd_paired":
        return floats(1 + np.square(effect) / 2)
    if scale == "smd":
        return floats(1 / (p * q) + np.square(effect) / 2)
    if outcome is None:
        return 1 / (p * q)
    if scale == "raw":
        return floats(np.square(outcome) / (p * q))
    if scale == "log_hazard_ratio":
        return 1 / (p * q * outcome)
    control = outcome
    if scale == "log_risk_ratio":
        treated = within(control * np.exp(effect), 0, 1)
        return (1 - treated) / (p * treated) + (1 - control) / (q * control)
    treated = within(expit(logit(control) + effect), 0, 1)
    return 1 / (p * treated * (1 - treated)) + 1 / (q * control * (1 - control))

"""What follows from a boundary at once: levels, thresholds and power."""

from typing import NamedTuple

import numpy as np

from .._numerics.arrays import floats
from ..criteria._base import Criterion
from ..typing import FloatArray
from ._prior import DesignPrior, chance_above


class SuccessLevel(NamedTuple):
    """The largest p-value of each study with which success is possible, and the level gamma."""

    p_o_max: FloatArray
    p_r_max: FloatArray
    gamma: FloatArray
    z_gamma: FloatArray
    alpha_equivalent: FloatArray


class Threshold(NamedTuple):
    """What the replication must show. ``z_r_min`` is +inf if nothing will do, -inf if anything."""

    z_r_min: FloatArray
    p_r_max: FloatArray
    relative_effect_min: FloatArray
    relative_effect_limit: FloatArray


def success_level(criterion: Criterion, c: FloatArray) -> SuccessLevel:
    fixed = criterion.at(c)
    # An overwhelming original asks the least of the replication, whatever c is.
    z_r_least = fixed.z_r_min(floats(np.inf), floats(1))
    z_gamma = fixed.z_gamma(c)
    return SuccessLevel(
        p_o_max=fixed.p_of(fixed.z_o_min(c)),
        p_r_max=fixed.p_of(z_r_least),
        gamma=fixed.p_of(z_gamma),
        z_gamma=z_gamma,
        alpha_equivalent=criterion.alpha_equivalent(),
    )


def least_z_r(
    criterion: Criterion, z_o: FloatArray, c: FloatArray, z_relevant: FloatArray
) -> FloatArray:
    """The criterion's boundary, raised to the least relevant estimate where that is not NaN."""
    z_r_min, relevant = criterion.z_r_min(z_o, c), z_relevant * np.sqrt(c)
    return np.where(relevant > z_r_min, relevant, z_r_min)


def threshold(
    criterion: Criterion, z_o: FloatArray, c: FloatArray, z_relevant: FloatArray
) -> Threshold:
    z_r_min = least_z_r(criterion, z_o, c, z_relevant)
    limit, relevant_share = criterion.relative_effect_limit(z_o), z_relevant / z_o
    relative = z_r_min / (z_o * np.sqrt(c))
    return Threshold(
        z_r_min=z_r_min,
        p_r_max=criterion.p_of(z_r_min),
        relative_effect_min=np.where(np.isfinite(relative), relative, np.nan),
        relative_effect_limit=np.where(relevant_share > limit, relevant_share, limit),
    )


def power(
    criterion: Criterion, z_o: FloatArray, c: FloatArray, prior: DesignPrior, z_relevant: FloatArray
) -> FloatArray:
    """The probability of success in the tested direction."""
    return chance_above([prior], least_z_r(criterion, z_o, c, z_relevant), c)


def partial_type1_error(criterion: Criterion, c: FloatArray) -> FloatArray:
    """A bound on the probability of success if only one of the two effects is null."""
    level = success_level(criterion, c)
    return np.maximum(level.p_o_max, level.p_r_max)


def conditional_type1_error(criterion: Criterion, z_o: FloatArray, c: FloatArray) -> FloatArray:
    """The probability of success, given the original, if the replication's effect is null."""
    return criterion.p_of(criterion.z_r_min(z_o, c))

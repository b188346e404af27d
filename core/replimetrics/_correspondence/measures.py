"""Do two observed results correspond?"""

from typing import NamedTuple

import numpy as np

from .._criteria.base import meets
from .._numerics.arrays import BoolArray, FloatArray
from .._numerics.normal import log_tail, tail, upper_quantile

OUTCOMES = ("equivalence", "difference", "trivial_difference", "indeterminacy")
# By equivalence shown (row) and difference shown (column).
_OUTCOME = np.array(
    [["indeterminacy", "difference"], ["equivalence", "trivial_difference"]], dtype=object
)


class Coverage(NamedTuple):
    """Which estimates lie in which intervals."""

    prediction_lower: FloatArray
    prediction_upper: FloatArray
    in_prediction_interval: BoolArray
    o_in_ci_r: BoolArray
    r_in_ci_o: BoolArray
    ci_overlap: BoolArray


def same_side(estimate_o: FloatArray, estimate_r: FloatArray, of: FloatArray | float) -> BoolArray:
    """Both estimates reach a magnitude, or neither does (Eq. A1)."""
    return np.equal(estimate_o >= of, estimate_r >= of)


def significance_pattern(z_o: FloatArray, z_r: FloatArray, alpha: FloatArray) -> BoolArray:
    """Both significant with one sign, or neither, each tail at ``alpha`` (Eq. 1)."""
    z = np.array([z_o, z_r])
    finding_o, finding_r = np.sign(z) * meets(log_tail(np.abs(z)), alpha)
    return np.asarray(finding_o == finding_r)


def difference_p(difference: FloatArray, se: FloatArray) -> FloatArray:
    """Two-sided p-value of the difference test (Eq. 3)."""
    return 2 * tail(np.abs(difference) / se)


def equivalence_p(difference: FloatArray, se: FloatArray, margin: FloatArray) -> FloatArray:
    """The larger p-value of the two one-sided tests (Eq. 5 and 6)."""
    return tail((margin - np.abs(difference)) / se)


def outcome(equivalent: BoolArray, different: BoolArray) -> np.ndarray:
    """The correspondence test's outcome, one of ``OUTCOMES`` (Eq. 8)."""
    return np.asarray(_OUTCOME[equivalent.astype(int), different.astype(int)])


def coverage(
    estimate_o: FloatArray,
    se_o: FloatArray,
    estimate_r: FloatArray,
    se_r: FloatArray,
    alpha: FloatArray,
) -> Coverage:
    """The prediction interval (Patil, Peng and Leek 2016) and the studies' own, at 1 - 2 alpha."""
    z_alpha, distance = upper_quantile(alpha), np.abs(estimate_o - estimate_r)
    reach_o, reach_r = z_alpha * se_o, z_alpha * se_r
    reach = np.hypot(reach_o, reach_r)
    return Coverage(
        prediction_lower=estimate_o - reach,
        prediction_upper=estimate_o + reach,
        in_prediction_interval=distance <= reach,
        o_in_ci_r=distance <= reach_r,
        r_in_ci_o=distance <= reach_o,
        ci_overlap=distance <= reach_o + reach_r,
    )

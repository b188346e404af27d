"""Do two observed results correspond?"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arguments import checked_pair, finite, positive
from .._numerics.arrays import quiet, where_known, within
from .._numerics.normal import log_tail, tail, upper_quantile
from ..criteria._base import meets
from ..criteria._choice import DEFAULT_ALPHA
from ..typing import BoolArray, FloatArray

OUTCOMES = ("equivalence", "difference", "trivial_difference", "indeterminacy")
"""The outcomes of the correspondence test."""
# By equivalence shown (row) and difference shown (column).
_OUTCOME = np.array(
    [["indeterminacy", "difference"], ["equivalence", "trivial_difference"]], dtype=object
)


class Correspondence(NamedTuple):
    """The result of :func:`compare_estimates`. A yes or no is masked where it has no answer."""

    same_sign: BoolArray
    significance_pattern: BoolArray
    """Both are significant with one sign, or neither is, each tail at alpha (Eq. 1)."""
    same_magnitude: BoolArray
    """Both estimates reach ``magnitude``, or neither does (Eq. A1)."""
    difference: FloatArray
    """The original's estimate minus the replication's."""
    difference_p: FloatArray
    difference_significant: BoolArray
    equivalence_p: FloatArray
    equivalent: BoolArray
    outcome: NDArray[np.object_]
    """That of both tests together (Eq. 8): one of :data:`OUTCOMES`, or None."""
    prediction_lower: FloatArray
    prediction_upper: FloatArray
    in_prediction_interval: BoolArray
    o_in_ci_r: BoolArray
    """The original's estimate lies in the replication's interval, at level 1 - 2 alpha."""
    r_in_ci_o: BoolArray
    ci_overlap: BoolArray


@quiet
def compare_estimates(
    estimate_o: ArrayLike,
    se_o: ArrayLike,
    estimate_r: ArrayLike,
    se_r: ArrayLike,
    *,
    margin: ArrayLike = np.nan,
    magnitude: ArrayLike = np.nan,
    null_value: ArrayLike = 0,
    alpha: ArrayLike = DEFAULT_ALPHA,
    alpha_correspondence: ArrayLike = 0.05,
) -> Correspondence:
    """Do two observed results correspond?

    Parameters
    ----------
    estimate_o, se_o, estimate_r, se_r : array_like
        The studies' estimates and standard errors.
    margin : array_like, optional
        The largest difference that does not matter. The equivalence test needs it.
    magnitude : array_like, optional
        The effect that ``same_magnitude`` compares both estimates with.
    null_value : array_like
        The effect from which ``same_sign`` and ``significance_pattern`` are measured.
    alpha : array_like
        One-sided level of each study.
    alpha_correspondence : array_like
        Level of the difference test and of the equivalence test.

    References
    ----------
    Steiner, Sheehan and Wong (2023), Eq. 1 to 8; Patil, Peng and Leek (2016).

    Examples
    --------
    >>> compare_estimates(0.5, 0.1, 0.45, 0.1, margin=0.3).outcome.item()
    'equivalence'
    """
    a = within(alpha, 0, 0.5)
    y_o, s_o, y_r, s_r, margin, magnitude, null, level, _ = np.broadcast_arrays(
        *checked_pair(estimate_o, se_o, estimate_r, se_r),
        positive(margin),
        finite(magnitude),
        finite(null_value),
        within(alpha_correspondence, 0, 0.5),
        a,
    )
    difference, se = y_o - y_r, np.hypot(s_o, s_r)
    distance, z_alpha = np.abs(difference), upper_quantile(a)
    reach_o, reach_r = z_alpha * s_o, z_alpha * s_r
    reach = np.hypot(reach_o, reach_r)
    p_different, p_equivalent = difference_p(difference, se), equivalence_p(difference, se, margin)
    different, equivalent = p_different <= level, p_equivalent <= level
    outcome = _OUTCOME[equivalent.astype(int), different.astype(int)]
    intervals = distance + reach
    return Correspondence(
        *by_sign((y_o - null) / s_o, (y_r - null) / s_r, a),
        same_magnitude=where_known((y_o >= magnitude) == (y_r >= magnitude), distance + magnitude),
        difference=difference,
        difference_p=p_different,
        difference_significant=where_known(different, p_different + level),
        equivalence_p=p_equivalent,
        equivalent=where_known(equivalent, p_equivalent + level),
        outcome=np.where(np.isnan(p_equivalent + level), np.array(None), outcome),
        prediction_lower=y_o - reach,
        prediction_upper=y_o + reach,
        in_prediction_interval=where_known(distance <= reach, intervals),
        o_in_ci_r=where_known(distance <= reach_r, intervals),
        r_in_ci_o=where_known(distance <= reach_o, intervals),
        ci_overlap=where_known(distance <= reach_o + reach_r, intervals),
    )


def by_sign(z_o: FloatArray, z_r: FloatArray, alpha: FloatArray) -> tuple[BoolArray, BoolArray]:
    """``same_sign`` and ``significance_pattern``, which need only the z-values."""
    finding_o, finding_r = (np.sign(z) * meets(log_tail(np.abs(z)), alpha) for z in (z_o, z_r))
    return (
        where_known((z_o >= 0) == (z_r >= 0), z_o + z_r),
        where_known(finding_o == finding_r, z_o + z_r + alpha),
    )


def difference_p(difference: FloatArray, se: FloatArray) -> FloatArray:
    """Two-sided p-value of the difference test (Eq. 3)."""
    return 2 * tail(np.abs(difference) / se)


def equivalence_p(difference: FloatArray, se: FloatArray, margin: FloatArray) -> FloatArray:
    """The larger p-value of the two one-sided tests (Eq. 5 and 6)."""
    return tail((margin - np.abs(difference)) / se)

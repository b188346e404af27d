"""Small telescopes: is the effect smaller than any that the original could have seen?"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtr

from .._arguments import count, finite, jointly, pick, positive
from .._numerics.arrays import floats, quiet, sign, within
from .._numerics.noncentral import sd_ratio_limits, t_noncentrality, t_quantile, t_tail
from .._numerics.normal import normal_noncentrality, tail, upper_quantile
from .._numerics.roots import find_root
from ..criteria._choice import DEFAULT_ALPHA
from ..planning._options import GROUPS
from ..typing import FloatArray

Design = Literal["normal", "independent", "paired", "one_sample"]


class SmallTelescopes(NamedTuple):
    """The result of :func:`small_telescopes`."""

    detectable_effect: FloatArray
    """The effect for which the original had ``power_o``, with the original's sign."""
    p: FloatArray
    """Small if the replication's effect is below that: it speaks *against* the original."""
    p_r: FloatArray
    """The replication's one-sided p-value against no effect."""
    rejection_power: FloatArray
    """The chance that ``p`` is at most ``alpha_telescope`` if there is no effect."""
    c_required: FloatArray
    """The relative sample size at which that chance is ``power``, in large samples."""


class _Normal:
    """The statistic estimate/se, which is normal around its noncentrality effect/se."""

    def critical(self, alpha: FloatArray) -> FloatArray:
        return upper_quantile(alpha)

    def p_value(self, t: FloatArray) -> FloatArray:
        return tail(t)

    def lower_tail(self, t: FloatArray, ncp: FloatArray) -> FloatArray:
        return tail(ncp - t)

    def lower_quantile(self, p: FloatArray, ncp: FloatArray) -> FloatArray:
        return ncp - upper_quantile(p)

    def noncentrality(self, t: FloatArray, upper_tail: FloatArray) -> FloatArray:
        return t - upper_quantile(upper_tail)


@dataclass(frozen=True)
class _Student:
    """The same, with an estimated standard deviation."""

    df: FloatArray

    def critical(self, alpha: FloatArray) -> FloatArray:
        return t_quantile(alpha, self.df)

    def p_value(self, t: FloatArray) -> FloatArray:
        return floats(stdtr(self.df, -t))

    def lower_tail(self, t: FloatArray, ncp: FloatArray) -> FloatArray:
        return t_tail(-t, self.df, -ncp)

    def lower_quantile(self, p: FloatArray, ncp: FloatArray) -> FloatArray:
        def excess(x: FloatArray, df: FloatArray, ncp: FloatArray, z: FloatArray) -> FloatArray:
            # With few df the quantiles span many decades, which sinh tames.
            return z - upper_quantile(_Student(df).lower_tail(np.sinh(x), ncp))

        # The tail is under p at the central quantile, and near 1/2 at ncp over the median of S.
        low = np.arcsinh(-2 * self.critical(p) - 1)
        high = np.arcsinh(2 * ncp / sd_ratio_limits(0.5, self.df)[0] + 1)
        x = find_root(excess, low, high, self.df, ncp, upper_quantile(p), atol=1e-13)
        return floats(np.sinh(x))

    def noncentrality(self, t: FloatArray, upper_tail: FloatArray) -> FloatArray:
        return t_noncentrality(t, self.df, upper_tail)


@quiet
def small_telescopes(
    estimate_o: ArrayLike,
    estimate_r: ArrayLike,
    *,
    design: Design = "normal",
    se_o: ArrayLike | None = None,
    se_r: ArrayLike | None = None,
    n_o: ArrayLike | None = None,
    n_r: ArrayLike | None = None,
    alpha: ArrayLike = DEFAULT_ALPHA,
    power_o: ArrayLike = 1 / 3,
    alpha_telescope: ArrayLike = 0.05,
    power: ArrayLike = 0.8,
) -> SmallTelescopes:
    """Test the replication against the effect that the original had a fair chance to detect.

    Parameters
    ----------
    estimate_o, estimate_r : array_like
        The estimates; Cohen's d in a t design. Only the sign of the original's matters.
    design : {"normal", "independent", "paired", "one_sample"}
        A z-test, or a t-test; ``independent`` has two equal groups.
    se_o, se_r : array_like
        The standard errors, for ``normal``.
    n_o, n_r : array_like
        The total sample sizes, for the t designs.
    alpha : array_like
        One-sided level of each study's significance test.
    power_o : array_like
        The fair chance, above ``alpha``. Only the original's own direction counts.
    alpha_telescope, power : array_like
        One-sided level of the test against the detectable effect, and the power wanted of it.

    Returns
    -------
    SmallTelescopes
        The test of Simonsohn (2015).

    References
    ----------
    Simonsohn (2015).

    Examples
    --------
    >>> result = small_telescopes(0.53, 0.04, design="independent", n_o=60, n_r=300)
    >>> result.detectable_effect.round(3).item(), result.p.round(4).item()
    (0.401, 0.0009)
    """
    test_o, se_o = _study(design, se_o, n_o)
    test_r, se_r = _study(design, se_r, n_r)
    alpha, alpha_telescope = within(alpha, 0, 0.5), within(alpha_telescope, 0, 0.5)
    y_o, se_o, y_r, se_r, alpha, power_o, alpha_telescope, power = jointly(
        finite(estimate_o),
        se_o,
        finite(estimate_r),
        se_r,
        alpha,
        _power_above(alpha, power_o),
        alpha_telescope,
        _power_above(alpha_telescope, power),
    )
    detectable = se_o * test_o.noncentrality(test_o.critical(alpha), power_o)
    t_r, ncp_r = sign(y_o) * y_r / se_r, detectable / se_r
    too_small_up_to = test_r.lower_quantile(alpha_telescope, ncp_r)
    return SmallTelescopes(
        detectable_effect=sign(y_o) * detectable,
        p=test_r.lower_tail(t_r, ncp_r),
        p_r=test_r.p_value(t_r),
        rejection_power=test_r.p_value(-too_small_up_to),
        c_required=np.square(
            normal_noncentrality(alpha_telescope, power) / normal_noncentrality(alpha, power_o)
        ),
    )


def _study(
    design: str, se: ArrayLike | None, n: ArrayLike | None
) -> tuple[_Normal | _Student, FloatArray]:
    """A study's test, and the standard error that turns its estimate into the statistic."""
    groups = pick("design", design, {"normal": 0, **GROUPS})
    if not groups and se is not None and n is None:
        return _Normal(), positive(se)
    if groups and n is not None and se is None:
        total = count(n, groups + 1)
        return _Student(total - groups), groups / np.sqrt(total)
    raise ValueError("the normal design takes se_o and se_r, and the t designs n_o and n_r")


def _power_above(alpha: FloatArray, power: ArrayLike) -> FloatArray:
    return np.where(floats(power) > alpha, within(power, 0, 1), np.nan)

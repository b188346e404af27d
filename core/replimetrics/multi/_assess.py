"""Do several replications together support the original?"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import finite, pick, positive
from .._numerics.arrays import floats, quiet, where_known
from .._numerics.noncentral import t_quantile
from .._numerics.normal import log_tail, tail, upper_quantile
from ..criteria._base import Direction, meets, tested_sign
from ..criteria._choice import DEFAULT_ALPHA, choose
from ..criteria._judging import Verdict, verdict
from ..effects._tests import z_from_t
from ..typing import BoolArray, FloatArray
from ._combination import COMBINATIONS
from ._irwin_hall import irwin_hall_quantile
from ._replications import PooledReplications, knapp_hartung_se, p_orig, pool_replications
from ._studies import read_studies
from ._true_effects import TrueEffects, true_effects

POOLED_CRITERIA = ("sceptical_nominal", "sceptical_golden", "sceptical_controlled")
"""The criteria that :func:`assess_replications` applies to the pooled replication."""
RandomTest = Literal["t", "z"]


class PooledEffect(NamedTuple):
    """The mean of the replications, its limits at level 1 - 2 alpha, and its one-sided p-value."""

    estimate: FloatArray
    se: FloatArray
    lower: FloatArray
    upper: FloatArray
    p: FloatArray


class _Tested(NamedTuple):
    effect: PooledEffect
    z: FloatArray
    se: FloatArray
    """That of a normal estimate with this z-value."""


@dataclass(frozen=True, kw_only=True, eq=False)
class ReplicationsAssessment:
    """The result of :func:`assess_replications`."""

    p: FloatArray
    """Each study's one-sided p-value, along the last axis, the original's first."""
    significant: BoolArray
    """Whether each is at most alpha."""
    verdicts: dict[str, Verdict]
    """By each method of :func:`combined_p_value`, and by the :data:`POOLED_CRITERIA`."""
    edgington_budget: FloatArray
    """The largest sum of the p-values that succeeds."""
    n_trials_level: FloatArray
    """The level that ``n_trials`` asks of every study."""
    pooled: PooledReplications
    fixed: PooledEffect
    random: PooledEffect
    """With the standard error, the limits and the p-value of ``random_test``."""
    c: FloatArray
    """The variance ratio of the original to the replication that ``pooling`` names."""
    relative_effect: FloatArray
    p_orig: FloatArray
    """See :func:`p_orig`."""
    true_effects: TrueEffects


@quiet
def assess_replications(
    estimates: ArrayLike,
    standard_errors: ArrayLike,
    *,
    alpha: ArrayLike = DEFAULT_ALPHA,
    pooling: Literal["random", "fixed"] = "random",
    random_test: RandomTest = "t",
    direction: Direction = "original",
    null_value: ArrayLike = 0,
    z: ArrayLike = np.nan,
    threshold: ArrayLike = np.nan,
    tau_margin: ArrayLike = np.nan,
) -> ReplicationsAssessment:
    """Combined p-values of all studies, the replications pooled, and the original against them.

    Parameters
    ----------
    estimates, standard_errors : array_like
        The studies along the last axis, the original first, with their own signs.
    alpha : array_like
        One-sided level of each study.
    pooling : {"random", "fixed"}
        The pooled replication that the sceptical p-values use.
    random_test : {"t", "z"}
        The test of the random-effects mean of k replications. ``"t"`` is Knapp and Hartung's, on
        k - 1 degrees of freedom, with a standard error never below the usual one; the sceptical
        p-values get the normal estimate that has its mean and its p-value. ``"z"`` takes the
        estimated tau as known, and succeeds too often with few sites. One replication is its own
        mean, with its own test.
    direction : {"original", "positive", "negative"}
        Direction of the tests: the original's, or one fixed beforehand.
    null_value : array_like
        The effect to test against, as in :func:`assess`. Estimates and limits are not shifted.
    z : array_like, optional
        Each study's own z-value against ``null_value``, with its sign, where its test is not that
        of its estimate over its standard error; NaN elsewhere. The studies' p-values and their
        combinations use it. Pooling uses the estimates and standard errors.
    threshold : array_like, optional
        The effect that a site's should exceed in the tested direction: if that is negative, 0.2
        means below -0.2.
    tau_margin : array_like, optional
        The standard deviation of the sites' true effects that does not matter.

    References
    ----------
    Held, Pawel and Micheloud (2024), section 6; Mathur and VanderWeele (2019, 2020); Hedges and
    Schauer (2019); Knapp and Hartung (2003).

    Examples
    --------
    >>> result = assess_replications([0.4, 0.3, 0.2], [0.15, 0.1, 0.12])
    >>> result.verdicts["edgington"].success.item(), result.random.estimate.round(3).item()
    (True, 0.259)
    """
    y, se = read_studies(estimates, standard_errors)
    y_o, se_o, n = y[..., 0], se[..., 0], y.shape[-1]
    a, s = choose(alpha=alpha).alpha, tested_sign(y_o, direction)
    null = finite(null_value)
    if direction == "original" and (np.abs(null) > 0).any():
        raise ValueError("with a null_value, direction must be positive or negative")
    own_z = np.where(np.isnan(floats(z) + y), (y - null[..., None]) / se, z)
    directed, level = s[..., None] * own_z, a**2
    pooled = pool_replications(y[..., 1:], se[..., 1:])

    def tested(mean: FloatArray, mean_se: FloatArray, by_t: bool) -> _Tested:
        z_r, quantile, normal_se = (mean - null) / mean_se, upper_quantile(a), mean_se
        if n == 2:
            z_r = own_z[..., 1]
        elif by_t:
            mean_se = knapp_hartung_se(y[..., 1:], se[..., 1:], pooled)
            t, quantile = (mean - null) / mean_se, t_quantile(a, n - 2)
            z_r = z_from_t(t, n - 2)
            # The sceptic reads the effect's size from z and c, which must therefore fit together.
            normal_se = mean_se * np.where(z_r == 0, 1, t / z_r)
        reach = quantile * mean_se
        effect = PooledEffect(mean, mean_se, mean - reach, mean + reach, tail(s * z_r))
        return _Tested(effect, z_r, normal_se)

    def combined(p: FloatArray) -> Verdict:
        # A harmonic mean is NaN if a study goes the other way, and that is a failure.
        success = where_known(meets(np.log(p), level), y_o + null + level)
        return Verdict(p, np.log(p), level, success, np.sqrt(p))

    by_t = pick("random_test", random_test, {"t": True, "z": False})
    fixed = tested(pooled.fixed_estimate, pooled.fixed_se, by_t=False)
    random = tested(pooled.random_estimate, pooled.random_se, by_t)
    (y_r, *_), z_r, se_r = pick("pooling", pooling, {"fixed": fixed, "random": random})
    pair = own_z[..., 0], z_r, np.square(se_o / se_r)
    verdicts = {name: combined(combine(directed, se)) for name, combine in COMBINATIONS.items()}
    for method in POOLED_CRITERIA:
        verdicts[method] = verdict(*pair, direction=direction, method=method, alpha=a)
    return ReplicationsAssessment(
        p=tail(directed),
        significant=where_known(meets(log_tail(directed), a[..., None]), directed + a[..., None]),
        verdicts=verdicts,
        edgington_budget=irwin_hall_quantile(floats(level), n),
        n_trials_level=np.exp(np.log(level) / n),
        pooled=pooled,
        fixed=fixed.effect,
        random=random.effect,
        c=pair[2],
        relative_effect=(y_r - null) / (y_o - null),
        p_orig=p_orig(y_o, se_o, pooled),
        true_effects=true_effects(
            y[..., 1:], se[..., 1:], pooled, a, s, finite(threshold), positive(tau_margin)
        ),
    )

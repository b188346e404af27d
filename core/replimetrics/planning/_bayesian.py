"""Bayesian design analysis: the probability of a goal, averaged over a prior for the effect."""

from copy import copy
from dataclasses import dataclass
from typing import Any, Literal, TypedDict, TypeVar, Unpack

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import count, pick
from .._numerics.arrays import floats, quiet
from .._numerics.search import first_to_reach
from ..typing import FloatArray
from ._goals import GOALS, Goal
from ._options import GROUPS, Alternative, Design, at_most_one, build, keywords, target_power
from ._plan import MAX_N, MIN_N, Plan
from ._priors import PRIORS, Cauchy, Forecast, Normal, assumed, from_original

GoalName = Literal["significance", "posterior", "rope", "precision", "bf_alternative", "bf_null"]
PriorName = Literal["flat", "normal", "original", "cauchy"]

_T = TypeVar("_T")


class BayesianOptions(TypedDict, total=False):
    """The keywords of the design prior, the analysis prior and the goal."""

    estimate_o: ArrayLike
    se_o: ArrayLike
    tau: ArrayLike
    design_mean: ArrayLike
    design_sd: ArrayLike
    prior_mean: ArrayLike
    prior_sd: ArrayLike
    prior_scale: ArrayLike
    alpha: ArrayLike
    alternative: Alternative
    threshold: ArrayLike
    posterior_prob: ArrayLike
    margin: ArrayLike
    width: ArrayLike
    conf_level: ArrayLike
    bf_threshold: ArrayLike


@dataclass(frozen=True, kw_only=True, eq=False)
class BayesianPlan(Plan):
    """The result of :func:`plan_bayesian`. What does not apply to the goal is NaN."""

    achieved_power: FloatArray
    """The probability of meeting the goal."""
    posterior_sd: FloatArray
    prob_misleading: FloatArray
    """The probability of a Bayes factor as strong in the other direction."""
    max_power: FloatArray
    """Where there is no plan, the highest probability at any size up to ten million a group."""
    power_limit: FloatArray
    """What the probability tends to; NaN if the effect is certain to be on the goal's edge."""


@quiet
def plan_bayesian(
    goal: GoalName,
    *,
    power: ArrayLike | None = None,
    n_per_group: ArrayLike | None = None,
    design: Design = "independent",
    prior: PriorName | None = None,
    **options: Unpack[BayesianOptions],
) -> BayesianPlan:
    """The sample size at which a goal is probably met, or that probability at a given size.

    Parameters
    ----------
    goal : str
        What the new study should show, with its keywords:

        - ``significance``: a t-test (``alpha``, ``alternative``) rejects in the expected
          direction.
        - ``posterior``: the effect exceeds ``threshold`` (0), measured in that direction, with
          a posterior probability of ``posterior_prob`` (0.95).
        - ``rope``: the credible interval (``conf_level``, 0.95) lies within ``margin`` of 0.
        - ``precision``: that interval is at most ``width`` wide.
        - ``bf_alternative``: BF10 is at least ``bf_threshold`` (10).
        - ``bf_null``: BF01 is at least that, the effect being exactly 0.
    power, n_per_group, design
        As in :func:`plan_t_test`; ``power`` is the probability of meeting the goal.
    estimate_o, se_o, tau : array_like
        The design prior, from which the true standardised effect is drawn: normal around the
        original's estimate, with variance ``se_o**2 + 2 tau**2``.
    design_mean, design_sd : array_like
        Or that prior itself; the sd is 0 by default. ``precision`` and ``bf_null`` need none.
    prior : {"flat", "normal", "original", "cauchy"}
        The analysis prior. ``flat`` is the default but for Bayes factors, where it is
        ``cauchy``, with ``prior_scale`` (0.707) and ``alternative``. ``normal`` takes
        ``prior_mean`` (0) and ``prior_sd``. ``original`` is the design prior.

    Returns
    -------
    BayesianPlan
        For the designs that Anderson and Kelley (2022) describe under Goals 1 to 3, without
        simulation. The new estimate is normal with variance k/n, except that ``significance``
        and ``cauchy`` (Rouder et al. 2009) use its t statistic. The probability may fall as
        well as rise with n; the size is the first that reaches ``power``.

    References
    ----------
    Anderson and Kelley (2022), Goals 1 to 3; Rouder et al. (2009).

    Examples
    --------
    >>> plan_bayesian("significance", estimate_o=0.5, se_o=[0.1, 0.2, 0.7]).n_per_group
    array([70., 93., nan])
    """
    at_most_one(power=power, n_per_group=n_per_group)
    k, model = pick("design", design, GROUPS), _read(goal, prior, options)
    aim, truth, belief = model
    if n_per_group is None:
        target = target_power(power)
        arrays = [v for part in model for v in vars(part).values() if isinstance(v, np.ndarray)]
        shape = np.broadcast_shapes(*(array.shape for array in arrays))

        def probability(n: FloatArray, index: FloatArray) -> FloatArray:
            study = _forecast(n, k, _items(truth, shape, index))
            return _items(aim, shape, index).probability(study, _items(belief, shape, index))

        index = np.arange(np.prod(shape)).reshape(shape)
        n, highest = first_to_reach(
            *(probability, target, MIN_N, MAX_N, index),
            landmark=k / aim.landmark(truth, belief),
            ratio=belief.scan_ratio,
        )
    else:
        n, highest = count(n_per_group, MIN_N), floats(np.nan)
    study = _forecast(n, k, truth)
    return BayesianPlan(
        n_per_group=n,
        n_total=k * n,
        achieved_power=aim.probability(study, belief),
        posterior_sd=aim.posterior_sd(study, belief),
        prob_misleading=aim.misleading(study, belief),
        max_power=highest,
        power_limit=aim.limit(truth, belief),
    )


def _read(
    goal: str, prior: str | None, options: BayesianOptions
) -> tuple[Goal[Any], Normal, Normal | Cauchy]:
    """The goal, the design prior and the analysis prior, turned so that the effect is positive."""
    kind = pick("goal", goal, GOALS)
    prior = kind.priors[0] if prior is None else prior
    make_prior = pick(f"prior, for {goal},", prior, {name: PRIORS[name] for name in kind.priors})
    rest = {name: value for name, value in options.items() if value is not None}

    def take(function: Any) -> dict[str, object]:
        return {name: rest.pop(name) for name in keywords(function) if name in rest}

    if prior == "original" or "estimate_o" in rest:
        truth = build("a design prior from the original", from_original, **take(from_original))
    elif kind.needs_design_prior or "design_mean" in rest:
        truth = build(f"{goal} without estimate_o", assumed, **take(assumed))
    else:
        truth = assumed(design_mean=0)
    belief = build(f"the prior {prior}", make_prior, truth, **take(make_prior))
    aim = build(f"{goal} with these priors", kind, **rest)
    return aim, Normal(np.abs(truth.mean), truth.sd), belief


def _forecast(n: FloatArray, k: int, design: Normal) -> Forecast:
    return Forecast(np.sqrt(k / n), k * (n - 1), design.mean, design.sd)


def _items(part: _T, shape: tuple[int, ...], index: FloatArray) -> _T:
    """A prior or a goal, with each of its arrays cut down to the items at a flat ``index``."""
    chosen = copy(part)
    for name, value in vars(part).items():
        if isinstance(value, np.ndarray):
            vars(chosen)[name] = np.broadcast_to(value, shape).flat[index.astype(np.intp)]
    return chosen

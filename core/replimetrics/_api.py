"""The public questions about a success criterion, on the caller's own arrays."""

from typing import Literal, NamedTuple, Unpack

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import at_least, positive
from ._criteria import DEFAULT_ALPHA, CriterionOptions, choose
from ._criteria.base import NONE, Criterion, meets
from ._design import boundary, error_rates
from ._design import prior as priors
from ._design.boundary import SuccessLevel, Threshold
from ._design.prior import PriorName
from ._design.sample_size import size_for_power, size_for_relative_effect
from ._numerics.arrays import BoolArray, FloatArray, floats, quiet, within

Direction = Literal["original", "positive", "negative"]


class Type1Error(NamedTuple):
    """The chance of success if both effects are null; a bound if one is; and given the original."""

    overall: FloatArray
    partial_bound: FloatArray
    conditional: FloatArray


def p_value(
    z_o: ArrayLike,
    z_r: ArrayLike,
    c: ArrayLike | None = None,
    *,
    direction: Direction = "original",
    **criterion: Unpack[CriterionOptions],
) -> FloatArray:
    """The p-value of an original study and its replication, by one success criterion.

    Parameters
    ----------
    z_o, z_r : array_like
        The studies' z-values, with their own signs.
    c : array_like, optional
        Variance ratio ``se_o**2 / se_r**2``. The sceptical methods and ``meta_analysis`` need it.
    direction : {"original", "positive", "negative"}
        Direction of the one-sided tests: the original's, or one fixed beforehand.
    method : str
        One of :data:`METHODS`; by default ``"sceptical_controlled"``.
    alternative : {"one_sided", "two_sided"}
        The first five methods have a two-sided form.
    alpha : array_like
        Level of each study: 0.025 by default, or 0.05 if two-sided. No p-value depends on it.
    weight_ratio, limiting_effect : array_like
        The options of ``edgington_weighted`` (2) and of ``sceptical_golden`` (1).

    Returns
    -------
    ndarray
        To be compared with alpha for ``significance`` and the sceptical methods, and with alpha
        squared for the others, as :func:`success` does. NaN where an input is out of range.

    Examples
    --------
    >>> p_value(2.8, [1.5, 2.1], c=2).round(4)
    array([0.0425, 0.014 ])
    """
    return floats(np.exp(log_p_value(z_o, z_r, c, direction=direction, **criterion)))


@quiet
def log_p_value(
    z_o: ArrayLike,
    z_r: ArrayLike,
    c: ArrayLike | None = None,
    *,
    direction: Direction = "original",
    **criterion: Unpack[CriterionOptions],
) -> FloatArray:
    """The natural logarithm of :func:`p_value`, finite where that underflows."""
    rule = choose(**criterion)
    ratio = _ratio(c, rule.uses_c)
    z = rule.directed(direction, floats(z_o), floats(z_r))
    return _spread(rule.log_p(z[0], z[1], ratio), rule, *z, *_known(c, ratio))


def success(
    z_o: ArrayLike,
    z_r: ArrayLike,
    c: ArrayLike | None = None,
    *,
    direction: Direction = "original",
    **criterion: Unpack[CriterionOptions],
) -> BoolArray:
    """Whether the :func:`p_value` is at or below its level.

    A verdict cannot be NaN, so input for which there is no p-value is a ValueError.
    """
    log_p = log_p_value(z_o, z_r, c, direction=direction, **criterion)
    if np.isnan(log_p).any():
        raise ValueError("there is no verdict where an input is missing or out of range")
    return np.asarray(meets(log_p, choose(**criterion).level))


@quiet
def controlled_level(
    c: ArrayLike,
    alpha: ArrayLike | None = None,
    *,
    alternative: Literal["one_sided", "two_sided"] = "one_sided",
) -> FloatArray:
    """The level gamma_c at which the sceptical p-value has overall type-I error alpha squared.

    Micheloud, Balabdaoui and Held (2023), section 3.1. ``alpha`` is 0.025 by default, or 0.05
    if two-sided.

    Examples
    --------
    >>> controlled_level([1, 10]).round(3)
    array([0.065, 0.143])
    """
    default = DEFAULT_ALPHA * (2 if alternative == "two_sided" else 1)
    rule = choose(alpha=default if alpha is None else alpha, alternative=alternative)
    return rule.p_of(rule.z_gamma(_ratio(c, needed=True)))


@quiet
def success_level(
    c: ArrayLike | None = None, **criterion: Unpack[CriterionOptions]
) -> SuccessLevel:
    """The largest p-value of each study that allows success. Options: :func:`p_value`."""
    rule = choose(**criterion)
    ratio = _ratio(c, rule.level_uses_c)
    levels = boundary.success_level(rule, ratio)
    return SuccessLevel(*(_spread(level, rule, *_known(c, ratio)) for level in levels))


@quiet
def threshold(
    z_o: ArrayLike,
    c: ArrayLike | None = None,
    *,
    direction: Direction = "original",
    **criterion: Unpack[CriterionOptions],
) -> Threshold:
    """What a replication must show, in the tested direction. Options: :func:`p_value`."""
    rule = choose(**criterion)
    ratio, (z,) = _ratio(c, rule.uses_c), rule.directed(direction, floats(z_o))
    limits = boundary.threshold(rule, z, ratio)
    return Threshold(*(_spread(limit, rule, z, *_known(c, ratio)) for limit in limits))


@quiet
def power(
    z_o: ArrayLike,
    c: ArrayLike,
    *,
    design_prior: PriorName = "conditional",
    shrinkage: ArrayLike = 0,
    heterogeneity: ArrayLike = 0,
    direction: Direction = "original",
    **criterion: Unpack[CriterionOptions],
) -> FloatArray:
    """The probability that a replication of relative size ``c`` succeeds.

    Parameters
    ----------
    design_prior : {"conditional", "predictive", "empirical_bayes"}
        Whether the original estimate is taken as the truth, as uncertain, or as uncertain and
        shrunk by as much as its own weakness suggests.
    shrinkage : array_like
        The share of the original effect, in [0, 1), that is expected to vanish.
    heterogeneity : array_like
        Between-study variance relative to the original's, ``tau**2 / se_o**2``.

    The other parameters are those of :func:`p_value`.

    Examples
    --------
    >>> power(2.8, c=1, method="two_trials").round(2).item()
    0.8
    """
    rule = choose(**criterion)
    ratio, (z,) = _ratio(c, needed=True), rule.directed(direction, floats(z_o))
    prior = _prior(design_prior, z, shrinkage, heterogeneity)
    return _spread(boundary.power(rule, z, ratio, prior), rule, z)


@quiet
def sample_size(
    z_o: ArrayLike,
    power: ArrayLike | None = None,
    *,
    relative_effect_min: ArrayLike | None = None,
    design_prior: PriorName = "conditional",
    shrinkage: ArrayLike = 0,
    heterogeneity: ArrayLike = 0,
    direction: Direction = "original",
    **criterion: Unpack[CriterionOptions],
) -> FloatArray:
    """The relative sample size c from which on the replication has ``power`` (by default 0.8).

    With ``relative_effect_min`` instead, the c at which that share of the original effect is
    just enough. The other parameters are those of :func:`power`.

    Returns
    -------
    ndarray
        NaN if no c up to 1e6 will do, and 0 if the least replication does. If the power reaches
        the target and falls back, the first c that reaches it.

    Examples
    --------
    >>> sample_size([1.8, 2.8], power=0.8, method="two_trials").round(2)
    array([nan,  1.])
    """
    rule = choose(**criterion)
    (z,) = rule.directed(direction, floats(z_o))
    if relative_effect_min is None:
        prior = _prior(design_prior, z, shrinkage, heterogeneity)
        sizing = size_for_power(rule, z, prior, within(0.8 if power is None else power, 0, 1))
    elif (
        power is not None
        or design_prior != "conditional"
        or np.any(shrinkage)
        or np.any(heterogeneity)
    ):
        raise ValueError("relative_effect_min goes with neither a power nor a design prior")
    else:
        sizing = size_for_relative_effect(rule, z, positive(relative_effect_min))
    return _spread(sizing.c, rule, z)


@quiet
def type1_error(
    c: ArrayLike,
    z_o: ArrayLike | None = None,
    *,
    direction: Direction = "original",
    **criterion: Unpack[CriterionOptions],
) -> Type1Error:
    """A criterion's type-I error rates; ``conditional`` needs ``z_o``. Options: :func:`p_value`."""
    rule = choose(**criterion)
    ratio = _ratio(c, needed=True)
    (z,) = rule.directed(direction, NONE if z_o is None else floats(z_o))
    overall, bound, conditional = np.broadcast_arrays(
        _spread(error_rates.overall_type1_error(rule, ratio), rule, ratio),
        _spread(boundary.partial_type1_error(rule, ratio), rule, ratio),
        _spread(boundary.conditional_type1_error(rule, z, ratio), rule, ratio, z),
    )
    return Type1Error(overall.copy(), bound.copy(), conditional)


@quiet
def project_power(
    c: ArrayLike,
    *,
    power_o: ArrayLike = 0.8,
    effect_ratio: ArrayLike = 1,
    require_significant_o: bool = False,
    **criterion: Unpack[CriterionOptions],
) -> FloatArray:
    """The probability of success before either study is run, the tests being one-sided.

    ``power_o`` is the original's power, and ``effect_ratio`` the replication's true effect over
    the original's. Options: :func:`p_value`.
    """
    rule = choose(**criterion)
    if rule.sides != 1:
        raise ValueError("project power is one-sided")
    arrays = _ratio(c, needed=True), within(power_o, 0, 1), floats(effect_ratio)
    return _spread(error_rates.project_power(rule, *arrays, require_significant_o), rule, *arrays)


def _ratio(c: ArrayLike | None, needed: bool) -> FloatArray:
    if c is None and needed:
        raise ValueError("this method needs the variance ratio c")
    return NONE if c is None else at_least(c, 0)


def _known(c: ArrayLike | None, ratio: FloatArray) -> list[FloatArray]:
    return [] if c is None else [ratio]


def _prior(
    name: str, z_o: FloatArray, shrinkage: ArrayLike, heterogeneity: ArrayLike
) -> priors.DesignPrior:
    options = {
        "shrinkage": within(shrinkage, 0, 1, closed=True),
        "heterogeneity": at_least(heterogeneity, 0),
    }
    prior = priors.design_prior(name, z_o, **options)
    for option, values in options.items():
        if option not in priors.PRIOR_OPTIONS[name] and values.any():
            raise ValueError(f"the {name} design prior does not use {option}")
    return prior


def _spread(result: FloatArray, criterion: Criterion, *inputs: FloatArray) -> FloatArray:
    """``result`` in the shape of all inputs, and NaN wherever one is, used or not."""
    for values in (*inputs, *criterion.arrays().values()):
        result = np.where(np.isnan(values), np.nan, result)
    return result

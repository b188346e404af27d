"""The design of a replication for a success criterion: thresholds, power, size, error rates."""

from typing import NamedTuple, Unpack

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import at_least, positive
from .._numerics.arrays import floats, quiet, within
from ..criteria._base import NONE, Criterion, Direction, tested_sign
from ..criteria._choice import CriterionOptions, choose, spread, variance_ratio
from ..typing import FloatArray
from . import _boundary as boundary
from . import _error_rates as error_rates
from . import _prior as priors
from ._boundary import SuccessLevel, Threshold
from ._prior import PriorName
from ._sample_size import Sizing, size_for_power, size_for_relative_effect


class Type1Error(NamedTuple):
    """The chance of success if both effects are null; a bound if one is; and given the original."""

    overall: FloatArray
    partial_bound: FloatArray
    conditional: FloatArray


@quiet
def success_level(
    c: ArrayLike | None = None, **criterion: Unpack[CriterionOptions]
) -> SuccessLevel:
    """The largest p-value of each study that allows success.

    Parameters
    ----------
    c : array_like, optional
        Variance ratio, which only ``sceptical_controlled`` needs.
    **criterion
        As in :func:`p_value`.

    References
    ----------
    Held, Micheloud and Pawel (2022), Eq. 8 and 9; Micheloud, Balabdaoui and Held (2023),
    section 3.1.

    Examples
    --------
    >>> success_level(method="sceptical_golden").p_o_max.round(3).item()
    0.062
    """
    rule = choose(**criterion)
    ratio = variance_ratio(c, rule.level_uses_c)
    levels = boundary.success_level(rule, ratio)
    return SuccessLevel(*(spread(level, rule, ratio) for level in levels))


@quiet
def threshold(
    z_o: ArrayLike,
    c: ArrayLike | None = None,
    *,
    z_relevant: ArrayLike | None = None,
    direction: Direction = "original",
    **criterion: Unpack[CriterionOptions],
) -> Threshold:
    """What a replication must show, in the tested direction.

    Parameters
    ----------
    z_o, c, direction, **criterion
        As in :func:`p_value`. With a null other than 0, z-values are measured from it.
    z_relevant : array_like, optional
        For the dual criterion: the least effect that matters, as the z-value that it would give
        the original. Success also needs a replication estimate that reaches it. It needs ``c``
        and a one-sided test, and gives NaN unless it lies in the tested direction.

    References
    ----------
    Held, Micheloud and Pawel (2022), Eq. 5 to 7; Rosenkranz (2021).

    Examples
    --------
    >>> threshold(2.8, method="edgington").p_r_max.round(4).item()
    0.0328
    """
    rule = choose(**criterion)
    ratio = variance_ratio(c, rule.uses_c or z_relevant is not None)
    z, relevant = in_tested_direction(rule, direction, z_o, z_relevant)
    limits = boundary.threshold(rule, z, ratio, relevant)
    return Threshold(*(spread(limit, rule, z, ratio, relevant) for limit in limits))


@quiet
def power(
    z_o: ArrayLike,
    c: ArrayLike,
    *,
    design_prior: PriorName = "conditional",
    shrinkage: ArrayLike = 0,
    heterogeneity: ArrayLike = 0,
    z_relevant: ArrayLike | None = None,
    direction: Direction = "original",
    **criterion: Unpack[CriterionOptions],
) -> FloatArray:
    """The probability that a replication of relative size ``c`` succeeds.

    Parameters
    ----------
    z_o, c : array_like
        The original's z-value, and the variance ratio ``se_o**2 / se_r**2``.
    design_prior : {"conditional", "predictive", "empirical_bayes"}
        Whether the original estimate is taken as the truth, as uncertain, or as uncertain and
        shrunk by as much as its own weakness suggests.
    shrinkage : array_like
        The share of the original effect, in [0, 1), that is expected to vanish.
    heterogeneity : array_like
        Between-study variance relative to the original's, ``tau**2 / se_o**2``.
    z_relevant : array_like, optional
        As in :func:`threshold`.
    direction, **criterion
        As in :func:`p_value`.

    References
    ----------
    Held, Micheloud and Pawel (2022), section 3; Pawel and Held (2020).

    Examples
    --------
    >>> power(2.8, c=1, method="two_trials").round(2).item()
    0.8
    """
    rule = choose(**criterion)
    ratio = variance_ratio(c, needed=True)
    z, relevant = in_tested_direction(rule, direction, z_o, z_relevant)
    prior = _prior(design_prior, z, shrinkage, heterogeneity)
    return spread(boundary.power(rule, z, ratio, prior, relevant), rule, z, relevant)


def sample_size(
    z_o: ArrayLike,
    power: ArrayLike | None = None,
    *,
    relative_effect_min: ArrayLike | None = None,
    design_prior: PriorName = "conditional",
    shrinkage: ArrayLike = 0,
    heterogeneity: ArrayLike = 0,
    z_relevant: ArrayLike | None = None,
    direction: Direction = "original",
    **criterion: Unpack[CriterionOptions],
) -> FloatArray:
    """The relative sample size c from which on the replication has ``power`` (by default 0.8).

    Parameters
    ----------
    z_o : array_like
        The original's z-value.
    power : array_like
        The probability of success to plan for.
    relative_effect_min : array_like, optional
        In place of ``power``: the share of the original's estimate that should just succeed.
    design_prior, shrinkage, heterogeneity, z_relevant, direction, **criterion
        As in :func:`power`.

    Returns
    -------
    ndarray
        NaN if no c up to 1e6 will do, and 0 if the least replication does. If the power reaches
        the target and falls back, the first c that reaches it.

    References
    ----------
    Micheloud, Balabdaoui and Held (2023), section 4; Held, Micheloud and Pawel (2022).

    Examples
    --------
    >>> sample_size([1.8, 2.8], power=0.8, method="two_trials").round(2)
    array([nan,  1.])
    """
    return search_sample_size(
        z_o,
        power,
        relative_effect_min=relative_effect_min,
        design_prior=design_prior,
        shrinkage=shrinkage,
        heterogeneity=heterogeneity,
        z_relevant=z_relevant,
        direction=direction,
        **criterion,
    ).c


@quiet
def search_sample_size(
    z_o: ArrayLike,
    power: ArrayLike | None = None,
    *,
    relative_effect_min: ArrayLike | None = None,
    design_prior: PriorName = "conditional",
    shrinkage: ArrayLike = 0,
    heterogeneity: ArrayLike = 0,
    z_relevant: ArrayLike | None = None,
    direction: Direction = "original",
    **criterion: Unpack[CriterionOptions],
) -> Sizing:
    """The :func:`sample_size`, with the highest and the final power that its search saw.

    Parameters
    ----------
    z_o, power, relative_effect_min
        As in :func:`sample_size`.
    design_prior, shrinkage, heterogeneity, z_relevant, direction, **criterion
        As in :func:`power`.

    References
    ----------
    Micheloud, Balabdaoui and Held (2023), section 4.

    Examples
    --------
    >>> found = search_sample_size(2, 0.99, method="two_trials", design_prior="predictive")
    >>> found.c.item(), found.highest_power.round(3).item()
    (nan, 0.977)
    """
    rule = choose(**criterion)
    z, relevant = in_tested_direction(rule, direction, z_o, z_relevant)
    if relative_effect_min is None:
        prior = _prior(design_prior, z, shrinkage, heterogeneity)
        target = within(0.8 if power is None else power, 0, 1)
        sizing = size_for_power(rule, z, prior, target, relevant)
    elif z_relevant is not None:
        raise ValueError("relative_effect_min does not go with z_relevant")
    elif (
        power is not None
        or design_prior != "conditional"
        or np.any(shrinkage)
        or np.any(heterogeneity)
    ):
        raise ValueError("relative_effect_min goes with neither a power nor a design prior")
    else:
        sizing = size_for_relative_effect(rule, z, positive(relative_effect_min))
    return Sizing(*(spread(result, rule, z, relevant) for result in sizing))


@quiet
def type1_error(
    c: ArrayLike,
    z_o: ArrayLike | None = None,
    *,
    direction: Direction = "original",
    **criterion: Unpack[CriterionOptions],
) -> Type1Error:
    """A criterion's type-I error rates; ``conditional`` needs ``z_o``.

    Parameters
    ----------
    c : array_like
        Variance ratio ``se_o**2 / se_r**2``.
    z_o : array_like, optional
        The original's z-value.
    direction, **criterion
        As in :func:`p_value`.

    References
    ----------
    Held, Micheloud and Pawel (2022), Eq. 12; Micheloud, Balabdaoui and Held (2023).

    Examples
    --------
    >>> type1_error(1, method="sceptical_controlled").overall.round(6).item()
    0.000625
    """
    rule = choose(**criterion)
    ratio = variance_ratio(c, needed=True)
    (z,) = rule.directed(direction, floats(np.nan if z_o is None else z_o))
    overall, bound, conditional = np.broadcast_arrays(
        spread(error_rates.overall_type1_error(rule, ratio), rule, ratio),
        spread(boundary.partial_type1_error(rule, ratio), rule, ratio),
        spread(boundary.conditional_type1_error(rule, z, ratio), rule, ratio, z),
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

    Parameters
    ----------
    c : array_like
        Relative sample size.
    power_o : array_like
        The original's power.
    effect_ratio : array_like
        The replication's true effect over the original's.
    require_significant_o : bool
        Whether only a significant original is replicated.
    **criterion
        As in :func:`p_value`.

    References
    ----------
    Held, Micheloud and Pawel (2022), section 3.3.

    Examples
    --------
    >>> project_power(1, method="two_trials").round(2).item()
    0.64
    """
    rule = choose(**criterion)
    if rule.sides != 1:
        raise ValueError("project power is one-sided")
    arrays = variance_ratio(c, needed=True), within(power_o, 0, 1), floats(effect_ratio)
    return spread(error_rates.project_power(rule, *arrays, require_significant_o), rule, *arrays)


def in_tested_direction(
    rule: Criterion, direction: str, z_o: ArrayLike, z_relevant: ArrayLike | None
) -> tuple[FloatArray, FloatArray]:
    """Both z-values in the tested direction."""
    (z,) = rule.directed(direction, floats(z_o))
    if z_relevant is None:
        return z, NONE
    if rule.sides != 1:
        raise ValueError("z_relevant needs a one-sided test")
    return z, positive(tested_sign(z_o, direction) * floats(z_relevant))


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

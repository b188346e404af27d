"""P-values and verdicts of a pair of z-values."""

from typing import NamedTuple, Unpack

import numpy as np
from numpy.typing import ArrayLike

from .._numerics.arrays import floats, quiet, where_known
from ..typing import BoolArray, FloatArray
from ._base import Alternative, Criterion, Direction, meets
from ._choice import CriterionOptions, choose, spread, variance_ratio


class Verdict(NamedTuple):
    """What one success criterion makes of a pair."""

    p: FloatArray
    log_p: FloatArray
    """Its natural logarithm, finite where ``p`` underflows."""
    level: FloatArray
    """What ``p`` is judged at: alpha, or alpha squared."""
    success: BoolArray
    """Whether ``p`` is at or below ``level``, and the estimate relevant if that is asked for.

    If any item has no verdict, a masked array.
    """
    p_alpha_scale: FloatArray
    """``p`` on the scale of alpha: the one to show beside other criteria."""


def verdict_of(rule: Criterion, log_p: FloatArray, relevant: BoolArray | None = None) -> Verdict:
    p, level = np.exp(log_p), rule.level
    on_alpha_scale = p if rule.level_exponent == 1 else np.exp(log_p / rule.level_exponent)
    succeeds = where_known(meets(log_p, level), log_p)
    if relevant is not None:
        succeeds = succeeds & relevant
    return Verdict(p, log_p, level, succeeds, on_alpha_scale)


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
    method : str or Criterion
        One of :data:`METHODS`, by default ``"sceptical_controlled"``; or a criterion from
        :func:`choose`, in place of all the keywords below.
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

    References
    ----------
    Held, Micheloud and Pawel (2022); Micheloud, Balabdaoui and Held (2023); Held, Pawel and
    Micheloud (2024).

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
    """The natural logarithm of :func:`p_value`, finite where that underflows.

    Parameters
    ----------
    z_o, z_r, c, direction, **criterion
        As in :func:`p_value`.

    References
    ----------
    Held, Micheloud and Pawel (2022); Micheloud, Balabdaoui and Held (2023); Held, Pawel and
    Micheloud (2024).

    Examples
    --------
    >>> log_p_value(40, 40, method="two_trials").round(1).item()
    -1609.2
    """
    rule = choose(**criterion)
    ratio = variance_ratio(c, rule.uses_c)
    z = rule.directed(direction, floats(z_o), floats(z_r))
    return spread(rule.log_p(z[0], z[1], ratio), rule, *z, ratio)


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

    Parameters
    ----------
    z_o, z_r, c, direction, **criterion
        As in :func:`p_value`.

    References
    ----------
    Held, Micheloud and Pawel (2022); Micheloud, Balabdaoui and Held (2023); Held, Pawel and
    Micheloud (2024).

    Examples
    --------
    >>> success(2.8, [1.5, 2.1], c=2)
    array([False,  True])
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
    alternative: Alternative = "one_sided",
) -> FloatArray:
    """The level gamma_c at which the sceptical p-value has overall type-I error alpha squared.

    Parameters
    ----------
    c : array_like
        Variance ratio ``se_o**2 / se_r**2``.
    alpha : array_like
        0.025 by default, or 0.05 if two-sided.
    alternative : {"one_sided", "two_sided"}

    References
    ----------
    Micheloud, Balabdaoui and Held (2023), section 3.1.

    Examples
    --------
    >>> controlled_level([1, 10]).round(3)
    array([0.065, 0.143])
    """
    rule = choose(alpha=alpha, alternative=alternative)
    return rule.p_of(rule.z_gamma(variance_ratio(c, needed=True)))


@quiet
def verdict(
    z_o: ArrayLike,
    z_r: ArrayLike,
    c: ArrayLike | None = None,
    *,
    direction: Direction = "original",
    **criterion: Unpack[CriterionOptions],
) -> Verdict:
    """The :func:`p_value` together with its level and the verdict.

    Parameters
    ----------
    z_o, z_r, c, direction, **criterion
        As in :func:`p_value`.

    References
    ----------
    Held, Micheloud and Pawel (2022); Micheloud, Balabdaoui and Held (2023); Held, Pawel and
    Micheloud (2024).

    Examples
    --------
    >>> found = verdict(2.8, 2.1, method="edgington")
    >>> found.p.round(6).item(), found.level.round(6).item(), found.success.item()
    (0.000208, 0.000625, True)
    """
    rule = choose(**criterion)
    return verdict_of(rule, log_p_value(z_o, z_r, c, direction=direction, method=rule))

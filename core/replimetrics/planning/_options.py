"""Reading the options of a plan."""

from collections.abc import Callable
from functools import cache
from inspect import Parameter, signature
from typing import Any, Literal, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import at_least, count, pick
from .._numerics.arrays import floats, within
from .._numerics.normal import upper_quantile
from ..criteria._choice import SIDES
from ..typing import FloatArray

Design = Literal["independent", "paired", "one_sample"]
Alternative = Literal["two_sided", "one_sided"]

GROUPS = {"independent": 2, "paired": 1, "one_sample": 1}
"""The number of groups in each design of a t-test."""
DEFAULT_POWER = 0.8
RESOLUTION = 1e-12
"""How far from 0 and 1 a confidence level or an assurance must be, for its quantile's sake."""

_T = TypeVar("_T")


@cache
def keywords(function: Callable[..., Any]) -> dict[str, Parameter]:
    """A function's keyword-only options."""
    parameters = signature(function).parameters.values()
    return {p.name: p for p in parameters if p.kind is p.KEYWORD_ONLY}


def build(label: str, function: Callable[..., _T], *args: object, **options: object) -> _T:
    """Call a variant of a plan with the options that are not None. They must be its own."""
    sent, known = {k: v for k, v in options.items() if v is not None}, keywords(function)
    if unused := sent.keys() - known:
        raise ValueError(f"{label} does not use {', '.join(sorted(unused))}")
    if missing := [name for name, p in known.items() if p.default is p.empty and name not in sent]:
        raise ValueError(f"{label} needs {', '.join(missing)}")
    return function(*args, **sent)


def at_most_one(**alternatives: object) -> None:
    if sum(value is not None for value in alternatives.values()) > 1:
        raise ValueError(f"give only one of {' and '.join(alternatives)}")


def resolvable(probability: ArrayLike) -> FloatArray:
    """A probability that is far enough from 0 and 1 for its noncentral quantile to have digits."""
    p = floats(probability)
    return np.where((p >= RESOLUTION) & (p <= 1 - RESOLUTION), p, np.nan)


def tail_level(alpha: ArrayLike, alternative: str) -> FloatArray:
    """The probability in one tail of a test at level ``alpha``."""
    return within(alpha, 0, 0.5) / pick("alternative", alternative, SIDES)


def interval_tail(conf_level: ArrayLike) -> FloatArray:
    """The probability that a two-sided interval leaves on each side.

    A level under one half is a test's alpha, sent by mistake.
    """
    return (1 - at_least(resolvable(conf_level), 0.5)) / 2


def interval_z(conf_level: ArrayLike) -> FloatArray:
    return upper_quantile(interval_tail(conf_level))


def target_power(power: ArrayLike | None, alpha: ArrayLike = 0.0) -> FloatArray:
    """The power to plan for. Up to ``alpha`` it is no goal: a test has that without an effect."""
    target = within(DEFAULT_POWER if power is None else power, 0, 1)
    return np.where(target > floats(alpha), target, np.nan)


def original_size(
    design: str, n_o: ArrayLike | None, n1_o: ArrayLike | None, n2_o: ArrayLike | None
) -> tuple[FloatArray, FloatArray | None]:
    """The original's total size, and its first group's if the two were given apart."""
    if n_o is not None and n1_o is None and n2_o is None:
        return count(n_o, 2), None
    if n_o is None and n1_o is not None and n2_o is not None and design == "independent":
        return count(n1_o, 2) + count(n2_o, 2), floats(n1_o)
    raise ValueError("give n_o or, for the independent design only, n1_o and n2_o")

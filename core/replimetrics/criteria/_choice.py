"""The list of success criteria, and the one place where a criterion is built."""

from typing import TypedDict

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import at_least, finite, pick
from .._numerics.arrays import within
from ..typing import FloatArray
from ._base import NONE, Alternative, Criterion
from ._combination import Fisher, MetaAnalysis, Pearson, Stouffer
from ._edgington import Edgington, EdgingtonWeighted
from ._sceptical import ScepticalControlled, ScepticalGolden, ScepticalNominal
from ._significance import Significance, TwoTrials

CRITERIA: dict[str, type[Criterion]] = {
    criterion.name: criterion
    for criterion in (
        Significance,
        TwoTrials,
        ScepticalNominal,
        ScepticalGolden,
        ScepticalControlled,
        Edgington,
        EdgingtonWeighted,
        Fisher,
        Stouffer,
        Pearson,
        MetaAnalysis,
    )
}
"""The class of each success criterion, by its name."""
METHODS = tuple(CRITERIA)
"""The names of the success criteria."""
DEFAULT_METHOD = ScepticalControlled.name
"""The criterion that is used unless another is named."""
SIDES = {"one_sided": 1, "two_sided": 2}
"""The number of tails of each ``alternative``."""
DEFAULT_ALPHA = 0.025
"""Each study's one-sided level; a two-sided test has twice this."""
_ALPHA_LEAST = 1e-100  # well before its square, the level, underflows


class CriterionOptions(TypedDict, total=False):
    """The keywords that choose a criterion; see :func:`choose`."""

    method: str | type[Criterion] | Criterion
    alpha: ArrayLike
    alternative: Alternative
    weight_ratio: ArrayLike
    limiting_effect: ArrayLike


def choose(
    method: str | type[Criterion] | Criterion = DEFAULT_METHOD,
    *,
    alpha: ArrayLike | None = None,
    alternative: Alternative | None = None,
    **options: ArrayLike,
) -> Criterion:
    """A success criterion with its level and options, to pass on as ``method``.

    Parameters
    ----------
    method : str, type or Criterion
        One of :data:`METHODS`, or a subclass of :class:`Criterion`. A criterion that is built
        already is returned as it is, and takes no other keyword.
    alpha : array_like
        Level of each study: 0.025 by default, or 0.05 if two-sided.
    alternative : {"one_sided", "two_sided"}
        One-sided by default. The first five methods have a two-sided form.
    **options : array_like
        The criterion's own: ``weight_ratio`` (2) of ``edgington_weighted``, and
        ``limiting_effect`` (1) of ``sceptical_golden``. Any other is a ValueError.

    References
    ----------
    Each criterion's ``citation``.

    Examples
    --------
    >>> choose("edgington_weighted", alpha=0.05, weight_ratio=3).level.round(4).item()
    0.0025
    """
    if isinstance(method, Criterion):
        if options or alpha is not None or alternative is not None:
            raise ValueError("a criterion that is built has its alpha and its options already")
        return method
    kind = method if isinstance(method, type) else pick("method", method, CRITERIA)
    sides = SIDES.get("one_sided" if alternative is None else alternative)
    if sides is None or (sides == 2 and not kind.has_two_sided):
        raise ValueError(f"{kind.name} has no alternative {alternative!r}")
    if unused := options.keys() - kind.options.keys():
        raise ValueError(f"{kind.name} does not use {', '.join(sorted(unused))}")
    level = within(sides * DEFAULT_ALPHA if alpha is None else alpha, _ALPHA_LEAST, sides / 2)
    values = {name: finite(value) for name, value in options.items()}
    settings = {
        name: np.where(kind.options[name].valid(x), x, np.nan) for name, x in values.items()
    }
    return kind(level, sides, settings)


def variance_ratio(c: ArrayLike | None, needed: bool) -> FloatArray:
    """The argument ``c``: NaN if it is neither given nor needed."""
    if c is None and needed:
        raise ValueError("this method needs the variance ratio c")
    return NONE if c is None else at_least(c, 0)


def spread(result: FloatArray, criterion: Criterion, *inputs: FloatArray) -> FloatArray:
    """``result`` in the shape of all inputs, and NaN wherever one is, used or not."""
    unknown = np.isnan(criterion.alpha)
    for values in (*inputs, *criterion.settings.values()):
        if values is not NONE:  # an argument that was left out
            unknown = unknown | np.isnan(values)
    return np.where(unknown, np.nan, result)

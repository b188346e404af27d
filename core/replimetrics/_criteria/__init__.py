"""The success criteria. Adding one is a class, and its entry in ``CRITERIA``.

Squares are ``np.square``: ``**`` rounds a lone number differently from an item of an array, and
no answer may depend on the company that its question keeps.
"""

from typing import Literal, TypedDict, Unpack

from numpy.typing import ArrayLike

from .._arguments import at_least, pick, positive
from .._numerics.arrays import within
from .base import Criterion
from .combination import Fisher, MetaAnalysis, Pearson, Stouffer
from .edgington import Edgington, EdgingtonWeighted
from .sceptical import ScepticalControlled, ScepticalGolden, ScepticalNominal
from .significance import Significance, TwoTrials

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
METHODS = tuple(CRITERIA)
"""The names of the success criteria."""
DEFAULT_METHOD = ScepticalControlled.name
SIDES = {"one_sided": 1, "two_sided": 2}
DEFAULT_ALPHA = 0.025
"""One-sided; a two-sided test has twice this."""
_ALPHA_LEAST = 1e-100  # well before its square, the level, underflows


class CriterionOptions(TypedDict, total=False):
    """The keywords that choose a criterion; see :func:`replimetrics.p_value`."""

    method: str
    alpha: ArrayLike
    alternative: Literal["one_sided", "two_sided"]
    weight_ratio: ArrayLike
    limiting_effect: ArrayLike


def choose(**options: Unpack[CriterionOptions]) -> Criterion:
    """The criterion that the keywords of a public function stand for.

    A number out of its range becomes NaN; a keyword that makes no sense is a ValueError.
    """
    method = options.pop("method", DEFAULT_METHOD)
    alternative = options.pop("alternative", "one_sided")
    kind, sides = pick("method", method, CRITERIA), SIDES.get(alternative)
    if sides is None or (sides == 2 and not kind.has_two_sided):
        raise ValueError(f"{method} has no alternative {alternative!r}")
    alpha = within(options.pop("alpha", sides * DEFAULT_ALPHA), _ALPHA_LEAST, sides / 2)
    if unused := options.keys() - set(kind.options):
        raise ValueError(f"{method} does not use {', '.join(sorted(unused))}")
    own = {}
    if "weight_ratio" in options:
        own["weight_ratio"] = at_least(options["weight_ratio"], 1)
    if "limiting_effect" in options:
        own["limiting_effect"] = positive(options["limiting_effect"])
    return kind(alpha, sides, **own)

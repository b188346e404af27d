"""What every design question starts from: the original, and the claim that it is tested for."""

from typing import Any, NamedTuple

from replimetrics.criteria import Criterion
from replimetrics.typing import FloatArray

from ...engine.given import Given
from ...studies.fields import OriginalFields
from ...studies.study import Study
from .claim import Claim, read_claim
from .fields import Direction
from .studies import read_original


class DirectedOriginalFields(OriginalFields):
    direction: Direction = "original"


class Premise(NamedTuple):
    original: Study
    claim: Claim
    z_o: FloatArray
    """The original's z-value against the claim's null, with its own sign."""
    test: dict[str, Any]
    """The library's keywords for the criterion and the claim."""


def read_premise(given: Given, criterion: Criterion) -> Premise:
    """From :class:`DirectedOriginalFields`, and those fields of a claim that the route has."""
    return premise_of(given, criterion, read_original(given))


def premise_of(given: Given, criterion: Criterion, original: Study) -> Premise:
    """The same, for an original that has been read."""
    claim = read_claim(given, original, sides=criterion.sides)
    test = {"method": criterion, "direction": claim.direction}
    if claim.relevance is not None:
        test["z_relevant"] = claim.z_relevant(original)
    return Premise(original, claim, claim.shifted(original).z, test)

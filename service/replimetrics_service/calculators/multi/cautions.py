"""The warning that judging and planning several sites share."""

from replimetrics.typing import BoolArray, FloatArray

from ...engine.given import Given
from ...engine.notices import Notice

FEW_REPLICATIONS = Notice(
    "few_replications",
    "The replications differ, and fewer than 10 say little about how much: tau is uncertain. The "
    "random-effects results and p_orig can be too confident, and a plan, which takes tau as known, "
    "too hopeful.",
)
_FEW = 10


def warn_if_few(given: Given, k: FloatArray | int, *, differ: BoolArray) -> None:
    given.warn(FEW_REPLICATIONS, differ & (k < _FEW))

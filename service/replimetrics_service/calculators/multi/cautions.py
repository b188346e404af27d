"""The warning that judging and planning several sites share."""

from replimetrics.typing import BoolArray, FloatArray

from ...engine.given import Given
from ...engine.notices import Notice

FEW_REPLICATIONS = Notice(
    "few_replications",
    "The replications differ, and fewer than 10 say little about how much. Results and plans that "
    "take their heterogeneity as known, as the random-effects ones do, can be too confident.",
)
_FEW = 10


def warn_if_few(given: Given, k: FloatArray | int, *, differ: BoolArray) -> None:
    given.warn(FEW_REPLICATIONS, differ & (k < _FEW))

"""Warnings about a verdict that more than one calculator gives."""

from replimetrics._numerics.arrays import BoolArray, FloatArray

from ..engine.given import Given
from ..engine.notices import Notice
from ..studies.reading import Pair

OPPOSITE_SIGN = Notice(
    "success_against_sign",
    "A criterion succeeds although the two studies, or the replication and the tested direction, "
    "point opposite ways.",
)


def warn_of_hollow_success(given: Given, success: BoolArray, pair: Pair, z_r: FloatArray) -> None:
    """``z_r`` is in the tested direction."""
    given.warn(OPPOSITE_SIGN, success & ((z_r < 0) | (pair.o.z * pair.r.z < 0)))

"""A source of a study's precision, and the effect whose precision it is."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, get_args

import numpy as np

from replimetrics.effects import Measure
from replimetrics.typing import BoolArray, FloatArray

SourceName = Literal["test", "se", "interval", "limit", "size", "p", "groups"]
SOURCE_NAMES: tuple[SourceName, ...] = get_args(SourceName)

Range = tuple[FloatArray, FloatArray]


def sizes_within(low: FloatArray, high: FloatArray) -> Range:
    """The least and the greatest absolute value in a range."""
    return np.maximum(np.maximum(low, -high), 0), np.maximum(-low, high)


@dataclass(frozen=True)
class Effect:
    """An effect on its analysis scale. Without a measure it is a z-value, or just a sign."""

    field: str
    measure: Measure | None
    y: FloatArray
    rounding: Callable[[], Range]
    """The range of effects that would be reported alike."""
    label: str | None = None
    """The label in the text whose standard error and interval are its own."""
    is_named: bool = True
    is_reported: bool = False
    """Whether it was reported as an estimate, not derived from a test or from groups."""
    z_in_use: FloatArray | None = None
    """For the cross-checks: the size of the z-value that the study was given."""

    @cached_property
    def sizes(self) -> Range:
        return sizes_within(*self.rounding())

    def se_of(self, z: FloatArray) -> FloatArray:
        return np.abs(self.y / z)


@dataclass(frozen=True)
class Source:
    """What one of the things that were reported makes of a study's precision."""

    name: SourceName
    field: str
    z: FloatArray
    """The size of the z-value against no effect. NaN in the rows that lack this source."""
    se: FloatArray
    rounding: Callable[[], Range]
    """The range of z-values that would be reported alike. Only a cross-check asks for it."""
    applies: BoolArray | bool = True
    """The rows in which it may be used."""
    fits_up_to: FloatArray | None = None
    """A larger z-value that does not contradict it: a t is the ratio of an estimate to its SE."""
    is_exact: bool = False
    """Whether it is a test whose p-value can be recomputed."""
    is_independent: bool = True
    """Whether a difference from the other sources would be a fault of the report."""
    misfits: BoolArray | bool = False
    """The rows in which it contradicts the estimate itself, as an interval that excludes it."""

    @cached_property
    def range(self) -> Range:
        low, high = self.rounding()
        lacking = np.isnan(self.z)
        return np.where(lacking, np.nan, low), np.where(lacking, np.nan, high)

    @classmethod
    def of_se(
        cls, name: SourceName, field: str, effect: Effect, se: FloatArray, ses: Callable[[], Range]
    ) -> "Source":
        """``ses`` gives the range of standard errors that would be reported alike."""

        def rounding() -> Range:
            (least, most), (small, large) = effect.sizes, ses()
            return least / large, np.where(small > 0, most / small, np.inf)

        return cls(name, field, np.abs(effect.y / se), se, rounding)

"""A source of a study's precision, and the effect whose precision it is."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from replimetrics import effects
from replimetrics.effects import Measure
from replimetrics.typing import BoolArray, FloatArray

from ..study import SourceName

Range = tuple[FloatArray, FloatArray]

JUST_BELOW = 1 - 1e-9
_NEAR_ZERO = 1e-9


def sizes_within(low: FloatArray, high: FloatArray) -> Range:
    """The least and the greatest absolute value in a range."""
    return np.maximum(np.maximum(low, -high), 0), np.maximum(-low, high)


def z_of(t: FloatArray, df: FloatArray | None) -> FloatArray:
    """The z-value of a t. Without degrees of freedom it is one already."""
    return t if df is None else np.where(np.isinf(t), t, effects.z_from_t(t, df))


def t_over_z(t: FloatArray, df: FloatArray, z: FloatArray) -> FloatArray:
    """By how much a t exceeds its exact z; at 0, the limit of that."""
    ratio = np.abs(t / z)
    if (near := np.abs(t) < _NEAR_ZERO).any():
        ratio[near] = _NEAR_ZERO / effects.z_from_t(_NEAR_ZERO, df[near])
    return ratio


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
    null: FloatArray | None = None
    """What it is tested against, unless that is no effect."""
    z_in_use: FloatArray | None = None
    """For the cross-checks: the size of the z-value that the study was given."""

    @cached_property
    def distance(self) -> FloatArray:
        """From the null value, with its sign."""
        return self.y if self.null is None else self.y - self.null

    @cached_property
    def distances(self) -> Range:
        """The least and the greatest size of that which rounding allows."""
        low, high = self.rounding()
        null = 0 if self.null is None else self.null
        return sizes_within(low - null, high - null)

    def se_of(self, z: FloatArray) -> FloatArray:
        return np.abs(self.distance / z)


@dataclass(frozen=True)
class Source:
    """What one of the things that were reported makes of a study's precision."""

    name: SourceName
    field: str
    z: FloatArray
    """The size of the z-value against the effect's null. NaN in the rows that lack this source."""
    se: FloatArray
    """That with which a normal test has this z-value."""
    rounding: Callable[[], Range]
    """The range of z-values that would be reported alike. Only a cross-check asks for it."""
    applies: BoolArray | bool = True
    """The rows in which it may be used."""
    fits_up_to: FloatArray | None = None
    """A larger z-value that does not contradict it: a t is the ratio of an estimate to its SE."""
    is_exact: bool = False
    """Whether it is a test whose p-value can be recomputed."""
    is_approximate: bool = False
    """Whether its z-value is by a formula of ours, which yields to the study's own word."""
    is_independent: bool = True
    """Whether a difference from the other sources would be a fault of the report."""
    misfits: BoolArray | bool = False
    """The rows in which it contradicts the estimate itself, as an interval that excludes it."""
    spans_null: BoolArray | bool = False
    """Of a confidence limit: the rows in which it lies beyond the null value."""
    other_end: FloatArray | None = None
    """Of a bound: the z-value at the other end of its range."""

    @cached_property
    def range(self) -> Range:
        low, high = self.rounding()
        lacking = np.isnan(self.z)
        return np.where(lacking, np.nan, low), np.where(lacking, np.nan, high)

    @classmethod
    def of_se(
        cls,
        name: SourceName,
        field: str,
        effect: Effect,
        se: FloatArray,
        ses: Callable[[], Range] | None = None,
        df: FloatArray | None = None,
    ) -> "Source":
        """The test of the effect by this standard error: a t-test, if there are ``df``.

        ``ses`` gives the range of standard errors that would be reported alike.
        """

        def rounding() -> Range:
            (least, most), (small, large) = effect.distances, ses() if ses else (se, se)
            return z_of(least / large, df), z_of(np.where(small > 0, most / small, np.inf), df)

        t = np.abs(effect.distance / se)
        z = z_of(t, df)
        own = se if df is None else se * t_over_z(t, df, z)
        return cls(name, field, z, own, rounding, is_approximate=True)

    def against_null(self, effect: Effect, se: FloatArray, df: FloatArray | None) -> "Source":
        """A test of no effect as one of the effect's null value, by the ``se`` that it implies."""
        if effect.null is None:
            return self

        def ses() -> Range:
            (least, most), (low, high) = sizes_within(*effect.rounding()), self.range
            return least / high * se / self.se, most / low * se / self.se

        tested = Source.of_se(self.name, self.field, effect, se, ses, df)
        return replace(tested, applies=self.applies, is_independent=False)

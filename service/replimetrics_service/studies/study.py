"""What is known of a study once it has been read. Calculators see nothing else of it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields, replace
from functools import reduce
from typing import Any, Literal, NamedTuple, get_args

import numpy as np

from replimetrics.criteria import tested_sign
from replimetrics.effects import Measure
from replimetrics.typing import BoolArray, FloatArray

from ..engine.given import Given, Index, Refusal, TextArray, take
from .doubts import DOUBTS, Doubt

Design = Literal["two_groups", "paired", "correlation", "unknown"]
SourceName = Literal["test", "se", "interval", "limit", "size", "p", "groups"]
SOURCE_NAMES: tuple[SourceName, ...] = get_args(SourceName)

PROPORTION, PER_CENT = 1.0, 0.01
"""The units that a difference can be known to have."""


class Reading(NamedTuple):
    """Another way to understand a study. Its ``z`` is NaN in the rows that do not allow it."""

    doubt: Doubt
    estimate: FloatArray
    se: FloatArray
    z: FloatArray

    def turned(self, factor: FloatArray | float) -> "Reading":
        return self._replace(estimate=factor * self.estimate + 0.0, z=factor * self.z + 0.0)


@dataclass(frozen=True)
class Sizes:
    """Each is NaN where it is not known."""

    reported: FloatArray
    """The total, or the number of pairs."""
    n1: FloatArray
    n2: FloatArray
    df: FloatArray
    """Of the study's t-test, or of its F-test's error."""
    implied: FloatArray
    """The total that the study's test implies."""
    faulty_field: str | None = None
    """A size that cannot be read is an error only where it is needed: see :meth:`checked`."""
    fault: TextArray | None = None

    @classmethod
    def unknown(cls, rows: int, **known: Any) -> "Sizes":
        nothing = np.full(rows, np.nan)
        figures: dict[str, Any] = dict.fromkeys(("reported", "n1", "n2", "df", "implied"), nothing)
        return cls(**figures | known)

    def checked(self) -> "Sizes":
        """These sizes, for a result that rests on them."""
        if self.faulty_field and self.fault is not None:
            raise Refusal(np.ones(self.df.shape, dtype=bool), self.faulty_field, self.fault)
        return self

    @property
    def n(self) -> FloatArray:
        """The total that was reported, or else the one that is implied."""
        return np.where(np.isnan(self.reported), self.implied, self.reported)


@dataclass(frozen=True, kw_only=True)
class Study:
    """A study on its analysis scale, one item a row. With only a z-value the scale is ``z``."""

    source: str
    """The field that an error about this study's precision blames."""
    measure: Measure | None
    """The one in which it is analysed, unless it has only a z-value."""
    reported_as: Measure | None
    """The one in which its author thinks. None if that is not known, or the pair was converted."""
    unit: FloatArray
    """Of a difference: ``PROPORTION``, ``PER_CENT`` or NaN."""
    design: Design = "unknown"
    sizes: Sizes
    estimate: FloatArray
    se: FloatArray
    """That with which a normal test against the null value is the study's own test."""
    z: FloatArray
    """Against no effect."""
    readings: tuple[Reading, ...] = ()
    """The others, if the input leaves a doubt."""
    wald_se: FloatArray | None = None
    """For pooling, where an exact test of a table gave ``se``; else NaN."""
    control_risk: FloatArray | None = None
    """The share of group 2 with an event, where it has counts; else NaN."""
    groups_agree: FloatArray | None = None
    """+1 if its groups, or a word like "reduction", go with its sign, -1 if not; else NaN."""
    se_from: str | TextArray | None = None
    """The name of the source of its precision."""
    signed: bool = True
    from_p: bool = False
    """Whether it is a bare p-value. If that is ``signed``, it is one-sided."""
    is_named: bool = True
    """Whether an effect type or a label says what the measure is."""
    is_converted: bool = False
    """Whether it, or the study that it is compared with, was brought to another scale."""

    @classmethod
    def of(
        cls, source: str, measure: Measure, y: FloatArray, se: FloatArray, **more: Any
    ) -> "Study":
        return cls._with_defaults(source, measure, estimate=y, se=se, z=y / se, **more)

    @classmethod
    def of_z(cls, source: str, z: FloatArray, **more: Any) -> "Study":
        unknown = np.full(z.shape, np.nan)
        return cls._with_defaults(source, None, estimate=unknown, se=unknown, z=z, **more)

    @classmethod
    def _with_defaults(cls, source: str, measure: Measure | None, **more: Any) -> "Study":
        nothing = Sizes.unknown(more["z"].size)
        defaults: dict[str, Any] = {"reported_as": measure, "unit": nothing.df, "sizes": nothing}
        return cls(source=source, measure=measure, **defaults | more)

    @property
    def scale(self) -> str:
        return self.measure.scale if self.measure else "z"

    @property
    def sign(self) -> FloatArray:
        """+1 or -1. An effect of 0 counts as positive."""
        return tested_sign(self.z, "original")

    def reading(self, doubt: Doubt) -> Reading:
        """The one in use, as one of several."""
        return Reading(doubt, self.estimate, self.se, self.z)

    def with_readings(self, *others: Reading) -> "Study":
        allowed = (reading for reading in others if not np.isnan(reading.z).all())
        return replace(self, readings=(*self.readings, *allowed))

    def read_as(self, reading: Reading) -> "Study":
        """The study if that reading were the only one."""
        return replace(self, estimate=reading.estimate, se=reading.se, z=reading.z, readings=())

    def changed(self, change: "Change", **more: Any) -> "Study":
        """The study with the same change made to every reading."""
        own, *others = map(change, (self.reading(_ANY), *self.readings))
        return replace(self.read_as(own), readings=tuple(others), **more)

    def turned(self, factor: FloatArray | float) -> "Study":
        """The effect times +1 or -1."""
        return self.changed(lambda reading: reading.turned(factor))

    def only_z(self) -> "Study":
        unknown = np.full(self.z.shape, np.nan)
        return self.changed(
            lambda reading: reading._replace(estimate=unknown, se=unknown),
            measure=None,
            reported_as=None,
            wald_se=None,
        )

    def has(self, doubt: Doubt) -> BoolArray:
        """The rows that have this doubt."""
        found = (~np.isnan(each.z) for each in self.readings if each.doubt is doubt)
        return reduce(np.logical_or, found, np.zeros(self.z.shape, dtype=bool))

    def warn_of_doubts(self, given: Given) -> None:
        for reading in self.readings:
            given.warn(reading.doubt.notice, ~np.isnan(reading.z))

    def take(self, rows: Index) -> "Study":
        """These rows, in the reading that is in use."""
        sizes = Sizes(**take(vars(self.sizes), rows))
        return replace(Study(**take(vars(self), rows)), sizes=sizes, readings=())

    def flattened(self) -> dict[str, Any]:
        """As plain columns, so that rows which reported it in different ways can be joined."""
        flat = vars(self) | vars(self.sizes)
        del flat["sizes"], flat["readings"]
        flat["se_from"] = np.broadcast_to(np.array(self.se_from, dtype=object), self.z.shape)
        for name in ("wald_se", "control_risk", "groups_agree"):
            flat[name] = self.z * np.nan if flat[name] is None else flat[name]
        for at, (doubt, *figures) in enumerate(self.readings):
            flat |= zip((f"{name} {at} {doubt.code}" for name in _FIGURES), figures, strict=True)
        return flat

    @classmethod
    def unflattened(cls, flat: Mapping[str, Any]) -> "Study":
        def values(kind: type) -> dict[str, Any]:
            return {field.name: flat[field.name] for field in fields(kind) if field.name in flat}

        slots = (name.removeprefix("z ") for name in flat if name.startswith("z "))
        readings = (
            Reading(DOUBTS[slot.split()[1]], *(flat[f"{name} {slot}"] for name in _FIGURES))
            for slot in sorted(slots)
        )
        return cls(**values(cls), sizes=Sizes(**values(Sizes))).with_readings(*readings)


Change = Callable[[Reading], Reading]
_FIGURES = Reading._fields[1:]
_ANY = next(iter(DOUBTS.values()))

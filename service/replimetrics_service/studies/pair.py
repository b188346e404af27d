"""An original and its replication, and every way in which the two can be read together."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from replimetrics.typing import FloatArray

from ..engine.given import Index
from .doubts import BOUND, RATIO, Doubt
from .study import Reading, Study

_T = TypeVar("_T")


class Alternatives(NamedTuple, Generic[_T]):
    """Studies as they could also be read, one item for each reading of each row."""

    studies: _T
    rows: Index
    """The row of each item."""
    doubts: dict[Doubt, np.ndarray]
    """The items that differ from their row's own reading by each doubt alone."""


@dataclass(frozen=True)
class Pair:
    """Two studies on one scale, with the caller's signs. ``c`` is NaN where it is unknown."""

    o: Study
    r: Study
    c: FloatArray

    @property
    def scale(self) -> str:
        return self.o.scale

    def alternatives(self) -> Iterator[Alternatives["Pair"]]:
        """Each reading of the original with each of the replication, but for the two in use."""
        if not (self.o.readings or self.r.readings):
            return
        of_o = _readings(self.o, agreeing_z=self.r.z / np.sqrt(self.c))
        of_r = _readings(self.r, agreeing_z=self.o.z * np.sqrt(self.c))
        found = [
            (np.flatnonzero(~np.isnan(o.z + r.z)), {doubt_o, doubt_r} - {None}, o, r)
            for (doubt_o, o), (doubt_r, r) in product(of_o, of_r)
            if (doubt_o or doubt_r) and (doubt_o is RATIO) == (doubt_r is RATIO)
        ]
        rows = np.concatenate([own for own, *_ in found])
        o = self.o.take(rows).read_as(_joined([(own, o) for own, _, o, _ in found]))
        r = self.r.take(rows).read_as(_joined([(own, r) for own, _, _, r in found]))
        doubts = {
            doubt: np.concatenate([np.full(own.size, some == {doubt}) for own, some, *_ in found])
            for doubt in {reading.doubt for reading in (*self.o.readings, *self.r.readings)}
        }
        c = self.c[rows] if self.scale == "z" else (o.se / r.se) ** 2
        yield Alternatives(Pair(o, r, c), rows, doubts)


def _readings(study: Study, agreeing_z: FloatArray) -> list[tuple[Doubt | None, Reading]]:
    """The one in use, and the others. Between the ends of a bound, most verdicts change only
    once; those that ask for like effects are best met at the ``agreeing_z``, so that is added.
    """
    own = study.reading(BOUND)
    found = [(None, own), *((reading.doubt, reading) for reading in study.readings)]
    for end in (reading for reading in study.readings if reading.doubt is BOUND):
        if study.scale == "z":
            z = np.copysign(agreeing_z, study.z)
            is_between = (z - own.z) * (z - end.z) < 0
            found.append((BOUND, end._replace(z=np.where(is_between, z, np.nan))))
    return found


def _joined(parts: list[tuple[Index, Reading]]) -> Reading:
    columns = ([column[rows] for column in reading[1:]] for rows, reading in parts)
    return Reading(parts[0][1].doubt, *map(np.concatenate, zip(*columns, strict=True)))

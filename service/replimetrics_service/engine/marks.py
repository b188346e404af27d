"""Numbers with a sign that changes their meaning, as in ``-10%`` and ``<0.05``."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from replimetrics.typing import FloatArray

from .kinds import Number


class Marked(NamedTuple):
    value: float
    mark: str

    def __str__(self) -> str:
        digits = repr(self.value).removesuffix(".0")
        return digits + "%" if self.mark == "%" else self.mark + digits


class MarkedNumber(Number):
    """A number that ``read`` may give as :class:`Marked`. Read its column with :func:`unmarked`."""

    def shape(self, value: float | Marked) -> Hashable:
        return value.mark if isinstance(value, Marked) else True

    def stack(self, values: Sequence[Any]) -> Any:
        if not isinstance(values[0], Marked):
            return super().stack(values)
        return np.array([each[:1] for each in values], dtype=[(values[0].mark, np.float64)])

    def show(self, value: Any, cell: object) -> object:
        return str(value) if isinstance(value, Marked) else value


def unmarked(column: np.ndarray) -> tuple[FloatArray, str]:
    """A column's numbers, and the mark that they all have, or an empty text."""
    names = column.dtype.names
    return (column[names[0]], names[0]) if names else (column, "")

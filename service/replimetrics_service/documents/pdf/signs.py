"""Which sign a glyph is, by its shape.

Typesetters' fonts of mathematical signs often claim to hold other characters: a minus comes out
as 2, as K or as nothing, and "p < .05" as "p , .05". Only the drawing can be trusted.
"""

from itertools import pairwise
from math import dist
from typing import NamedTuple

PIXELS = 40
"""To the em, where a glyph is drawn to be looked at."""

Point = tuple[float, float]
Stroke = tuple[Point, ...]


class Box(NamedTuple):
    """A glyph's ink, in ems, with ``bottom`` counted up from the baseline."""

    width: float
    height: float
    bottom: float

    @property
    def is_bar(self) -> bool:
        return self.height < 0.16 and self.width > 0.25 and 0.1 < self.bottom < 0.45

    @property
    def is_dot(self) -> bool:
        return 0 < self.width < 0.2 and 0 < self.height < 0.2 and abs(self.bottom) < 0.05

    @property
    def is_comma(self) -> bool:
        return 0 < self.width < 0.22 and self.bottom < -0.08 and 0 < self.bottom + self.height < 0.2

    @property
    def is_bracket(self) -> bool:
        return self.height > 0.8 and self.width < 0.36 and self.bottom < -0.1

    @property
    def is_squat(self) -> bool:
        """As operators are, and no digit."""
        return self.width > max(0.38, 0.74 * self.height) and -0.2 < self.bottom < 0.27


def _mirrored(strokes: list[Stroke]) -> list[Stroke]:
    return [tuple((1 - x, y) for x, y in stroke) for stroke in strokes]


def _plus_minus(middle: float) -> list[Stroke]:
    return [((0, middle), (1, middle)), ((0.5, 0), (0.5, 1.95 * middle)), _BOTTOM]


# Strokes in a unit square, from its top left corner.
_TOP, _BOTTOM = ((0, 0.04), (1, 0.04)), ((0, 0.96), (1, 0.96))
_LESS: list[Stroke] = [((1, 0.04), (0.03, 0.5), (1, 0.96))]
_AT_MOST: list[Stroke] = [((1, 0.03), (0.03, 0.39), (1, 0.75)), _BOTTOM]
_ROUND: list[Stroke] = [((0.95, 0), (0.4, 0.18), (0.12, 0.5), (0.4, 0.82), (0.95, 1))]
_SQUARE: list[Stroke] = [((1, 0.02), (0.15, 0.02), (0.15, 0.98), (1, 0.98))]
_EQUALS: list[tuple[str, list[Stroke]]] = [("=", [((0, 0.12), (1, 0.12)), ((0, 0.88), (1, 0.88))])]
_OPERATORS: list[tuple[str, list[Stroke]]] = [
    ("<", _LESS),
    (">", _mirrored(_LESS)),
    ("≤", _AT_MOST),
    ("≥", _mirrored(_AT_MOST)),
    ("+", [((0, 0.5), (1, 0.5)), ((0.5, 0), (0.5, 1))]),
    ("×", [((0.04, 0.04), (0.96, 0.96)), ((0.04, 0.96), (0.96, 0.04))]),
    # Its cross may stand clear of its bar, or on it.
    *(("±", _plus_minus(middle)) for middle in (0.33, 0.42, 0.5)),
]
_BRACKETS = [("(", _ROUND), (")", _mirrored(_ROUND)), ("[", _SQUARE), ("]", _mirrored(_SQUARE))]
_SOLID = 0.75
"""The share of its box that a minus fills, and a tilde does not."""
_FLATTEST = 1.7
_STEPS = 8
"""Points that are looked at along each straight piece of a stroke."""
_NEAR = 0.075
"""In ems: no ink is further than this from a stroke, and no stroke from the ink."""


def sign_drawn(ink: list[Point], box: Box) -> str | None:
    """``ink`` holds the glyph's dark pixels, in ems from the top left corner of its box."""
    if box.is_bar and len(ink) > _SOLID * box.width * box.height * PIXELS**2:
        return "−"
    if box.is_bracket:
        shapes = _BRACKETS
    elif box.is_squat:
        shapes = _EQUALS + _OPERATORS * (box.width < _FLATTEST * box.height)
    else:
        return None
    misfit, sign = min((_misfit(ink, box, strokes), sign) for sign, strokes in shapes)
    has_gap = len({y for _, y in ink}) < round(box.height * PIXELS)
    return sign if misfit < _NEAR and (has_gap or sign != "=") else None


def _misfit(ink: list[Point], box: Box, strokes: list[Stroke]) -> float:
    """The Hausdorff distance between the ink and the strokes, or any value past ``_NEAR``."""
    pieces = [
        (complex(a[0] * box.width, a[1] * box.height), complex(b[0] * box.width, b[1] * box.height))
        for stroke in strokes
        for a, b in pairwise(stroke)
    ]
    worst = 0.0
    for x, y in ink:
        worst = max(worst, min(_to_piece(complex(x, y), *piece) for piece in pieces))
        if worst >= _NEAR:
            return worst
    along = (a + (b - a) * step / _STEPS for a, b in pieces for step in range(_STEPS + 1))
    return max(worst, *(min(dist((z.real, z.imag), dot) for dot in ink) for z in along))


def _to_piece(point: complex, start: complex, end: complex) -> float:
    share = min(1, max(0, ((point - start) / (end - start)).real))
    return abs(point - start - share * (end - start))

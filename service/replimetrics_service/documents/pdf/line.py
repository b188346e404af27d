"""A line of a page, as it passes from the process that parses a PDF to the one that asked."""

import re
from typing import NamedTuple

CAPTION = re.compile(
    r"(?:(table)|fig(?:ure|\.)?) ?[A-Z]?[\dIVX]+(?: ?[.:|]|\s*$|\s+(?-i:[A-Z]))", re.I
)
"""How a caption begins. That of a table fills its group."""


class Line(NamedTuple):
    """Lengths are in points, along and across the direction in which its page is read."""

    text: str
    """A tab stands for a gap as wide as that between the cells of a table."""
    page: int
    left: float
    right: float
    baseline: float
    """It falls from line to line."""
    size: float
    font: str
    """Empty if its words have several."""

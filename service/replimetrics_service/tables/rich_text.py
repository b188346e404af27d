"""A worksheet's cell as a reader sees it, with its raised, lowered and struck characters."""

import re
from collections.abc import Iterable
from typing import NamedTuple

_RAISED = str.maketrans("0123456789.", "⁰¹²³⁴⁵⁶⁷⁸⁹·")
_RAISED_SIGNS = str.maketrans("+-−–", "⁺⁻⁻⁻")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_ENDS_IN_NUMBER = re.compile(r"\d[.,]?\s*$")


class Font(NamedTuple):
    rise: int = 0
    """Positive for a superscript, and negative for a subscript."""
    is_struck: bool = False


class Struck(NamedTuple):
    """A value that is struck out as a whole. That may mean wrong, excluded, or just ticked off."""

    value: object


def as_seen(value: object, font: Font) -> object:
    """Of a cell that has one font."""
    return Struck(value) if font.is_struck and value != "" else value


def text_as_seen(runs: Iterable[tuple[str, Font]]) -> str | Struck:
    """Struck characters are gone, and a footnote's mark is no digit: 40¹ is not 401."""
    runs = list(runs)
    whole = "".join(text for text, _ in runs)
    if not (kept := [font for text, font in runs if text.strip() and not font.is_struck]):
        return Struck(whole) if whole.strip() else whole
    is_level = len({font.rise for font in kept}) == 1
    seen = ""
    for text, font in runs:
        if font.is_struck:
            continue
        if font.rise > 0 and not is_level:
            text = text.translate(_RAISED)
            # A raised sign that stands alone before a number is that number's.
            if text.strip(" +-−–") or seen[-1:].isdigit():
                text = text.translate(_RAISED_SIGNS)
        elif font.rise < 0 and not is_level and (not seen or _ENDS_IN_NUMBER.search(seen[-8:])):
            text = text.translate(_LOWERED)  # after a letter it is part of a name, as in n1
        seen += text
    return seen

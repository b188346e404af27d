"""A header of two rows: headings such as "Original", over names such as "Estimate" and "SE"."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import zip_longest

END_OF_HEADING = "\x1f"  # white space to Python
"""Stands in the cell after a merged heading. Any other heading reaches as far as the next."""


def joined_names(
    upper: Sequence[str], lower: Sequence[str], is_field: Callable[[str], bool]
) -> list[str] | None:
    """Each column's heading and name, joined by a space; None if they cannot be matched.

    A name that occurs once and is a field by itself, such as ``alpha``, stays as it is.
    """
    counts = Counter(name.strip() for name in lower)
    names, heading = [], ""
    for own_heading, name in zip_longest(upper[: _width(upper, lower)], lower, fillvalue=""):
        if own_heading.strip() or own_heading == END_OF_HEADING:
            heading = own_heading.strip()
        joined = f"{heading} {(name := name.strip())}".strip()
        if not name:
            joined = own_heading.strip()
        elif counts[name] > 1 and not heading:
            return None  # headings that are centred over their columns, and not merged
        elif counts[name] == 1 and is_field(name) and not is_field(joined):
            joined = name
        names.append(joined)
    return names


def repeated(names: Sequence[str]) -> list[str]:
    return [name for name, count in Counter(map(str.strip, names)).items() if name and count > 1]


def _width(upper: Sequence[str], lower: Sequence[str]) -> int:
    return max([len(lower), *(i + 1 for i, heading in enumerate(upper) if heading.strip())])

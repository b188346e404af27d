"""Where a paragraph's sentences end."""

import re
from collections.abc import Iterator

_END = re.compile(r"""[.?!]["”’)\]]* (?=["“‘(\[]?[A-ZÀ-Þ])""")
_ABBREVIATION = re.compile(
    r"(?:\.[A-Z]|\b(?:vs?|cf|e\.g|i\.e|[Ff]igs?|[Ee]xp|approx|[Aa]dj|resp|Dr|St|[Ss]td))$"
)


def sentences(text: str) -> Iterator[tuple[int, str]]:
    """Each with the place at which it starts."""
    start = 0
    for end in _END.finditer(text):
        if not _ABBREVIATION.search(text, max(end.start() - 8, 0), end.start()):
            yield start, text[start : end.end() - 1]
            start = end.end()
    yield start, text[start:]

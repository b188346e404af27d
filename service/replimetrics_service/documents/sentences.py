"""Where a paragraph's sentences end."""

import re
from collections.abc import Iterator

_ABBREVIATIONS = r"v|vs|cf|e\.g|i\.e|[Ff]ig|[Ff]igs|[Ee]xp|approx|[Aa]dj|resp|Dr|St|[Ss]td"
_END = re.compile(
    r"[.?!](?<!\.[A-Z].)"
    + "".join(rf"(?<!\b{short}.)" for short in _ABBREVIATIONS.split("|"))
    + r"""["”’)\]]* (?=["“‘(\[]?[A-ZÀ-Þ])"""
)


def sentences(text: str) -> Iterator[tuple[int, str]]:
    """Each with the place at which it starts."""
    start = 0
    for end in _END.finditer(text):
        yield start, text[start : end.end() - 1]
        start = end.end()
    yield start, text[start:]

"""A PDF's glyphs as lines of text, with the signs and superscripts that a reader sees."""

import re
from collections.abc import Callable, Iterator
from itertools import groupby
from operator import itemgetter
from statistics import median_high
from typing import NamedTuple

from ..characters import SOFT_HYPHEN, UNREADABLE, lowered, raised
from .line import Line
from .page import Page
from .signs import Box, sign_drawn

# PDFium puts U+0002 for a hyphen that ends a line, and fonts use that code for signs.
# A decimal number starts a word of its own, so that room for a lost sign before it is seen.
_WORD = re.compile(r"[^ \xa0\x02]{0,40}?[A-Za-z=<>(\[,](?=\d*\.\d)|[^ \xa0\x02]+\x02?|\x02")
# Word for Mac writes a tab and a return before each space. Alone, these codes may be signs too.
_BLANK = re.compile(r"\t\r|\r\n|\t(?=[ \xa0])|(?<=[A-Za-z,.])\t")
# Word says twice what each letter of an equation is.
_DOUBLED_LETTER = re.compile("([\U0001d400-\U0001d7cd])\\1")
_HAS_DIGIT = re.compile(r"[^ \xa0\r]{0,40}?\d")
_STARTS_NUMBER = re.compile(r"\d*[.·]\d|\d+\W*$")
_LEADS_TO_NUMBER = re.compile(r"(?:[=<>,;:()\[]|\b(?:to|CI|of|was|\w))$")
_DASHES = "-‐‑‒–—−"
_LONGEST_NUMBER = 40

# In ems.
_SPACE, _CELL_GAP, _RAISE, _DROP, _SAME_LINE, _ROOM_FOR_SIGN = 0.2, 1.8, 0.2, 0.05, 0.7, 0.55
_LONGEST_SUBSCRIPT = 8


class _Word(NamedTuple):
    start: int
    text: str
    origin: complex
    right: float


class LineReader:
    """Reads the pages of one document, and looks at each of its glyphs' shapes only once."""

    def __init__(self) -> None:
        self._signs: dict[tuple[str, Box], str | None] = {}

    def lines(self, page: Page, number: int) -> Iterator[Line]:
        for words in _by_line(page):
            if page.is_askew(words[0].start):
                continue
            longest = sorted(words, key=lambda word: -len(word.text))[:3]
            size = median_high(page.size(word.start) for word in longest)
            baseline = longest[0].origin.imag
            fonts = {page.font(word.start) for word in (*longest, words[-1])}
            text = self._text(page, words, baseline, size)
            text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
            text = _DOUBLED_LETTER.sub(r"\1", text)
            extent = words[0].origin.real, words[-1].right
            yield Line(
                text, number, *extent, baseline, size, fonts.pop() if len(fonts) == 1 else ""
            )

    def _text(self, page: Page, words: list[_Word], baseline: float, size: float) -> str:
        pieces: list[str] = []
        has_digit = [*(bool(_HAS_DIGIT.match(page.text, word.start)) for word in words), True]
        for i, word in enumerate(words):
            if i:
                pieces.append(self._between(page, words[i - 1], word, pieces[-1], size))
            # A sign stands in a number, or ends the word before one, or the line.
            n_doubtful = _LONGEST_NUMBER if has_digit[i] else int(has_digit[i + 1])
            kept = max(0, len(word.text) - n_doubtful)
            doubtful = range(word.start + kept, word.start + len(word.text))
            seen = (self._seen(page, at, baseline, size) for at in doubtful)
            text = word.text[:kept] + "".join(
                script("".join(character for character, _ in run))
                for script, run in groupby(seen, itemgetter(1))
            )
            is_divided = word.text[-1] == "\x02" and page.is_hyphen(word.start + len(word.text) - 1)
            pieces.append(text[:-1] + SOFT_HYPHEN if is_divided else text)
        return "".join(pieces)

    def _between(self, page: Page, before: _Word, word: _Word, text: str, size: float) -> str:
        """What separates two words. A sign there may be no text, or be called a space."""
        gap = (word.origin.real - before.right) / size
        if gap > _CELL_GAP:
            return " " if page.is_invisible(word.start) else "\t"  # a scan's sizes are guesses
        has_room = gap > _ROOM_FOR_SIGN and _STARTS_NUMBER.match(word.text)
        if has_room and _LEADS_TO_NUMBER.search(text):
            low = complex(before.right + 0.05 * size, word.origin.imag - 0.05 * size)
            high = word.origin + complex(-0.02, 0.68) * size
            if sign := self._drawn(page, word.start, (low, high), word.origin.imag, size):
                return f" {sign}"
        if word.start == before.start + len(before.text):
            return ""
        has_space = page.text[word.start - 1] in " \t\xa0"
        return " " if has_space or gap > _SPACE else ""

    def _seen(
        self, page: Page, index: int, baseline: float, size: float
    ) -> tuple[str, Callable[[str], str]]:
        """The character that a reader sees, and what writes it at its height."""
        claimed, level = page.text[index], page.origin(index).imag
        low, high = corners = page.corners(index)
        extent = high.real - low.real, high.imag - low.imag, low.imag - level
        box = Box(*[round(length / size, 2) for length in extent])
        if (key := (claimed, box)) not in self._signs:
            self._signs[key] = self._sign(page, index, box, corners, level, size)
        lift = (level - baseline) / size
        return self._signs[
            key
        ] or claimed, raised if lift > _RAISE else lowered if lift < -_DROP else str

    def _sign(
        self,
        page: Page,
        index: int,
        box: Box,
        corners: tuple[complex, complex],
        level: float,
        size: float,
    ) -> str | None:
        """What the glyph is, if that may differ from what its font claims."""
        claimed = page.text[index]
        if claimed in "xXχ" or (box.is_bar and claimed in _DASHES) or page.is_hyphen(index):
            return None
        if (box.is_dot or box.is_comma) and not claimed.isalnum():
            return "." if box.is_dot else ","
        sign = None
        if box.is_bar or box.is_squat or (box.is_bracket and not " " < claimed <= "~"):
            sign = self._drawn(page, index, corners, level, size)
        if sign is None and (claimed < " " or (box.is_bar and claimed not in "~∼=")):
            return UNREADABLE if box.height else " "
        return sign

    def _drawn(
        self, page: Page, index: int, corners: tuple[complex, complex], level: float, size: float
    ) -> str | None:
        if page.is_invisible(index):
            return None
        ink = page.ink(corners, level, size)
        return sign_drawn(*ink) if ink else None


def _by_line(page: Page) -> Iterator[list[_Word]]:
    """PDFium's own lines end at a superscript over a subscript, as in a partial eta squared."""
    line: list[_Word] = []
    for found in _WORD.finditer(_BLANK.sub(lambda blank: " " * len(blank[0]), page.text)):
        start = found.start()
        word = _Word(start, found[0], page.origin(start), page.corners(found.end() - 1)[1].real)
        if line and not _continues(page, line, word):
            yield line
            line = []
        # A superscript may end before the subscript under it does.
        line.append(
            word._replace(right=line[-1].right) if line and line[-1].right > word.right else word
        )
    if line:
        yield line


def _continues(page: Page, line: list[_Word], word: _Word) -> bool:
    step = word.origin - line[-1].origin
    if abs(step.imag) < 1:
        return step.real > -1
    size = max(page.size(line[-1].start), page.size(word.start), page.size(line[0].start))
    shift = min(abs(step.imag), abs(word.origin.imag - line[0].origin.imag))
    return shift < _SAME_LINE * size and step.real > -_LONGEST_SUBSCRIPT * size

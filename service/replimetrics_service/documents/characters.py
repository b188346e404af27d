"""A paragraph's characters as a reader sees them, whatever a format or a font has made of them."""

import re
import unicodedata
from collections.abc import Iterable

from .stand_ins import with_signs_restored

UNREADABLE = "\ufffd"
"""Stands for a picture in a line, or a glyph that has no known meaning. It may be a minus."""
SOFT_HYPHEN = "\xad"

# What the Symbol font draws in place of these characters. Word stores them from U+F000 on.
_SYMBOL_FONT = dict(
    zip(
        "abcdefghiklmnpqrstwDLSW-\xa3\xb3\xb1\xb4\xb9\xbb\xd7\xa2",
        "αβχδεφγηικλμνπθρστωΔΛΣΩ−≤≥±×≠≈·′",
        strict=True,
    )
) | {sign: sign for sign in " 0123456789=<>+()[],.;:%/"}
SYMBOL_FONT = str.maketrans(_SYMBOL_FONT)

_MEANT = str.maketrans(
    {chr(0xF000 + ord(code)): sign for code, sign in _SYMBOL_FONT.items()}
    | dict.fromkeys("\xad\u200b\u200c\u200d\u200e\u200f\u2060\u2061\u2062\u2063\ufeff", "")
)
_UNUSUAL = re.compile(r"[^\t\n\r -~][^\t\n\r -~]*")
_VARIANTS = re.compile("[\ufb00-\ufb06\uff01-\uff5e\u210e\u2080-\u208e\U0001d400-\U0001d7ff]")
_MEANINGLESS = re.compile("[\0-\x08\x0e-\x1f\x7f-\x9f\ud800-\uf8ff\ufffc\ufffe\uffff]")

_RAISED = str.maketrans("0123456789+-−–", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻", ", ")
_RAISABLE = re.compile(r"[-−–+\d][-−–+\d, ]*+")
_SUPERSCRIPT = re.compile("[⁰¹²³⁴-⁻][⁰¹²³⁴-⁻]*")
# The square of a symbol with a subscript comes after that, as in χ_gof².
_LATE_SQUARE = re.compile(r"([χηωεR])(_[^\s²]{3,20}) ?²|(χ) ?([^=()²]{3,24}) ?²(?= ?\(\d)")
_TEN = re.compile(r"(?<![\d.])10 ?$")
_SYMBOL = re.compile(r"(?<![^\W\d])[^\W\d]{1,3} ?$")
_JOINS_NEXT_LINE = re.compile(r"(?:\xad|[-‐‑−–(\[/])$")


def raised(text: str) -> str:
    """A superscript, whose digits must not join those of the number before it."""
    return text.translate(_RAISED) if _RAISABLE.fullmatch(text.strip()) else text


def lowered(text: str) -> str:
    """A subscript. One that is a word is set off from its symbol, as in ``t_women(38)``."""
    return f"_{text}" if len(text) > 2 and text[:3].isalpha() else text


def tidied(text: str) -> str:
    """With single spaces, plain letters, and without the superscripts that cite."""
    if not (text.isascii() and text.isprintable()):
        text = " ".join(_UNUSUAL.sub(_meant, text).split())
        text = _LATE_SQUARE.sub(_square_first, text) if "²" in text else text
        text = _SUPERSCRIPT.sub(_unless_citation, text)
    elif "  " in (text := text.strip()):
        text = " ".join(text.split())
    return with_signs_restored(text)


def line_end(line: str) -> str:
    """What stands between this line and the next: a minus at its end stays with its number."""
    return "" if _JOINS_NEXT_LINE.match(line[-1:]) else " "


def unwrapped(lines: Iterable[str]) -> str:
    return "".join(line + line_end(line) for line in lines)


def _meant(unusual: re.Match[str]) -> str:
    text = _MEANINGLESS.sub(UNREADABLE, unusual[0].translate(_MEANT))
    return _VARIANTS.sub(lambda variant: unicodedata.normalize("NFKC", variant[0]), text)


def _unless_citation(superscript: re.Match[str]) -> str:
    """A square, a power of ten or a raised sign is kept."""
    text, start = superscript[0], superscript.start()
    before = superscript.string[max(0, start - 6) : start]
    if text in ("⁻", "⁺"):
        return unicodedata.normalize("NFKC", text)
    is_power = text[0] == "⁻" or _TEN.search(before)
    return text if is_power or (text in ("²", "³") and _SYMBOL.search(before)) else ""


def _square_first(late: re.Match[str]) -> str:
    symbol, subscript = filter(None, late.groups())
    return f"{symbol}²_{subscript.replace(' ', '').lstrip('_')}"

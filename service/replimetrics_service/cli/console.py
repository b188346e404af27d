"""Text that any console can show, also one with a code page of Windows."""

import codecs
import io
import sys
import unicodedata

_SIGNS = {"−": "-", "≤": "<=", "≥": ">=", "√": "sqrt", "∞": "infinity", "→": "->"}


def printable(text: str) -> str:
    """A caller's text, with no character that a terminal would obey."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def spell_out_what_cannot_be_shown() -> None:
    codecs.register_error("spell_out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spell_out")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_spelt, error.object[error.start : error.end])), error.end


def _spelt(character: str) -> str:
    """``alpha`` for α, ``2`` for ², and else its code."""
    if (name := unicodedata.name(character, "")).startswith("GREEK"):
        return name.split()[-1].lower()
    plain = _SIGNS.get(character) or unicodedata.normalize("NFKD", character)
    return plain.encode("ascii", "backslashreplace").decode()

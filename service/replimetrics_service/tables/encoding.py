"""Text in any usual encoding, as UTF-8."""

import codecs
import io
from collections.abc import Iterator

from .refusals import unreadable

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 4096
_BLOCK = 2**20


def to_utf8(data: bytes, field: str = "file") -> tuple[bytes, str]:
    """The text as UTF-8 with no byte-order mark, and the encoding that it came in."""
    if wide := _wide_encoding(data):
        try:
            return _recode(data, wide), wide[:6]
        except UnicodeError:
            raise unreadable(f"this {wide[:6].upper()} text is damaged", field) from None
    return _narrow_to_utf8(data.removeprefix(codecs.BOM_UTF8))


def redecoded(latin_1: str) -> str:
    """What was meant by text of no stated encoding, which was read as Latin-1 to keep its bytes."""
    return latin_1 if latin_1.isascii() else _narrow_to_utf8(latin_1.encode("latin-1"))[0].decode()


def _narrow_to_utf8(data: bytes) -> tuple[bytes, str]:
    if data.isascii() or _is_utf8(data):
        return data, "utf-8"
    try:
        return _recode(data, "cp1252"), "cp1252"
    except UnicodeError:  # five bytes have no meaning in cp1252
        return _recode(data, "latin-1"), "latin-1"


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows in the zero byte beside every digit and separator.
    sample = data[:_SAMPLE]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 8 + 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _blocks(data: bytes) -> Iterator[bytes]:
    """Decoded whole, text with a single emoji takes four bytes for every character."""
    return (data[start : start + _BLOCK] for start in range(0, len(data), _BLOCK))


def _is_utf8(data: bytes) -> bool:
    try:
        for _ in codecs.iterdecode(_blocks(data), "utf-8"):
            pass
    except UnicodeError:
        return False
    return True


def _recode(data: bytes, encoding: str) -> bytes:
    recoded = io.BytesIO()
    recoded.writelines(text.encode() for text in codecs.iterdecode(_blocks(data), encoding))
    return recoded.getvalue()

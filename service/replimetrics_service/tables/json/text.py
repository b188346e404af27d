"""Parsing JSON text within the limits, refusing repeated keys."""

import json
import math
from collections import Counter
from collections.abc import Callable

import orjson

from ...errors import InvalidInput, quote
from ...limits import Limits
from ..encoding import to_utf8
from ..refusals import unreadable
from .outline import check_list_items, measure

_INTEGER_DIGITS = 18  # more may not fit in 64 bits
_DIGITS_AS_ZEROS = bytes(48 if 48 <= b <= 57 else b if b == ord(".") else 32 for b in range(256))


class _Ambiguous(dict[str, object]):
    """An object in which a key came more than once."""

    key: str


def load_json(data: bytes, limits: Limits, *, field: str) -> object:
    """The value of a JSON document. ``field`` is what a refusal names.

    Python's bare ``NaN`` is None. An infinity stays text, so that no one takes it for a number
    or for a missing value.
    """
    if not data.isascii() or b"\0" in data:
        data, _ = to_utf8(data, field)
    is_small = len(data) <= min(limits.max_cell_length, limits.max_list_items)
    if not is_small or data.count(b"[") + data.count(b"{") > limits.max_json_depth:
        for outline in measure(data, 0, limits.max_json_depth, limits, field):
            check_list_items(outline.inner + outline.nested, limits, field)
            check_list_items(outline.outer - limits.max_columns, limits, field)
    try:
        return parse_quickly(data)
    except ValueError:
        value = parse_carefully(data, field, long_integer=_finite)
    if message := repeated_key(value):
        raise unreadable(message, field)
    return value


def parse_quickly(text: bytes) -> object:
    """The value of ordinary JSON. Raises ValueError where it takes more care."""
    value = orjson.loads(text)
    # Every key has its colon, so a repeated key, which the parser drops, leaves one fewer.
    colons = text.count(b":")
    if type(value) is dict and len(value) == colons:
        return value
    if b"\\u003" in text or orjson.dumps(value).count(b":") != colons:
        raise ValueError("a key may be repeated")
    return value


def has_long_integer(text: bytes) -> bool:
    """Whether the quick parser may round an integer."""
    return b" " + b"0" * (_INTEGER_DIGITS + 1) in text.translate(_DIGITS_AS_ZEROS)


def parse_carefully(
    text: bytes,
    field: str,
    *,
    long_integer: Callable[[str], object],
    preceded_by: bytes | memoryview = b"",
) -> object:
    """The value of any JSON. Ask :func:`repeated_key` about it before it is used."""
    try:
        value = json.loads(
            text.decode(),
            object_pairs_hook=_object,
            parse_constant=lambda name: None if name == "NaN" else name,
            parse_float=_finite,
            parse_int=lambda n: int(n) if len(n) <= _INTEGER_DIGITS else long_integer(n),
        )
        orjson.dumps(value)
    except json.JSONDecodeError as error:
        raise _syntax_error(error, bytes(preceded_by), field) from None
    except orjson.JSONEncodeError:
        raise unreadable(r"a \u escape in the JSON is half of a character", field) from None
    return value


def repeated_key(value: object) -> str | None:
    """What to say about a key that is repeated anywhere in a carefully parsed value."""
    if isinstance(value, _Ambiguous):
        return f"the key {quote(value.key)} is given more than once in one object; keep one"
    if isinstance(value, dict | list):
        items = value.values() if isinstance(value, dict) else value
        return next(filter(None, map(repeated_key, items)), None)
    return None


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    members = dict(pairs)
    if len(members) == len(pairs):
        return members
    ambiguous = _Ambiguous(members)
    ambiguous.key = Counter(key for key, _ in pairs).most_common(1)[0][0]
    return ambiguous


def _finite(text: str) -> float | str:
    return number if math.isfinite(number := float(text)) else text


def _syntax_error(error: json.JSONDecodeError, before: bytes, field: str) -> InvalidInput:
    line, column = before.count(b"\n") + error.lineno, error.colno
    if error.lineno == 1:
        column += len(before[before.rfind(b"\n") + 1 :].decode(errors="ignore"))
    rest = error.doc[error.pos : error.pos + 20].strip()
    if error.pos == 0 and any(character < "\t" for character in error.doc[:1000]):
        return unreadable("is binary; send JSON, as it is or compressed with gzip", field)
    problem = error.msg.removesuffix(" at").removesuffix(" starting").lower()
    place = f"at {quote(rest)}" if rest else "where the text ends"
    return unreadable(f"invalid JSON in line {line}, column {column}, {place}: {problem}", field)

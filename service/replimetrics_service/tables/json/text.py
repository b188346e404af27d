"""Parsing JSON text within the limits, refusing repeated keys."""

import json
import math
from collections import Counter
from collections.abc import Callable, Collection
from contextlib import suppress
from itertools import chain
from typing import Any

import orjson

from ...errors import InvalidInput, TooLarge, quote
from ...limits import Limits
from ..encoding import to_utf8
from ..refusals import check_cell_length, check_list_items, too_large, unreadable

_INTEGER_DIGITS = 18  # more may not fit in 64 bits
_DIGITS_AS_ZEROS = bytes(48 if 48 <= b <= 57 else b if b == ord(".") else 32 for b in range(256))


class Ambiguous(dict[str, object]):
    """An object in which a key came more than once."""

    why: str


def load_json(data: bytes, limits: Limits, *, field: str) -> object:
    """The value of a request's JSON. ``field`` is what a refusal names."""
    if not data.isascii() or b"\0" in data:
        data, _ = to_utf8(data, field=field)
    value = parse(data, limits, field)
    if isinstance(value, Ambiguous):
        raise unreadable(value.why, field)
    members = _items([value])
    check_list_items(len(members) - limits.max_columns, limits, field)
    check_list_items(count_nested(members, 1, limits, field), limits, field)
    return value


def parse(
    text: bytes, limits: Limits, field: str, long_integer: Callable[[str], object] | None = None
) -> Any:
    """The value of UTF-8 JSON. ``long_integer`` keeps an integer that 64 bits may not hold.

    orjson keeps the last of a repeated key, rounds a long integer, and refuses the bare ``NaN``
    that Python writes, so such text goes to the standard parser. There ``NaN`` is None, and an
    infinity stays text, so that no one takes it for a number or for a missing value.
    """
    if not (long_integer and b" 0" + b"0" * _INTEGER_DIGITS in text.translate(_DIGITS_AS_ZEROS)):
        with suppress(orjson.JSONDecodeError, orjson.JSONEncodeError):
            value = orjson.loads(text)
            # Every key has its colon, so a key that was dropped leaves one fewer.
            if b"\\u003" not in text and orjson.dumps(value).count(b":") == text.count(b":"):
                return value
        value = None  # its memory is needed
    long_integer = long_integer or _finite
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
        raise _syntax_error(error, field) from None
    except RecursionError:
        raise _too_deep(limits, field) from None
    except orjson.JSONEncodeError as error:
        if "Recursion" in str(error):
            raise _too_deep(limits, field) from None
        raise unreadable(r"a \u escape in the JSON is half of a character", field) from None
    return value


def count_nested(values: Collection[Any], depth: int, limits: Limits, field: str) -> int:
    """The items within these values, which stand ``depth`` deep. Refuses what is past a limit."""
    count = 0
    while not (types := set(map(type, values))) <= {float, int, bool, type(None)}:
        if str in types:
            check_cell_length(max(len(v) for v in values if type(v) is str), limits, field)
        if types.isdisjoint((list, dict, Ambiguous)):
            break
        if (depth := depth + 1) > limits.max_json_depth:
            raise _too_deep(limits, field)
        if Ambiguous in types:
            raise unreadable(next(v.why for v in values if type(v) is Ambiguous), field)
        count += sum(len(v) for v in values if isinstance(v, list | dict))
        check_list_items(count, limits, field)
        values = _items(values)
    return count


def _items(values: Collection[Any]) -> list[Any]:
    nested = (v for v in values if isinstance(v, list | dict))
    return list(chain.from_iterable(v.values() if isinstance(v, dict) else v for v in nested))


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    if len(members := dict(pairs)) == len(pairs):
        return members
    key = Counter(key for key, _ in pairs).most_common(1)[0][0]
    ambiguous = Ambiguous(members)
    ambiguous.why = f"the key {quote(key)} is given more than once in one object; keep one"
    return ambiguous


def _finite(text: str) -> float | str:
    return number if math.isfinite(number := float(text)) else text


def _too_deep(limits: Limits, field: str) -> TooLarge:
    return too_large(f"the JSON is nested more than {limits.max_json_depth} deep", field)


def _syntax_error(error: json.JSONDecodeError, field: str) -> InvalidInput:
    if error.pos == 0 and any(character < "\t" for character in error.doc[:1000]):
        return unreadable("is binary; send JSON, as it is or compressed with gzip", field)
    rest = error.doc[error.pos : error.pos + 20].strip()
    problem = error.msg.removesuffix(" at").removesuffix(" starting").lower()
    place = f"at {quote(rest)}" if rest else "where the text ends"
    message = f"invalid JSON in line {error.lineno}, column {error.colno}, {place}: {problem}"
    return unreadable(message, field)

"""The size and shape of JSON text, measured before a parser spends memory on it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import orjson
from numpy.typing import NDArray

from ...limits import Limits
from ..refusals import check_cell_length, too_large

_BLOCK = 2**18
_OPEN, _CLOSE, _COMMA, _COLON, _QUOTE = range(1, 6)
_KIND_OF = dict(
    zip(b'[{]},:"', (_OPEN, _OPEN, _CLOSE, _CLOSE, _COMMA, _COLON, _QUOTE), strict=True)
)
_KINDS = bytes(_KIND_OF.get(byte, 0) for byte in range(256))
_LONGEST_ESCAPE = len(r"\ud83d\ude00")


@dataclass
class Outline:
    """An array or object as far as it has been measured. An empty one counts as one entry."""

    outer: int = 0
    """Its own entries."""
    inner: int = 0
    """The entries of those entries."""
    widest: int = 0
    """The most entries that one of its entries has."""
    nested: int = 0
    """The entries at all deeper levels."""
    cut: int | None = None
    """Where the latest comma between its own entries is."""
    end: int | None = None
    """Where it has ended."""


def measure(
    data: bytes, start: int, max_depth: int, limits: Limits, field: str
) -> Iterator[Outline]:
    """The outline of the value at ``start``, block by block, so that the caller can stop early.

    Refuses deep nesting and long values. Syntax is left to the parser.
    """
    outline, depth, width = Outline(), 0, 0
    for places, kinds in _punctuation(data, start, limits, field):
        opens, commas = kinds == _OPEN, kinds == _COMMA
        steps = opens.view(np.int8) - (kinds == _CLOSE).view(np.int8)
        depths = depth + np.cumsum(steps, dtype=np.int32)
        if depths.min() <= 0:
            last = int(np.argmax(depths <= 0)) + 1
            outline.end = int(places[last - 1]) + 1
            places, opens, commas, depths = (
                places[:last],
                opens[:last],
                commas[:last],
                depths[:last],
            )
        if depths.max() > max_depth:
            raise too_large(f"the JSON is nested more than {limits.max_json_depth} deep", field)
        depth = int(depths[-1])

        entries = opens | commas
        outline.outer += int(np.count_nonzero(entries & (depths == 1)))
        outline.nested += int(np.count_nonzero(entries & (depths > 2)))
        begins = opens[entries & (depths == 2)]
        widths = np.diff(np.flatnonzero(begins), prepend=-width, append=len(begins))
        width = int(widths[-1])
        outline.inner += len(begins)
        outline.widest = max(outline.widest, int(widths.max()))
        if (cuts := places[commas & (depths == 1)]).size:
            outline.cut = int(cuts[-1])
        yield outline
        if outline.end is not None:
            return


def check_list_items(count: int, limits: Limits, field: str) -> None:
    if count > limits.max_list_items:
        raise too_large(f"the lists hold more than {limits.max_list_items:,} items in all", field)


def _punctuation(
    data: bytes, start: int, limits: Limits, field: str
) -> Iterator[tuple[NDArray[np.intp], NDArray[np.uint8]]]:
    """The places and kinds of the brackets, commas and colons that are outside strings."""
    in_string, escaped, previous = False, False, start - 1
    for offset in range(start, len(data), _BLOCK):
        block = data[offset : offset + _BLOCK]
        if escaped:
            block = b"_" + block[1:]
        if b"\\" in block:
            block = block.replace(b"\\\\", b"__").replace(b'\\"', b"__")
        escaped = block.endswith(b"\\")
        kinds = np.frombuffer(block.translate(_KINDS), np.uint8)
        places = np.flatnonzero(kinds != 0)
        if not places.size:
            continue
        kinds = kinds[places]
        if in_string or b'"' in block:
            quotes = kinds == _QUOTE
            quoted = np.logical_xor.accumulate(quotes) ^ in_string
            in_string = bool(quoted[-1])
            outside = np.flatnonzero(~(quotes | quoted))
            places, kinds = places[outside], kinds[outside]
        if places.size:
            places += offset
            gaps = np.diff(places, prepend=previous)
            for i in np.flatnonzero(gaps > limits.max_cell_length):
                _check_value(data[places[i] - gaps[i] + 1 : places[i]], limits, field)
            previous = int(places[-1])
            yield places, kinds
    _check_value(data[previous + 1 :], limits, field)


def _check_value(text: bytes, limits: Limits, field: str) -> None:
    """Refuse a string or number that is too long, counting characters and not their escapes."""
    text = text.strip()
    length = len(text)
    if text.startswith(b'"') and length <= _LONGEST_ESCAPE * limits.max_cell_length + 2:
        try:
            length = len(orjson.loads(text))
        except orjson.JSONDecodeError:
            return
    check_cell_length(length, limits, field)

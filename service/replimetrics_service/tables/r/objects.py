"""R's serialisation format ("R Internals", section 1.8), as far as data frames need it.

Functions, environments and other code are passed over. Nothing is ever evaluated.
"""

import re
import struct
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

import numpy as np

from ..encoding import redecoded
from ..refusals import too_large, unreadable

_START = re.compile(rb"(RD[XAB][23]\n)?([XAB])\r?\n")
_SYMBOL, _ENVIRONMENT, _BYTE_CODE, _POINTER = 1, 4, 21, 22
_WEAK_REFERENCE, _S4, _ALTREP, _REFERENCE = 23, 25, 238, 255
_PAIRS = (2, 3, 5, 6, 17)  # pairlists, closures, promises, calls and dots
_PRIMITIVES = (7, 8)
_STRING, _STRINGS, _LISTS = 9, 16, (19, 20)
_PACKAGES = (247, 248, 249)
_CONSTANTS = (241, 242, 250, 251, 252, 253, 254)  # such as NULL, and the global environment
_NUMBERS = {10: ("logical", "i4"), 13: ("integer", "i4"), 14: ("double", "f8")}
_NUMBERS |= {15: ("complex", "c16"), 24: ("raw", "u1")}
_CODE_PAIRS, _CODE_PAIRS_WITH_ATTRIBUTES, _CODE_SEEN, _CODE_NEW = (2, 6), (239, 240), 243, 244
_HAS_ATTRIBUTES, _HAS_TAG, _IS_LATIN_1 = 1 << 9, 1 << 10, 1 << 14
_MOST_OBJECTS = 1_500_000

Pairs = list[tuple[str | None, Any]]


@dataclass(frozen=True, slots=True)
class Vector:
    """A vector whose items stay in the file until they are asked for."""

    type: str
    """As R's ``typeof``."""
    length: int
    first: Callable[[int], Any]
    """So many items: an array of numbers, an iterator of strings, or a list of objects."""
    attributes: dict[str | None, Any] = field(default_factory=dict)

    def words(self, attribute: str) -> list[str | None]:
        """An attribute of strings, such as ``names`` or ``class``; empty if there is none."""
        found = self.attributes.get(attribute)
        is_text = isinstance(found, Vector) and found.type == "character"
        return list(found.first(found.length)) if found and is_text else []


def saved_objects(data: bytes) -> tuple[str, Pairs]:
    """The file's format, and its objects with their names. An .rds has one, without a name."""
    start = _START.match(data)
    assert start
    if start[2] == b"A":
        raise unreadable("this R file was saved with ascii = TRUE; save it again without that")
    found = _Reader(data, start.end(), ">" if start[2] == b"X" else "<").item()
    if not start[1]:
        return "rds", [(None, found)]
    return "rdata", found if isinstance(found, list) else []


class _Reader:
    def __init__(self, data: bytes, place: int, order: str) -> None:
        self._data, self._place, self._order = data, place, order
        self._one, self._two = struct.Struct(order + "i"), struct.Struct(order + "ii")
        self._references: list[str | None] = []
        self._n_objects = 0
        version, _, _ = self._integer(), self._integer(), self._integer()
        if version == 3:
            self._pass(self._integer())  # the name of the writer's encoding

    def item(self, flags: int | None = None) -> Any:
        """A ``Vector``, a symbol's name, ``Pairs``, or None for anything else."""
        flags = self._integer() if flags is None else flags
        kind = flags & 255
        self._n_objects += 1
        if self._n_objects > _MOST_OBJECTS:
            raise too_large("the R file holds too many objects; save the table alone, with saveRDS")
        if kind in _CONSTANTS:
            return None
        if kind == _REFERENCE:
            return self._references[(flags >> 8 or self._integer()) - 1]
        if kind == _SYMBOL:
            self._references.append(next(self._strings(1).first(1)))
            return self._references[-1]
        if kind in _PAIRS:
            return self._pairs(flags)
        if kind == _ALTREP:
            info, state, attributes = self.item(), self.item(), self.item()
            return replace(_expanded(info[0][1], state), attributes=dict(attributes or ()))
        vector = self._vector(kind)
        if flags & _HAS_ATTRIBUTES and (attributes := self.item()) and vector:
            vector.attributes.update(attributes)
        return vector

    def _vector(self, kind: int) -> Vector | None:
        if kind == _STRINGS:
            return self._strings(self._length())
        if kind in _LISTS:
            items = [self.item() for _ in range(self._length())]
            return Vector("list", len(items), lambda n: items[:n])
        if kind not in _NUMBERS:
            self._pass_code(kind)
            return None
        name, code = _NUMBERS[kind]
        dtype, length, data = np.dtype(self._order + code), self._length(), self._data
        start = self._pass(length * dtype.itemsize)
        return Vector(name, length, lambda n: np.frombuffer(data, dtype, n, start).astype(code))

    def _pairs(self, flags: int) -> Pairs:
        pairs = []
        while flags & 255 in _PAIRS:
            if flags & _HAS_ATTRIBUTES:
                self.item()
            tag = self.item() if flags & _HAS_TAG else None
            pairs.append((tag if isinstance(tag, str) else None, self.item()))
            flags = self._integer()
        self.item(flags)
        return pairs

    def _strings(self, length: int) -> Vector:
        data, unpack, start = self._data, self._two.unpack_from, self._place

        def strings() -> Iterator[str | None]:
            place = start
            while True:
                flags, size = unpack(data, place)
                place += 8 + max(size, 0)
                yield None if size < 0 else _text(data[place - size : place], flags)

        place = start
        for _ in range(length):
            flags, size = unpack(data, place)
            if flags & 255 != _STRING:
                raise ValueError("a vector of strings holds something else")
            place += 8 + size if size > 0 else 8
        self._pass(place - start)
        return Vector("character", length, lambda n: islice(strings(), min(n, length)))

    def _pass_code(self, kind: int) -> None:
        if kind in (_ENVIRONMENT, _POINTER, _WEAK_REFERENCE, *_PACKAGES):
            self._references.append(None)
        if kind in (_ENVIRONMENT, _BYTE_CODE, *_PACKAGES):
            self._integer()
        if kind in (_ENVIRONMENT, _POINTER):
            for _ in range(4 if kind == _ENVIRONMENT else 2):
                self.item()
        elif kind in _PACKAGES:
            self._strings(self._length())
        elif kind in (*_PRIMITIVES, _STRING):
            self._pass(max(self._integer(), 0))
        elif kind == _BYTE_CODE:
            self._pass_byte_code(_BYTE_CODE)
        elif kind not in (_WEAK_REFERENCE, _S4):
            raise ValueError(f"it holds an object of the unknown type {kind}")

    def _pass_byte_code(self, kind: int) -> None:
        if kind == _CODE_NEW:
            _, kind = self._integer(), self._integer()
        if kind == _CODE_SEEN:
            self._integer()
            return
        self.item()
        if kind == _BYTE_CODE:
            for _ in range(self._length()):
                self._pass_byte_code(self._integer())
        elif kind in (*_CODE_PAIRS, *_CODE_PAIRS_WITH_ATTRIBUTES):
            if kind in _CODE_PAIRS_WITH_ATTRIBUTES:
                self.item()
            self._pass_byte_code(self._integer())
            self._pass_byte_code(self._integer())

    def _integer(self) -> int:
        return int(self._one.unpack_from(self._data, self._pass(4))[0])

    def _length(self) -> int:
        if not 0 <= (length := self._integer()) <= len(self._data):
            raise ValueError("a vector is longer than the file")
        return length

    def _pass(self, size: int) -> int:
        """Go past so many bytes, and say where they begin."""
        if not 0 <= size <= len(self._data) - self._place:
            raise ValueError("its end is missing")
        self._place += size
        return self._place - size


def _text(string: bytes, flags: int) -> str:
    if flags & _IS_LATIN_1:
        return string.decode("cp1252", errors="replace")  # as R itself takes Latin-1
    try:
        return string.decode()
    except UnicodeError:
        return redecoded(string.decode("latin-1"))


def _as_character(x: float) -> str:
    """R writes 15 digits, with an exponent if that is shorter."""
    fixed = np.format_float_positional(x, 15, fractional=False, trim="-")
    return min(fixed, np.format_float_scientific(x, 14, trim="-"), key=len)


def _expanded(kind: str, state: Any) -> Vector:
    """A vector that R stores in short: ``1:n``, numbers not yet made text, or a wrapped one."""
    if kind in ("compact_intseq", "compact_realseq"):
        length, start, step = state.first(3).tolist()
        return Vector("double", int(length), lambda n: start + step * np.arange(n, dtype=float))
    inner: Vector = state[0][1] if isinstance(state, list) else state.first(1)[0]
    if kind == "deferred_string":
        missing = np.iinfo(np.int32).min if inner.type == "integer" else None

        def strings(n: int) -> Iterator[str | None]:
            numbers = inner.first(n).tolist()
            return (None if x != x or x == missing else _as_character(x) for x in numbers)

        return Vector("character", inner.length, strings)
    if not kind.startswith("wrap_"):
        raise ValueError(f"it holds a vector of the unknown class {kind}")
    return inner

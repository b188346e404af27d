"""R's serialisation format ("R Internals", section 1.8), as far as data frames need it.

Functions, environments and other code are passed over. Nothing is ever evaluated.

rdata's parser is not used, because it misreads ordinary workspaces: it fails on a fitted glm or
on a thousand objects, and after a compiled function it takes a data frame's class for another
attribute. tests/tables/test_r_objects.py has each of these.
"""

import re
import struct
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import polars as pl

from ..encoding import find_encoding
from ..refusals import unreadable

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
_HAS_ATTRIBUTES, _HAS_TAG = 1 << 9, 1 << 10
_IS_LATIN_1, _IS_UTF_8 = 1 << 14, 1 << 15

Pairs = list[tuple[str | None, Any]]


@dataclass(frozen=True, slots=True)
class Vector:
    type: str
    """As R's ``typeof``."""
    items: Any
    """An array or a range of numbers, or a list of strings or of objects."""
    attributes: dict[str | None, Any] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.items)

    def words(self, attribute: str) -> list[str | None]:
        """An attribute of strings, such as ``names`` or ``class``; empty if there is none."""
        found = self.attributes.get(attribute)
        return found.items if isinstance(found, Vector) and found.type == "character" else []

    def series(self) -> pl.Series:
        """With null for R's NA, which among integers is the smallest."""
        if self.type == "character":
            return pl.Series(self.items, dtype=pl.String)
        if self.type == "complex":
            return pl.Series([f"{z.real:.15g}{z.imag:+.15g}i" for z in self.items], dtype=pl.String)
        values = pl.Series(self.items)
        if values.dtype == pl.Int32:
            values = values.replace(-(2**31), None)
        return values.cast(pl.Boolean) if self.type == "logical" else values


def saved_objects(data: bytes, encoding: str | None) -> tuple[str, Pairs]:
    """The file's format, and its objects with their names. An .rds has one, without a name."""
    start = _START.match(data)
    assert start
    if start[2] == b"A":
        raise unreadable("this R file was saved with ascii = TRUE; save it again without that")
    found = _Reader(data, start.end(), ">" if start[2] == b"X" else "<", encoding).item()
    if not start[1]:
        return "rds", [(None, found)]
    return "rdata", found if isinstance(found, list) else []


class _Reader:
    def __init__(self, data: bytes, place: int, order: str, encoding: str | None) -> None:
        self._encoding = encoding
        self._data, self._place, self._order = data, place, order
        self._one, self._two = struct.Struct(order + "i"), struct.Struct(order + "ii")
        self._references: list[str | None] = []
        version, _, _ = self._integer(), self._integer(), self._integer()
        if version == 3:
            self._pass(self._integer())  # the name of the writer's encoding

    def item(self, flags: int | None = None) -> Any:
        """A ``Vector``, a symbol's name, ``Pairs``, or None for anything else."""
        flags = self._integer() if flags is None else flags
        kind = flags & 255
        if kind in _CONSTANTS:
            return None
        if kind == _REFERENCE:
            return self._references[(flags >> 8 or self._integer()) - 1]
        if kind == _SYMBOL:
            self._references.append(self._strings(1).items[0])
            return self._references[-1]
        if kind in _PAIRS:
            return self._pairs(flags)
        if kind == _ALTREP:
            info, state, attributes = self.item(), self.item(), self.item()
            return replace(_expanded(info[0][1], state), attributes=dict(attributes or ()))
        vector = self._vector(kind)
        if flags & _HAS_ATTRIBUTES and (attributes := self.item()) and vector is not None:
            vector.attributes.update(attributes)
        return vector

    def _vector(self, kind: int) -> Vector | None:
        if kind == _STRINGS:
            return self._strings(self._length())
        if kind in _LISTS:
            return Vector("list", [self.item() for _ in range(self._length())])
        if kind not in _NUMBERS:
            self._pass_code(kind)
            return None
        name, code = _NUMBERS[kind]
        dtype, length = np.dtype(self._order + code), self._length()
        start = self._pass(length * dtype.itemsize)
        return Vector(name, np.frombuffer(self._data, dtype, length, start).astype(code))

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
        strings: list[str | None] = []
        unmarked: dict[int, bytes] = {}
        for i in range(length):
            flags, size = self._two.unpack_from(self._data, self._pass(8))
            if flags & 255 != _STRING:
                raise ValueError("a vector of strings holds something else")
            string = self._data[self._pass(max(size, 0)) : self._place]
            if not flags & (_IS_LATIN_1 | _IS_UTF_8) and not string.isascii():
                unmarked[i] = string
            encoding = "cp1252" if flags & _IS_LATIN_1 else "utf-8"  # as R itself takes Latin-1
            strings.append(None if size < 0 else string.decode(encoding, "replace"))
        if unmarked:  # these are in the encoding of the system that R ran on
            encoding = find_encoding(b"\n".join(unmarked.values()), self._encoding)
            for i, string in unmarked.items():
                strings[i] = string.decode(encoding, "replace")
        return Vector("character", strings)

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


def _as_character(x: float | None) -> str | None:
    """R writes 15 digits, with an exponent if that is shorter."""
    if x is None or x != x:
        return None
    fixed = np.format_float_positional(x, 15, fractional=False, trim="-")
    return min(fixed, np.format_float_scientific(x, 14, trim="-"), key=len)


def _expanded(kind: str, state: Any) -> Vector:
    """A vector that R stores in short: ``1:n``, numbers not yet made text, or a wrapped one.

    The classes of packages such as arrow store a plain vector.
    """
    if kind in ("compact_intseq", "compact_realseq"):
        length, start, step = map(int, state.items)
        return Vector("integer", range(start, start + length * step, step))
    inner: Vector = (
        state[0][1] if isinstance(state, list) else state.items[0] if "wrap_" in kind else state
    )
    if kind == "deferred_string":
        return Vector("character", list(map(_as_character, inner.series())))
    return inner

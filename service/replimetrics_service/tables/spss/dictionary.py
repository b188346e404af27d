"""Checking the records that describe an SPSS file's variables.

ReadStat ends the process on some that contradict each other. The layout is in the GNU PSPP
Developers' Guide, "System File Format".
"""

import struct
from contextlib import suppress

from ...limits import Limits
from ..refusals import check_shape

_LAYOUT, _N_ROWS, _FIRST_RECORD = 64, 80, 176  # places in the header
_VARIABLE, _LABELS, _LABELLED, _DOCUMENT, _EXTENSION, _END = 2, 3, 4, 6, 7, 999
_MACHINE, _CODE_PAGE = 3, 28  # the extension that has the encoding, and its place there
_TEXT_FORMATS = (1, 2)
_CONTINUED = -1
"""The width of a record that only stands for eight more bytes of a string."""
_LONGEST_SEGMENT, _LINE = 255, 80
_MOST_SEGMENTS = 131
"""The variables that make up a string of 32,767 bytes."""


def claimed_rows(data: bytes) -> int | None:
    """None if the program that wrote the file did not know."""
    claimed = _Records(data, _N_ROWS).integer()
    return claimed if claimed >= 0 else None


def check_dictionary(data: bytes, limits: Limits) -> None:
    """Raises ``ValueError``, or ``TooLarge``."""
    records = _Records(data, _FIRST_RECORD)
    widths: list[int] = []
    texts: list[bytes] = []
    n_variables = n_owed = code_page = 0
    while (kind := records.integer()) != _END:
        if kind == _VARIABLE:
            widths.append(width := records.variable())
            _require(
                (width == _CONTINUED) == (n_owed > 0) and _CONTINUED <= width <= _LONGEST_SEGMENT
            )
            n_owed = n_owed - 1 if n_owed else max(width - 1, 0) // 8
            n_variables += width != _CONTINUED
            check_shape(0, n_variables // _MOST_SEGMENTS, limits)
        elif kind == _LABELS:
            codes, positions = records.value_labels()
            _require(bool(positions) and all(0 < i <= len(widths) for i in positions))
            _require(all(widths[i - 1] != _CONTINUED for i in positions))
            texts += codes * any(widths[i - 1] for i in positions)
        elif kind == _DOCUMENT:
            records.take(_LINE * records.integer())
        else:
            _require(kind == _EXTENSION)
            subtype, content = (
                records.integer(),
                records.take(records.integer() * records.integer()),
            )
            if subtype == _MACHINE:
                code_page = records.integer(content[_CODE_PAGE:])
    _require(n_variables > 0 and not n_owed)
    with suppress(LookupError):
        b" ".join(texts).decode(f"cp{code_page}")


def _require(holds: bool) -> None:
    if not holds:
        raise ValueError("the description of its variables contradicts itself")


class _Records:
    def __init__(self, data: bytes, place: int) -> None:
        self._data, self._place = data, place
        self._integer = struct.Struct("<i" if data[_LAYOUT] else ">i")

    def take(self, size: int) -> bytes:
        _require(0 <= size <= len(self._data) - self._place)
        self._place += size
        return self._data[self._place - size : self._place]

    def integer(self, within: bytes | None = None) -> int:
        return int(self._integer.unpack_from(self.take(4) if within is None else within)[0])

    def variable(self) -> int:
        """Its width: 0 for a number."""
        width, has_label, n_missing, shown, _ = (self.integer() for _ in range(5))
        name = self.take(8)
        is_shown_as_text = shown >> 16 & 255 in _TEXT_FORMATS
        _require(width == _CONTINUED or (name[0] > ord(" ") and is_shown_as_text == (width > 0)))
        if has_label:
            self.take((self.integer() + 3) // 4 * 4)
        self.take(8 * abs(n_missing))
        return width

    def value_labels(self) -> tuple[list[bytes], list[int]]:
        """The values that have labels, and the positions from 1 of their variables."""
        codes = []
        for _ in range(self.integer()):
            codes.append(self.take(8))
            self.take(self.take(1)[0] // 8 * 8 + 7)
        _require(self.integer() == _LABELLED)
        return codes, [self.integer() for _ in range(self.integer())]

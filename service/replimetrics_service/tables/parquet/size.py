"""How much a Parquet file would unpack to, from its footer and the headers of its pages.

Both are structures in Thrift's compact protocol, whose fields have the numbers of parquet.thrift.
"""

from typing import Any

from ...limits import Limits
from ..refusals import check_shape, check_unpacked_size

_SCHEMA, _N_ROWS, _ROW_GROUPS = 2, 3, 4
_N_CHILDREN = 5
_CHUNKS, _ROWS_IN_GROUP, _ABOUT_CHUNK = 1, 3, 3
_CHUNK_SIZE, _DATA_START, _DICTIONARY_START = 7, 9, 11
_UNPACKED_SIZE, _PACKED_SIZE = 2, 3
_KINDS_OF_PAGE, _N_VALUES = (5, 7, 8), 1
_TRUE, _FALSE, _BYTE, _DOUBLE, _BINARY, _STRUCT = 1, 2, 3, 7, 8, 12
_INTEGERS, _LISTS = (4, 5, 6), (9, 10)
_LONGEST_FOOTER = 2**24


def check_size(data: bytes, limits: Limits) -> None:
    """polars believes what the file claims, and ends the process if that does not fit."""
    length = int.from_bytes(data[-8:-4], "little")
    if not data.endswith(b"PAR1") or length > min(len(data) - 12, _LONGEST_FOOTER):
        raise ValueError("its end is missing")
    footer = _Thrift(data, len(data) - 8 - length).struct()
    groups, n_rows = footer[_ROW_GROUPS], footer[_N_ROWS]
    check_shape(n_rows, footer[_SCHEMA][0][_N_CHILDREN], limits)
    counts = [group[_ROWS_IN_GROUP] for group in groups]
    if sum(counts) != n_rows or min(counts, default=0) < 0:
        raise ValueError("it does not hold the rows that it claims")
    size = n_values = 0
    for chunk in (chunk[_ABOUT_CHUNK] for group in groups for chunk in group[_CHUNKS]):
        place = chunk.get(_DICTIONARY_START) or chunk[_DATA_START]
        end = place + chunk[_CHUNK_SIZE]
        while place < end:
            page = (thrift := _Thrift(data, place)).struct()
            in_page = next(page[kind][_N_VALUES] for kind in _KINDS_OF_PAGE if kind in page)
            if min(place, in_page, page[_UNPACKED_SIZE], page[_PACKED_SIZE]) < 0:
                raise ValueError("a page has a negative size")
            size, n_values = size + page[_UNPACKED_SIZE], n_values + in_page
            check_unpacked_size(size, limits)
            # A value may count once in a dictionary, and once in its cell.
            check_shape(0, 0, limits, n_cells=n_values // 2)
            place = thrift.place + page[_PACKED_SIZE]


class _Thrift:
    def __init__(self, data: bytes, place: int) -> None:
        self._data, self.place = data, place

    def struct(self) -> dict[int, Any]:
        fields, number = {}, 0
        while head := self._byte():
            number = number + (head >> 4) if head >> 4 else self._integer()
            kind = head & 15
            fields[number] = kind == _TRUE if kind in (_TRUE, _FALSE) else self._value(kind)
        return fields

    def _value(self, kind: int) -> Any:
        """Text and fractions are passed over."""
        if kind in _INTEGERS:
            return self._integer()
        if kind == _STRUCT:
            return self.struct()
        if kind in _LISTS:
            head = self._byte()
            length = self._unsigned() if head >> 4 == 15 else head >> 4
            return [self._value(head & 15) for _ in range(length)]
        if kind in (_TRUE, _FALSE, _BYTE):
            return self._byte()
        if kind not in (_DOUBLE, _BINARY):
            raise ValueError("its description is not valid")
        length = 8 if kind == _DOUBLE else self._unsigned()
        self.place += length - 1
        return self._byte()

    def _byte(self) -> int:
        self.place += 1
        return self._data[self.place - 1]

    def _unsigned(self) -> int:
        value = 0
        for shift in range(0, 70, 7):
            value |= ((byte := self._byte()) & 127) << shift
            if byte < 128:
                return value
        raise ValueError("a number is too long")

    def _integer(self) -> int:
        zigzag = self._unsigned()
        return (zigzag >> 1) ^ -(zigzag & 1)

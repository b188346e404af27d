"""The slow, careful CSV parser, for records whose quoting the fast one cannot take."""

import re
from typing import NamedTuple

_LINE = re.compile(rb"([^\r\n]*+)(?:\r\n?|\n)?")
_LINE_END = re.compile(r"\r\n?|\n")
_SEARCHED_LINES = 100
_DOUBLED = rb'[^"]*+(?:""[^"]*+)*+'
_BACKSLASHED = rb'[^"\\]*+(?:\\.[^"\\]*+)*+'  # as R's write.table escapes a quote


class Record(NamedTuple):
    cells: list[str]
    end: int
    """Where the next record begins."""
    damaged: bool = False


class Records:
    """Reads the records of UTF-8 text. Cells past ``max_cells`` are left joined, as one more."""

    def __init__(self, data: bytes, separator: str, max_cells: int) -> None:
        self._data = data
        self._separator = separator.encode()
        self._max_cells = max_cells
        mark = re.escape(self._separator)
        space = b"" if separator == " " else b" *+"
        self._doubled, self._backslashed = (
            re.compile(
                rb'(?:%b"(%b)"%b|(?!%b")([^%b\r\n]*+))(?:(%b)|\r\n?|\n|\Z)'
                % (space, quoted, space, space, mark, mark)
            )
            for quoted in (_DOUBLED, _BACKSLASHED)
        )

    def at(self, start: int, width: int | None = None) -> Record:
        """The record that begins at this byte, in a table of ``width`` columns if that is known."""
        match = _LINE.match(self._data, start)
        assert match
        line, end = match[1], match.end()
        if b'"' not in line:
            return Record(self._split(line), end)
        if record := self._quoted(self._doubled, b'""', start, end):
            return record
        if b'\\"' in line and (record := self._quoted(self._backslashed, b'\\"', start, end)):
            return record
        record = self._quoted(self._doubled, b'""', start, len(self._data))
        if record and not self._swallows_rows(record.cells, width or len(record.cells)):
            return record
        return Record(self._split(line), end, damaged=True)

    def _split(self, line: bytes) -> list[str]:
        return line.decode().split(self._separator.decode(), self._max_cells)

    def _quoted(self, cell: re.Pattern[bytes], quote: bytes, start: int, end: int) -> Record | None:
        """The record, if its quotes are in order before ``end``."""
        cells: list[str] = []
        while match := cell.match(self._data, start, end):
            quoted, plain, more = match.groups()
            cells.append((plain if quoted is None else quoted.replace(quote, b'"')).decode())
            start = match.end()
            if not more:
                return Record(cells, start)
            if len(cells) == self._max_cells:
                rest = _LINE.match(self._data, start)
                assert rest
                return Record([*cells, rest[1].decode()], rest.end())
        return None

    def _swallows_rows(self, cells: list[str], width: int) -> bool:
        """Whether a cell of several lines is really rows between two stray quotes.

        It is if the lines that it begins and ends in would each be a whole row without them,
        or if a line in between would be a row of numbers.
        """
        separator = self._separator.decode()
        for position, cell in enumerate(cells):
            if "\n" not in cell and "\r" not in cell:
                continue
            lines = _LINE_END.split(cell, _SEARCHED_LINES)
            lines[-1] = cell[max(cell.rfind("\n"), cell.rfind("\r")) + 1 :]
            first, *between, last = (line.split(separator) for line in lines)
            ends_fit = position + len(first) == width == len(last) + len(cells) - position - 1
            if width > 1 and (ends_fit or any(_is_row(line, width) for line in between)):
                return True
        return False


def _is_row(cells: list[str], width: int) -> bool:
    return len(cells) == width and any(re.fullmatch(r" *-?[\d.,]+", cell) for cell in cells)

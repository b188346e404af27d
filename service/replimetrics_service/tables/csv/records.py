"""The records of CSV text, as the standard library's parser reads them.

Given a stray quote, that parser stops, or takes the rows up to the next quote for one cell. So a
record that fails or swallows rows is read again, line by line, and only its line is damaged.
"""

import csv
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

Record = tuple[int, int, list[str], bool]
"""Its first line from 0, the line after its last, its cells, and whether it has a stray quote."""

_LINE_END = re.compile(r"\r\n?|\n")
_NUMBER = re.compile(r" *-?[\d.,]+")
_SEARCHED_LINES = 100


def lines_of(text: bytes, separator: str) -> list[bytes]:
    """With their ends. Spaces around a quoted cell go: the parser would misread ``1, "a, b"``."""
    mark = re.escape(separator).encode()
    if separator != " " and b'"' in text and (b' "' in text or b'" ' in text):
        text = re.sub(
            rb'(?<![^%b\r\n]) *+("[^"]*+(?:""[^"]*+)*+") *+(?![^%b\r\n])' % (mark, mark),
            lambda cell: cell[1],
            text,
        )
    return text.splitlines(keepends=True)


def records(
    lines: Sequence[bytes], separator: str, start: int = 0, width: int | None = None
) -> Iterator[Record]:
    """Those that are not blank, from line ``start`` on, in a table of ``width`` columns."""
    while (first := start) < len(lines):
        rest = map(bytes.decode, map(lines.__getitem__, range(first, len(lines))))
        parser = csv.reader(rest, delimiter=separator, strict=True)
        with suppress(csv.Error):
            for cells in parser:
                end = first + parser.line_num
                if end - start > 1 and _swallows_rows(cells, separator, width or len(cells)):
                    break
                if "".join(cells).strip():
                    yield start, end, cells, False
                start = end
            else:
                return
        # The last line that was read may well begin a cell of several lines.
        end = max(first + parser.line_num - 1, start + 1)
        for number in range(start, end):
            cells, is_damaged = _alone(lines[number].decode(), separator)
            if is_damaged or "".join(cells).strip():
                yield number, number + 1, cells, is_damaged
        start = end


def _alone(line: str, separator: str) -> tuple[list[str], bool]:
    """R's write.table puts a backslash before a quote, where others double it."""
    for spelling in (line, line.replace('\\"', '""')):
        with suppress(csv.Error):
            return next(csv.reader([spelling], delimiter=separator, strict=True)), False
    return line.rstrip("\r\n").split(separator), True


def _swallows_rows(cells: list[str], separator: str, width: int) -> bool:
    """Whether a cell of several lines is really rows between two stray quotes.

    It is if the lines that it begins and ends in would each be a whole row without them,
    or if a line in between would be a row of numbers.
    """
    for position, cell in enumerate(cells):
        if ("\n" not in cell and "\r" not in cell) or (
            separator not in cell and len(cells) == width
        ):
            continue
        lines = _LINE_END.split(cell, _SEARCHED_LINES)
        lines[-1] = cell[max(cell.rfind("\n"), cell.rfind("\r")) + 1 :]
        first, *between, last = (line.split(separator) for line in lines)
        ends_fit = position + len(first) == width == len(last) + len(cells) - position - 1
        has_row = any(len(row) == width and any(map(_NUMBER.fullmatch, row)) for row in between)
        if width > 1 and (ends_fit or has_row):
            return True
    return False

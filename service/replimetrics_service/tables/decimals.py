"""Decimal commas and thousands marks, read only where the file leaves no doubt."""

from collections.abc import Collection, Iterable, Sequence

import polars as pl

from ..errors import quote
from .table import Cells, Table

_OTHER = {".": ",", ",": "."}
_GROUPING = "'’\u00a0\u202f\u2009"  # apostrophes and fixed spaces, which are never decimal marks
_SIGN = "[-+−]?"
_EXPONENT = "(?:[eE][-+−]?[0-9]+)"
_LEAD = "[1-9][0-9]{0,2}"
_CELLS_AT_ONCE = 100_000


def with_decimal_points(
    table: Table,
    numeric: Sequence[int],
    *,
    counts: Collection[int] = (),
    single: Collection[int] = (),
) -> tuple[dict[int, Cells], str]:
    """The ``numeric`` columns that need rewriting, by index, and the file's decimal mark.

    ``1,146`` and ``1.146`` can each be read in two ways. Where the other cells do not settle
    it, the first is left to fail as a number and the second's row is added to ``table.faults``.
    It helps to know which columns are ``counts``, and which hold a ``single`` number and no list.
    """
    texts = {i: table.columns[i].strings() for i in numeric}
    marks = {i: [",", *_GROUPING, *" " * (i in single)] for i in numeric}
    if not any(_holds_any(text, marks[i]) for i, text in texts.items()):
        _report_lone_points(table, texts, counts)
        return {}, "."
    for i in texts.keys() & single:
        spaced = texts[i].str.contains(_cell(f"{_grouped(' ')}(?:[.,][0-9]+)?", lists=False))
        if spaced.any():
            texts[i] = (
                texts[i].str.strip_chars().str.replace_all(" ", "'").zip_with(spaced, texts[i])
            )

    votes = {
        mark: {i: int(_has(text, _only_with(mark)).sum()) for i, text in texts.items()}
        for mark in ".,"
    }
    points, commas = sum(votes["."].values()), sum(votes[","].values())
    mark = "," if commas > points else "."
    other = _OTHER[mark]
    is_certain = bool(points) != bool(commas)
    shows_grouping = is_certain and any(
        _has(text, _surely_grouped(mark)).any() for text in texts.values()
    )
    # With nothing to go by, commas anywhere but in a comma-separated file cast doubt on points.
    is_open = not points and not commas and table.found.get("separator") != ","
    is_open = is_open and any(_has(text, _either_way(",")).any() for text in texts.values())

    rewritten = {}
    for i, text in texts.items():
        # Beside 87 and 950, in a file of decimal points, 1,146 is a whole number too.
        among_integers = mark == "." and not votes["."][i] and _has(text, "[0-9]+").any()
        is_grouped = shows_grouping or (is_certain and (i in counts or among_integers))
        forms = ["[0-9]+", _only_with(mark), f"{_grouped(_GROUPING)}(?:[{mark}][0-9]+)?"]
        if mark == "." or is_certain:
            forms.append(_either_way(mark))
        if is_grouped:
            forms.append(_either_way(other))
        elif mark == "," or votes[","][i] or is_open:
            _report_doubtful_points(table, i, text, _either_way("."))
        if cells := _rewrite(table.columns[i], text, "|".join(forms), mark):
            rewritten[i] = cells
    if not commas:
        _report_lone_points(table, texts, counts)
    return rewritten, mark


def _report_lone_points(table: Table, texts: dict[int, pl.Series], counts: Collection[int]) -> None:
    """Points that may mark thousands, even with no decimal comma in sight."""

    def shows(number: str, columns: Iterable[int]) -> bool:
        return any(_has(texts[i], number).any() for i in columns)

    # Semicolons come from the countries that write so.
    if table.found.get("separator") == ";" and not shows(_only_with("."), texts):
        for i, text in texts.items():
            _report_doubtful_points(table, i, text, _either_way("."))
    # 5.000 people are five only if a program gave every number three decimals.
    thousands = rf"{_LEAD}\.000"
    if shows(thousands, counts) and (shows("[0-9]+", counts) or not shows(_only_with("."), texts)):
        for i in counts:
            _report_doubtful_points(table, i, texts[i], thousands)


def _grouped(marks: str) -> str:
    return f"{_LEAD}(?:[{marks}][0-9]{{3}})+"


def _either_way(mark: str) -> str:
    """1,146: a little over one, or over a thousand."""
    return f"{_LEAD}[{mark}][0-9]{{3}}"


def _surely_grouped(mark: str) -> str:
    """1,146.5 or 1,146,000, for the decimal mark "."."""
    other = _OTHER[mark]
    return f"{_grouped(other)}(?:[{mark}][0-9]+|[{other}][0-9]{{3}})"


def _only_with(mark: str) -> str:
    """The numbers that make sense with this decimal mark alone."""
    return "|".join(
        [
            f"[0-9]*[{mark}](?:[0-9]{{1,2}}|[0-9]{{4,}})",
            f"(?:0[0-9]*|[0-9]{{4,}})?[{mark}][0-9]{{3}}",
            f"[0-9]*[{mark}][0-9]+{_EXPONENT}",
            f"{_grouped(_GROUPING)}[{mark}][0-9]+",
            _surely_grouped(mark),
        ]
    )


def _cell(number: str, *, lists: bool = True) -> str:
    item = f"{_SIGN}(?:{number})"
    return rf"^\s*{item}(?: +{item})*\s*$" if lists else rf"^\s*{item}\s*$"


def _has(text: pl.Series, number: str) -> pl.Series:
    """Which cells are such a number, or a list with one in it."""
    item = f"{_SIGN}[0-9.,][-+0-9.,eE]*"
    return text.str.contains(rf"^\s*(?:{item} +)*{_SIGN}(?:{number})(?: +{item})*\s*$")


def _holds_any(text: pl.Series, marks: Collection[str]) -> bool:
    """One search of many cells together is several times faster than a search of each."""
    starts = range(0, len(text), _CELLS_AT_ONCE)
    blocks = (text.slice(start, _CELLS_AT_ONCE).str.join().item() for start in starts)
    return any(mark in block for block in blocks for mark in marks)


def _report_doubtful_points(table: Table, column: int, text: pl.Series, number: str) -> None:
    rows = _has(text, number).arg_true()
    for row, cell in zip(rows, text.gather(rows), strict=True):
        table.faults.setdefault(
            row,
            f"in {quote(cell)} under {quote(table.header[column])} the point may mark decimals "
            "or thousands, and the file's other numbers leave that open; use one decimal mark "
            "throughout and no thousands marks, and add a fourth decimal if these are decimals",
        )


def _rewrite(cells: Cells, text: pl.Series, number: str, mark: str) -> Cells | None:
    """The column with plain numbers in place of those that match, if that changes any."""
    dropped = [_OTHER[mark], *_GROUPING]
    changes = text.str.contains_any([",", *_GROUPING, _OTHER[mark]])
    changes &= text.str.contains(_cell(f"{number}|[0-9]+{_EXPONENT}"))
    if not changes.any():
        return None
    plain = text.str.replace_many([mark, *dropped], [".", *[""] * len(dropped)])
    return Cells(plain.zip_with(changes.fill_null(False), cells.text), cells.literal)

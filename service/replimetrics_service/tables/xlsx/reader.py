"""Excel workbooks."""

from collections.abc import Iterator
from functools import cache
from itertools import islice
from typing import Any, NamedTuple

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ...errors import quote
from ...limits import Limits
from ..header import SEARCHED_ROWS, Header, NamesField, completed_header, find_header
from ..refusals import check_cell_length, check_shape, refusing_damage, too_large, unreadable
from ..table import Cells, Table, without_empty_margin
from ..typed_cells import cells_of, joined, json_value
from .package import checked_package

_MOST_SHEETS = 256
_NAMED_SHEETS = 12
_CELLS_AT_ONCE = 200_000

_Rows = Iterator[tuple[int, list[Any]]]
"""Rows with their place in the sheet, from 0."""


class _Candidate(NamedTuple):
    name: str
    is_visible: bool
    header: Header


def read_xlsx(data: bytes, names_field: NamesField, sheet: str | None, limits: Limits) -> Table:
    with refusing_damage("workbook"):
        package, oversized = checked_package(data, limits)
        workbook = CalamineWorkbook.from_filelike(package)
        package.close()  # calamine has its own copy
        visible = {
            about.name: about.visible == SheetVisibleEnum.Visible
            for about in workbook.sheets_metadata
            if about.typ == SheetTypeEnum.WorkSheet
        }
        names = list(visible) if sheet is None else [_named(sheet, visible)]
        if len(names) > _MOST_SHEETS:
            raise too_large(f"the workbook has more than {_MOST_SHEETS} sheets; name one", "sheet")
        names_field = cache(names_field)
        candidates = []
        for name in names:
            try:
                worksheet = workbook.get_sheet_by_name(name)
            except Exception as error:
                raise (oversized[0] if oversized else error) from None
            if header := _header(worksheet, names_field):
                candidates.append(_Candidate(name, visible[name], header))
        chosen = _choose(candidates)
        if chosen.name != worksheet.name:  # only one sheet is in memory at a time
            worksheet = workbook.get_sheet_by_name(chosen.name)
        return _table(worksheet, chosen.header, names_field, limits)


def _named(sheet: str, visible: dict[str, bool]) -> str:
    """The sheet of this name, or else the one with this number among the tabs."""
    if sheet in visible:
        return sheet
    spellings = {str(n): name for n, name in enumerate(filter(visible.get, visible), start=1)}
    spellings |= {name.strip().casefold(): name for name in visible}
    if name := spellings.get(sheet.strip().casefold()):
        return name
    raise unreadable(f"no sheet is {quote(sheet)}; there are {_listed(list(visible))}", "sheet")


def _choose(candidates: list[_Candidate]) -> _Candidate:
    if not candidates:
        raise unreadable("the worksheet is empty")

    # A single name may be chance: a code book lists the fields, one in each row.
    def merit(candidate: _Candidate) -> tuple[int, bool]:
        return min(candidate.header.n_fields, 2), candidate.is_visible

    best = max(candidates, key=merit)
    rivals = [candidate.name for candidate in candidates if merit(candidate) == merit(best)]
    if best.header.n_fields and len(rivals) > 1:
        raise unreadable(f"several sheets may hold the table: {_listed(rivals)}; name one", "sheet")
    return best


def _listed(names: list[str]) -> str:
    return ", ".join(map(quote, names[:_NAMED_SHEETS])) + ", …" * (len(names) > _NAMED_SHEETS)


def _filled_rows(sheet: CalamineSheet) -> _Rows:
    if sheet.start is not None:
        for number, row in enumerate(sheet.iter_rows()):
            if row.count("") < len(row) and any(type(v) is not str or v.strip() for v in row):
                yield number, row


def _as_text(row: list[Any]) -> list[str]:
    return [value if isinstance(value, str) else str(json_value(value)) for value in row]


def _header(sheet: CalamineSheet, names_field: NamesField) -> Header | None:
    rows = [_as_text(row) for _, row in islice(_filled_rows(sheet), SEARCHED_ROWS)]
    return find_header(rows, names_field) if rows else None


def _table(sheet: CalamineSheet, header: Header, names_field: NamesField, limits: Limits) -> Table:
    check_shape(0, sheet.width, limits)
    filled = _filled_rows(sheet)
    above = [_as_text(row) for _, row in islice(filled, header.position)]
    header_row, first = next(filled)
    names = completed_header(_as_text(first), above, names_field)
    columns = _columns(_unmerged(filled, sheet), len(names))
    check_shape(len(columns[0]), len(names), limits)
    for name, cells in zip(names, columns, strict=True):
        check_cell_length(
            max([len(name), *cells.text.str.len_chars().drop_nulls().top_k(1)]), limits
        )
    found: dict[str, str | int] = {
        "format": "xlsx",
        "sheet": sheet.name,
        "header_row": header_row + 1,
    }
    return without_empty_margin(Table(names, columns, len(columns[0]), found))


def _columns(rows: Iterator[list[Any]], width: int) -> list[Cells]:
    parts: list[list[Cells]] = [[] for _ in range(width)]
    while some := list(islice(rows, _CELLS_AT_ONCE // width + 1)):
        for column, values in zip(parts, zip(*some, strict=True), strict=True):
            column.append(cells_of(list(map(json_value, values))))
    return list(map(joined, parts))


def _unmerged(rows: _Rows, sheet: CalamineSheet) -> Iterator[list[Any]]:
    """A cell merged over several rows holds for all of them, though only the first stores it."""
    assert sheet.start
    bottoms: dict[int, dict[int, int]] = {}
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        if 0 <= (column := left - sheet.start[1]) < sheet.width:
            bottoms.setdefault(top, {})[column] = bottom
    merged: dict[int, tuple[int, object]] = {}
    for number, row in rows:
        for column, (bottom, value) in merged.items():
            if number <= bottom:
                row[column] = value
        if number in bottoms:
            merged |= {column: (bottom, row[column]) for column, bottom in bottoms[number].items()}
        yield row

"""Choosing among the tables of one file: a workbook's sheets, or the data frames that R saved."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from ..errors import InvalidInput, SheetPreview, quote, shorten
from .header import SURELY, NamesField, sureness
from .refusals import too_large, unreadable
from .table import Table

PREVIEWED_ROWS = 5

_MOST_SHEETS = 256
_NAMED_SHEETS = 12


class Sheet(NamedTuple):
    name: str
    is_visible: bool
    preview: Callable[[], SheetPreview | None]
    """None if the sheet is empty."""
    read: Callable[[], Table]


def read_sheet(sheets: Sequence[Sheet], wanted: str | None, names_field: NamesField) -> Table:
    """The ``wanted`` sheet, or else the one whose headers name fields."""
    if wanted is None and len(sheets) > _MOST_SHEETS:
        raise too_large(f"the file has more than {_MOST_SHEETS} sheets; name one", "sheet")
    previews: dict[str, SheetPreview] = {}
    for sheet in sheets[:_MOST_SHEETS]:
        # Beside a sheet that is named, the others may be too large or damaged.
        with suppress(*([] if wanted is None else [Exception])):
            if preview := sheet.preview():
                previews[sheet.name] = preview
    try:
        chosen = (
            _likeliest(sheets, previews, names_field) if wanted is None else _named(sheets, wanted)
        )
    except InvalidInput as refusal:
        refusal.sheets = tuple(previews.values())
        raise
    table = chosen.read()
    previews[chosen.name] = preview_of(table)
    return replace(table, sheets=tuple(previews.values()))


def preview_of(table: Table) -> SheetPreview:
    """Of the table that was read."""
    rows = zip(*(cells.text.head(PREVIEWED_ROWS) for cells in table.columns), strict=True)
    name, line = table.found.get("sheet"), table.found.get("header_row")
    return SheetPreview(
        None if name is None else str(name),
        table.header,
        shortened(rows),
        None if line is None else int(line),
        is_read=True,
    )


def shortened(rows: Iterable[Iterable[str | None]]) -> list[list[str | None]]:
    return [[shorten(cell) if cell else None for cell in row] for row in rows]


def _named(sheets: Sequence[Sheet], wanted: str) -> Sheet:
    """The sheet of this name, or else the one with this number among the tabs."""
    tabs = (sheet for sheet in sheets if sheet.is_visible)
    spellings = {str(number): sheet for number, sheet in enumerate(tabs, start=1)}
    spellings |= {sheet.name.strip().casefold(): sheet for sheet in sheets}
    exact = next((sheet for sheet in sheets if sheet.name == wanted), None)
    if found := exact or spellings.get(wanted.strip().casefold()):
        return found
    raise unreadable(f"no sheet is {quote(wanted)}; there are {_listed(sheets)}", "sheet")


def _likeliest(
    sheets: Sequence[Sheet], previews: dict[str, SheetPreview], names_field: NamesField
) -> Sheet:
    # A single name may be chance: a code book lists the fields, one in each row.
    def merit(sheet: Sheet) -> tuple[int, bool, bool]:
        named = sureness(previews[sheet.name].headers, names_field)
        return min(len(named), 2), named.count(SURELY) > 1, sheet.is_visible

    if not (filled := [sheet for sheet in sheets if sheet.name in previews]):
        raise unreadable("the worksheet is empty")
    best = max(map(merit, filled))
    rivals = [sheet for sheet in filled if merit(sheet) == best]
    if best[0] and len(rivals) > 1:
        raise unreadable(f"several sheets may hold the table: {_listed(rivals)}; name one", "sheet")
    tables = (s for s in rivals if previews[s.name].rows and len(previews[s.name].headers) > 1)
    return next(tables, rivals[0])  # and not a cover sheet


def _listed(sheets: Sequence[Sheet]) -> str:
    names = [quote(sheet.name) for sheet in sheets[:_NAMED_SHEETS]]
    return ", ".join(names) + ", …" * (len(sheets) > _NAMED_SHEETS)

"""Excel workbooks."""

from functools import partial

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ...limits import Limits
from ..archives import Members
from ..header import NamesField
from ..sheets import Sheet
from ..worksheet import Grid, Merged, worksheet
from .package import checked_package


def xlsx_sheets(members: Members, names_field: NamesField, limits: Limits) -> list[Sheet]:
    package, oversized = checked_package(members, limits)
    workbook = CalamineWorkbook.from_filelike(package)
    package.close()  # calamine has its own copy
    loaded: dict[str, Grid] = {}

    def load(name: str) -> Grid:
        if name not in loaded:
            loaded.clear()  # only one sheet is in memory at a time
            try:
                loaded[name] = _grid(workbook.get_sheet_by_name(name))
            except Exception as error:
                raise (oversized[0] if oversized else error) from None
        return loaded[name]

    return [
        worksheet(
            about.name,
            about.visible == SheetVisibleEnum.Visible,
            partial(load, about.name),
            "xlsx",
            names_field,
            limits,
        )
        for about in workbook.sheets_metadata
        if about.typ == SheetTypeEnum.WorkSheet
    ]


def _grid(sheet: CalamineSheet) -> Grid:
    if sheet.start is None:
        return Grid(lambda: iter(()), [])
    first = sheet.start[1]  # calamine's rows begin at the first column that is used
    merged = [
        Merged(top, left - first, bottom, right - first)
        for (top, left), (bottom, right) in sheet.merged_cell_ranges or ()
    ]
    return Grid(lambda: enumerate(sheet.iter_rows()), merged)

"""What openpyxl leaves out of a sheet that it streams.

It has no merged cells, it flattens rich text that is stored in its cell, and it gives a formula
that was never calculated as an empty cell, which would pass for a missing value.
"""

import io
import re
from typing import Any, NamedTuple

from lxml import etree
from openpyxl.cell.rich_text import CellRichText
from openpyxl.utils import coordinate_to_tuple, range_boundaries

from ..worksheet import Merged

_MERGED = re.compile(rb"""mergeCell\s+ref=["'](\w+:\w+)["']""")
_FORMULA_OR_RUN = re.compile(rb"[fr](?<=[</:].)/?>|f(?<=[<:].) ")


class Omissions(NamedTuple):
    merged: list[Merged]
    cells: dict[int, dict[int, object]]
    """By row and column from 0, the values that replace openpyxl's."""


def omissions(xml: bytes, has_placeholders: bool) -> Omissions:
    found = Omissions([_merged(cells.decode()) for cells in _MERGED.findall(xml)], {})
    if not _FORMULA_OR_RUN.search(xml):
        return found
    number = 0
    for _, row in etree.iterparse(io.BytesIO(xml), tag="{*}row", resolve_entities=False):
        number, column = int(row.get("r", number + 1)), 0
        for cell in row.iterfind("{*}c"):
            column = coordinate_to_tuple(place)[1] if (place := cell.get("r")) else column + 1
            if (value := _omitted(cell, has_placeholders)) is not None:
                found.cells.setdefault(number - 1, {})[column - 1] = value
        row.clear()
    return found


def _omitted(cell: Any, has_placeholders: bool) -> object:
    parts = {str(part.tag).rpartition("}")[2]: part for part in cell}
    if "is" in parts:
        return text if isinstance(text := CellRichText.from_tree(parts["is"]), list) else None
    if "f" not in parts:
        return None
    result = parts["v"].text if "v" in parts else None
    gave_empty_text = "v" in parts and cell.get("t") == "str"
    is_missing = (not result and not gave_empty_text) or (result == "0" and has_placeholders)
    return f"={parts['f'].text or ''}" if is_missing else None


def _merged(cells: str) -> Merged:
    left, top, right, bottom = ((place or 1) - 1 for place in range_boundaries(cells))
    return Merged(top, left, bottom, right)

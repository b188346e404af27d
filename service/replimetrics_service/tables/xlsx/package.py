"""A workbook's zip archive, checked and mended before calamine sees it.

calamine reads an error value such as #DIV/0! as an empty cell, which would pass for a missing
value. And it lays a sheet out as a full rectangle, ending the process if that does not fit.
"""

import io
import re
import zipfile

from ...errors import TooLarge
from ...limits import Limits
from ..archives import Members
from .size import check_extent, check_shared_text, check_text_lengths, string_sizes

_SHEET = re.compile(rb"<([^\s<>:]*+:)?sheetData\b")
_ERROR_TYPE = re.compile(rb"""\bt=(?:"e"|'e')(?=[^<>]*+>)""")
_FORMULA = rb"<c\b([^<>]*+)><f\b[^<>]*?(?:/>|>([^<]*+)</f>)(?:<v ?/>|<v>%b</v>)?</c>"
_TYPE = re.compile(rb"""\st=["'](\w+)["']""")
_NO_RESULT = (b"</f></c>", b"<v></v>", b"<v/>", b"<v />")


def checked_package(members: Members, limits: Limits) -> tuple[io.BytesIO, list[TooLarge]]:
    """The workbook without its oversized sheets, and the refusal of each of those."""
    _, shared = members.get("xl/sharedstrings.xml", ("", b""))
    check_text_lengths(shared, limits)
    strings = string_sizes(shared)
    # Programs that cannot calculate leave 0 as each formula's value, and ask Excel to redo it.
    has_placeholders = b'fullCalcOnLoad="1"' in members["xl/workbook.xml"][1]
    package, refusals = io.BytesIO(), []
    with zipfile.ZipFile(package, "w") as archive:
        for name, xml in members.values():
            if b"sheetData" in xml and (sheet := _SHEET.search(xml)):
                if prefix := sheet[1]:
                    xml = xml.replace(b"<" + prefix, b"<").replace(b"</" + prefix, b"</")
                try:
                    check_text_lengths(xml, limits)
                    check_extent(xml, limits)
                    check_shared_text(xml, strings, limits)
                except TooLarge as refusal:
                    refusals.append(refusal)
                    continue
                xml = _with_visible_errors(xml, has_placeholders)
            archive.writestr(name, xml)
    members.clear()  # their memory is needed for the sheets
    package.seek(0)
    return package, refusals


def _with_visible_errors(xml: bytes, has_placeholders: bool) -> bytes:
    """The sheet with text in place of error values, and of formulas that were never calculated."""
    if b't="e"' in xml or b"t='e'" in xml:
        xml = _ERROR_TYPE.sub(b't="str"', xml)
    if b"</f>" in xml and (has_placeholders or any(sign in xml for sign in _NO_RESULT)):
        xml = re.sub(_FORMULA % (b"0?" if has_placeholders else b""), _formula_as_text, xml)
    return xml


def _formula_as_text(cell: re.Match[bytes]) -> bytes:
    attributes, formula = cell.groups(b"")
    if _TYPE.findall(attributes) == [b"str"]:
        return cell[0]  # calculated, and its result is empty text
    return b'<c%b t="str"><v>=%b</v></c>' % (_TYPE.sub(b"", attributes), formula)

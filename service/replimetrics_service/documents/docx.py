"""A Word document, as it reads once its tracked changes are accepted."""

import io
import re
import zipfile

from ..limits import Limits
from ..tables.refusals import refusing_damage, too_large, unreadable
from .characters import SYMBOL_FONT, UNREADABLE
from .document import Document
from .markup import Element, name_of, parse_xml
from .tree import Part, Role, Titled, Walk, roles

_MOST_MEMBERS = 10_000
_MAIN = re.compile(r"word/document\d?\.xml")
_NOTES = {"word/footnotes.xml": "Footnotes", "word/endnotes.xml": "Endnotes"}
_STYLES = "word/styles.xml"
_ROLES = roles(
    raised="sup",
    lowered="sub",
    aside="txbxContent",
    skipped="tbl del moveFrom instrText fldData Fallback pPr rPr sdtPr",
)
_SIGNS = {"noBreakHyphen": "-", **dict.fromkeys(("tab", "br", "cr", "ptab"), " ")}
_SCRIPTS = {"superscript": Role.RAISED, "subscript": Role.LOWERED}
_PICTURES = ("drawing", "object", "pict")
_LONGEST_BOLD_HEADING = 100


def read_docx(data: bytes, document: Document) -> None:
    parts = _unzipped(data, document.limits)
    main = next(filter(_MAIN.fullmatch, parts), None)
    if main is None:
        raise unreadable("this zip archive is no Word document; send it as DOCX or PDF")
    styles = parse_xml(parts[_STYLES]).iterfind("{*}style") if _STYLES in parts else ()
    walk = Walk(document, _Vocabulary({_value(style, "styleId"): style for style in styles}))
    walk.read(_without_layout(parse_xml(parts[main])))
    for name, heading in _NOTES.items():
        if name in parts:
            document.add_heading(heading, 1)
            walk.read(_without_layout(parse_xml(parts[name])))


def _unzipped(data: bytes, limits: Limits) -> dict[str, bytes]:
    if data.count(b"PK\x01\x02") > _MOST_MEMBERS:
        raise too_large(f"the archive holds more than {_MOST_MEMBERS:,} files")
    with refusing_damage("Word document"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.max_document:
            raise too_large(f"unpacked, the document is larger than {limits.max_document:,} bytes")
        parts = {}
        for member in archive.infolist():
            if _MAIN.fullmatch(name := member.filename) or name in (*_NOTES, _STYLES):
                if member.flag_bits & 1:
                    raise unreadable("this archive is encrypted; send a copy without a password")
                if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise ValueError("it is compressed in a way that Word does not use")
                with archive.open(member) as file:  # no more than it declared is unpacked
                    parts[name] = file.read(member.file_size)
        return parts


def _without_layout(root: Element) -> Element:
    """Only ``t`` holds text: any other is the indentation of the XML, or a picture's position."""
    for element in root.iter():
        element.tail = None
        if not str(element.tag).endswith("}t"):
            element.text = None
    return root


class _Vocabulary:
    def __init__(self, styles: dict[str, Element]) -> None:
        self._styles = styles

    def __call__(self, element: Element, name: str) -> Part:
        match name:
            case "r":
                return self._run(element)
            case "p":
                return self._paragraph(element)
            case "sym":
                return _symbol(element)
            case "d":
                return _bracketed(element)
            case "f":
                _put_around(element.find("{*}num"), "", "/")
            case _ if name in _PICTURES and element.find(".//{*}txbxContent") is None:
                return UNREADABLE
        return _SIGNS.get(name) or _ROLES.get(name, Role.INLINE)

    def _run(self, run: Element) -> Part:
        if (own := run.find("{*}rPr")) is None:
            return Role.INLINE
        style = self._styles.get(_value(own.find("{*}rStyle")))
        inherited = () if style is None else style.iterfind("{*}rPr/*")
        settings = {name_of(setting): setting for setting in (*inherited, *own)}
        if any(_is_on(settings.get(name)) for name in ("vanish", "strike", "dstrike")):
            return Role.SKIPPED
        if _value(settings.get("rFonts"), "ascii") == "Symbol":
            for text in run.iterfind("{*}t"):
                text.text = (text.text or "").translate(SYMBOL_FONT)
        return _SCRIPTS.get(_value(settings.get("vertAlign")), Role.INLINE)

    def _paragraph(self, paragraph: Element) -> Part:
        if paragraph.find("{*}pPr/{*}rPr/{*}del") is not None:  # its end was deleted
            return Role.INLINE
        identifier = _value(paragraph.find("{*}pPr/{*}pStyle"))
        style = self._styles.get(identifier)
        name = identifier if style is None else _value(style.find("{*}name"))
        if re.search("bibliography", name, re.I):
            return Role.SKIPPED
        if numbered := re.search(r"heading ?([1-9])", name, re.I):
            return Titled(numbered[1])
        runs = paragraph.findall("{*}r[{*}t]")
        if all(_is_on(run.find("{*}rPr/{*}b")) for run in runs):
            text = "".join(run.findtext("{*}t") or "" for run in runs)
            if 0 < len(text.strip()) <= _LONGEST_BOLD_HEADING:
                return Titled(0)
        return Role.BLOCK


def _bracketed(delimiter: Element) -> Part:
    """In an equation, brackets are properties of what they enclose."""
    opening, between, closing = (
        usual if (own := delimiter.find(f"{{*}}dPr/{{*}}{name}")) is None else _value(own)
        for name, usual in (("begChr", "("), ("sepChr", "|"), ("endChr", ")"))
    )
    items = delimiter.findall("{*}e")
    for item in items:
        _put_around(item, opening if item is items[0] else between, closing * (item is items[-1]))
    return Role.INLINE


def _put_around(element: Element | None, before: str, after: str) -> None:
    if element is not None:
        element.text, element.tail = before, after


def _symbol(symbol: Element) -> str:
    code = _value(symbol, "char")
    if _value(symbol, "font") != "Symbol" or not re.fullmatch("[0-9A-Fa-f]{2,4}", code):
        return UNREADABLE
    return chr(0xF000 + int(code[-2:], 16))


def _value(element: Element | None, attribute: str = "val") -> str:
    if element is None:
        return ""
    return element.get(f"{str(element.tag).partition('}')[0]}}}{attribute}", "")


def _is_on(setting: Element | None) -> bool:
    return setting is not None and _value(setting) not in ("0", "false", "off")

"""Plain text and Markdown."""

import re
from html import unescape

from .characters import lowered, raised, unwrapped
from .document import Document, check_length
from .headings import usual_level
from .tex import with_formulas_printed

_HEADING = re.compile(r"(#{1,6}) +(.*)")
_UNDERLINE = re.compile(r"={3,}|-{3,}")
_TABLE_RULE = re.compile(r"(?=.*\|)(?=.*--)[-+|:= ]+")
_ITEM = re.compile(r"(?:[-*+•]|\d{1,2}\.) +(?!\.?\d)")
_SUPERSCRIPT = re.compile(r"\^([^\s^]{1,12})\^|<sup>([^<]{1,30})</sup>|\[\^(\d{1,4})\]|\^(2)\b")
_SUBSCRIPT = re.compile(r"~((?:[^\s~]|(?<=,) ){1,20})~(?!~)|<sub>([^<]{1,30})</sub>")
_MARKS = [
    (re.compile(r"~~[^~]{1,1000}~~|<!--[^<>]{0,1000}-->|</?(?:i|em|b|strong)>"), ""),
    (re.compile(r"(?<![\\\d*])(\*{1,3})(?=[^\s*])([^*]{1,200})(?<![\s\\])\1(?!\*)"), r"\2"),
    (re.compile(r"(?<!\w)(_{1,2})([^_]{1,200})\1(?![^\W_])"), r"\2"),
    (re.compile(r"\\([][*_<>=()%.~^$-])"), r"\1"),
]
_ENTITY = re.compile(r"&#?\w{1,10};")


def read_text(text: str, document: Document) -> None:
    check_length(len(text), document.limits)
    lines: list[str] = []
    is_table = False

    def end_paragraph() -> None:
        if lines:
            document.add_paragraph(_plain(unwrapped(lines)))
            lines.clear()

    for line in map(str.strip, re.split("\r\n?|\n", text)):
        if _TABLE_RULE.fullmatch(line):
            del lines[-1:]  # the table's header
            is_table = True
        is_table = (is_table and "|" in line) or line.startswith("|")
        if heading := _HEADING.fullmatch(line):
            end_paragraph()
            document.add_heading(
                _plain(heading[2].partition(" {#")[0].rstrip("# ")), len(heading[1])
            )
        elif _UNDERLINE.fullmatch(line) and len(lines) == 1:
            document.add_heading(_plain(lines.pop()), 1 if line[0] == "=" else 2)
        elif not line or is_table or line.count("\t") > 1 or line.startswith("```"):
            end_paragraph()
        elif usual_level(line.strip("*")) and not line.endswith("."):
            end_paragraph()
            document.add_heading(line.strip("*"))
        elif item := _ITEM.match(line):
            end_paragraph()
            lines.append(line[item.end() :])
        else:
            lines.append(line)
    end_paragraph()


def _plain(text: str) -> str:
    """Without Markdown's marks. The stars after a number are no emphasis, and stay."""
    text = with_formulas_printed(text)
    text = _SUPERSCRIPT.sub(lambda sup: raised("".join(sup.groups(""))), text)
    for mark, kept in _MARKS:
        text = mark.sub(kept, text)
    text = _SUBSCRIPT.sub(lambda sub: lowered("".join(sub.groups(""))), text)
    return _ENTITY.sub(lambda entity: unescape(entity[0]), text)

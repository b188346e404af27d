"""Plain text and Markdown."""

import re
from collections.abc import Callable
from html import unescape
from operator import itemgetter

from .characters import lowered, raised, unwrapped
from .document import Document, check_length
from .headings import usual_level
from .tex import with_formulas_printed

_HEADING = re.compile(r"(#{1,6}) +(.*)")
_UNDERLINE = re.compile(r"={3,}|-{3,}")
_TABLE_RULE = re.compile(r"[-+|:= ]+")
# Two hyphens are a dash. After a negative limit they may as well be a dash and a minus.
_DASH = re.compile(r"(?<![-−\d.])([\d.]{1,20}+)--(?=\.?\d)")
_HTML_TABLE = re.compile(r"<table\b(?:[^<]++|<(?!/?table\b))*+</table>")
_ITEM = re.compile(r"(?:[-*+•]|\d{1,2}\.) +(?!\.?\d)")


def _inner(mark: re.Match[str]) -> str:
    return "".join(mark.groups(""))


# Each begins with its mark, which a search finds much faster than any other start.
_MARKS: list[tuple[str, Callable[[re.Match[str]], str]]] = [
    (r"\[\^(\d{1,4})\]", lambda note: raised(_inner(note))),
    (r"\^(?:([^\s^]{1,12})\^|(2)\b)", lambda mark: raised(_inner(mark))),
    (r"<sup>([^<]{1,30})</sup>", lambda mark: raised(_inner(mark))),
    (r"~~[^~]{1,1000}~~", _inner),
    (r"<(?:!--[^<>]{0,1000}--|/?(?:i|em|b|strong))>", _inner),
    (r"\*(?<![\\\d*]\*)(\*{0,2})(?=[^\s*])([^*]{1,200})(?<![\s\\])\1\*(?!\*)", itemgetter(2)),
    (r"_(?<!\w_)(_?)([^_]{1,200})\1_(?![^\W_])", itemgetter(2)),
    (r"\\([][*_<>=()%.~^$-])", _inner),
    (r"~((?:[^\s~]|(?<=,) ){1,20})~", lambda mark: lowered(_inner(mark))),
    (r"<sub>([^<]{1,30})</sub>", lambda mark: lowered(_inner(mark))),
    (r"&#?\w{1,10};", lambda entity: unescape(entity[0])),
]


def read_text(text: str, document: Document) -> None:
    check_length(len(text), document.limits)
    text = _HTML_TABLE.sub("\n", text)
    lines: list[str] = []
    is_table = False

    def end_paragraph() -> None:
        if lines:
            document.add_paragraph(_plain(unwrapped(lines)))
            lines.clear()

    for line in map(str.strip, text.replace("\r\n", "\n").replace("\r", "\n").split("\n")):
        if "--" in line and _TABLE_RULE.fullmatch(line) and not _UNDERLINE.fullmatch(line):
            del lines[-1:]  # the table's header
            is_table = True
        is_table = (is_table and bool(line)) or line.startswith("|")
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
    if "--" in text:
        text = _DASH.sub(r"\1–", text)
    for mark, meant in _MARKS:
        text = re.sub(mark, meant, text)
    return text

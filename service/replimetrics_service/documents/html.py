"""A web page, as a journal serves it or as Word, Quarto or R Markdown write it."""

import re

from .characters import SYMBOL_FONT, UNREADABLE
from .document import Document
from .markup import Element
from .tex import printed, with_formulas_printed
from .tree import Part, Role, Titled, Walk, roles

_ROLES = roles(
    raised="sup",
    lowered="sub",
    block="p div section article main header footer blockquote li dd dt pre td th figcaption hr",
    aside="figure aside",
    skipped="head script style template nav button select textarea svg del s strike",
)
_HEADINGS = {f"h{level}": Titled(level) for level in range(1, 7)}
_UNSEARCHED = re.compile(
    r"(?:^|\s)(?:references|ref-list|refs|(?:doc-)?bibliography|table-wrap|table"
    r"|katex-html|MathJax_Preview)(?:\s|$)"
)
_SYMBOL_FONT = re.compile(r"""font-family: ?["']?Symbol|^Symbol$""", re.I)
_LONGEST_SIGN = 2


def read_html(root: Element, document: Document) -> None:
    Walk(document, _part).read(root)


def _part(element: Element, name: str) -> Part:
    style, classes = element.get("style", ""), element.get("class", "")
    if name == "table":  # one with headings in it lays out the page
        is_layout = next(element.iter("h1", "h2", "h3"), None) is not None
        return Role.BLOCK if is_layout else Role.SKIPPED
    if name == "script" and element.get("type", "").startswith("math/tex"):
        return printed(element.text or "")
    if _UNSEARCHED.search(f"{classes} {element.get('id', '')} {element.get('role', '')}"):
        return Role.SKIPPED
    if name == "br":
        return " "
    if name == "img":
        alt = element.get("alt", "")
        return alt if 0 < len(alt) <= _LONGEST_SIGN else UNREADABLE
    if name in ("span", "font") and not len(element):
        if _SYMBOL_FONT.search(style or element.get("face", "")):
            return (element.text or "").translate(SYMBOL_FONT)
        if "math" in classes.lower():
            return with_formulas_printed(element.text or "")
    if name == "span" and re.search(r"vertical-align: ?super", style):
        return Role.RAISED
    return _HEADINGS.get(name) or _ROLES.get(name, Role.INLINE)

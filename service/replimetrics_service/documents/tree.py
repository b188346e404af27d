"""The walk through a tree of elements. Each format says only what part its elements play."""

from collections.abc import Callable
from enum import Enum, auto

from .characters import lowered, raised
from .document import Document
from .markup import Element, name_of


class Role(Enum):
    INLINE = auto()
    RAISED = auto()
    LOWERED = auto()
    BLOCK = auto()
    SECTION = auto()
    """A block whose headings end with it."""
    ASIDE = auto()
    """A caption or a note, which may stand in the middle of a sentence, and is read after it."""
    UNPLACED = auto()
    """The same, gathered at the end, so that its section is unknown."""
    SKIPPED = auto()


# MathML tells a superscript or a subscript by its position.
_SCRIPTS = {
    "msup": {1: Role.RAISED},
    "msub": {1: Role.LOWERED},
    "msubsup": {1: Role.LOWERED, 2: Role.RAISED},
}


class Titled(int):
    """A heading of this level; 0 if the format does not tell."""


Part = Role | Titled | str
"""A text stands in place of its element."""
Vocabulary = Callable[[Element, str], Part]
"""From an element and its name to its part."""


def roles(**names: str) -> dict[str, Role]:
    """Each element's role, from lists such as ``block="p div"``."""
    return {name: Role[role.upper()] for role, listed in names.items() for name in listed.split()}


class Walk:
    def __init__(self, document: Document, vocabulary: Vocabulary) -> None:
        self._document, self._vocabulary = document, vocabulary
        self._pieces: list[str] = []
        self._asides: list[Element] = []

    def read(self, element: Element) -> None:
        """Add the element's paragraphs and headings to the document."""
        self._end_paragraph()
        self._content(element)
        self._end_paragraph()

    def _content(self, element: Element) -> None:
        self._pieces.append(element.text or "")
        scripts = _SCRIPTS.get(name_of(element), {})
        for position, child in enumerate(element):
            self._visit(child, scripts.get(position) or self._part(child))
            self._pieces.append(child.tail or "")

    def _part(self, element: Element) -> Part:
        name = name_of(element)
        if name in ("annotation", "annotation-xml", "mphantom"):
            return Role.SKIPPED
        if name in ("math", "mfenced", "mfrac"):
            return self._mathml(element, name)
        return self._vocabulary(element, name)

    def _visit(self, element: Element, part: Part) -> None:
        match part:
            case str():
                self._pieces.append(part)
            case Titled():
                self._end_paragraph()
                self._document.add_heading(self._text(element), part or None)
            case Role.INLINE:
                self._content(element)
            case Role.RAISED:
                self._pieces.append(raised(self._text(element)))
            case Role.LOWERED:
                self._pieces.append(lowered(self._text(element)))
            case Role.BLOCK:
                self.read(element)
            case Role.SECTION | Role.UNPLACED:
                self._end_paragraph()
                outer = self._document.headings
                self._document.headings = outer if part is Role.SECTION else ()
                self.read(element)
                self._document.headings = outer
            case Role.ASIDE:
                self._asides.append(element)

    def _mathml(self, element: Element, name: str) -> str:
        """White space between MathML's elements means nothing."""
        if name == "math":
            for inner in element.iter():
                inner.text = inner.text.strip() if len(inner) and inner.text else inner.text
                inner.tail = inner.tail if inner is element else None
            return self._text(element)
        items = [self._text(child) for child in element]
        if name == "mfrac":
            return "/".join(items)
        return element.get("open", "(") + ", ".join(items) + element.get("close", ")")

    def _text(self, element: Element) -> str:
        outer, self._pieces = self._pieces, []
        self._content(element)
        text, self._pieces = "".join(self._pieces), outer
        return text

    def _end_paragraph(self) -> None:
        text, asides = "".join(self._pieces), self._asides
        self._pieces, self._asides = [], []
        if text:
            self._document.add_paragraph(text)
        for aside in asides:
            self._visit(aside, Role.SECTION)

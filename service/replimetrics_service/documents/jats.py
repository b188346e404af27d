"""JATS, the XML of PubMed Central and of most publishers."""

from itertools import islice

from .characters import UNREADABLE
from .document import Document
from .markup import Element, name_of
from .tex import printed
from .tree import Part, Role, Titled, Walk, roles

_ROLES = roles(
    raised="sup",
    lowered="sub",
    block="p list-item def-item disp-quote caption",
    section="sec body back app ack notes",
    unplaced="floats-group",
    aside="fig fn boxed-text supplementary-material",
    skipped="table-wrap table array ref-list front sub-article response "
    "label object-id alt-text strike",
)
_SECTIONS = ("{*}sec", "{*}abstract", "{*}app", "{*}ack", "{*}notes", "{*}boxed-text")


def read_jats(root: Element, document: Document) -> None:
    walk = Walk(document, _part)
    for abstract in root.iterfind(".//{*}front/*/{*}abstract"):
        document.add_heading("Abstract", 1)
        walk.read(abstract)
    document.headings = ()
    walk.read(root)


def _part(element: Element, name: str) -> Part:
    match name:
        case "title" if next(element.iterancestors("{*}caption"), None) is None:
            return Titled(sum(1 for _ in element.iterancestors(*_SECTIONS)))
        case "title":
            return Role.BLOCK
        case "tex-math":
            return Role.SKIPPED if _has_sibling(element, "math") else printed(element.text or "")
        case "inline-graphic":
            return Role.SKIPPED if _has_sibling(element, "math", "tex-math") else UNREADABLE
        case "break":
            return " "
    return _ROLES.get(name, Role.INLINE)


def _has_sibling(element: Element, *names: str) -> bool:
    """Whether a formula is also given in a better form, as one of a few alternatives."""
    parent = element.getparent()
    if parent is None or name_of(parent) not in ("alternatives", "inline-formula", "disp-formula"):
        return False
    return any(name_of(other) in names for other in islice(parent, 5))

"""TEI, the XML that GROBID makes of a PDF."""

from dataclasses import replace

from .document import Document, Paragraph
from .markup import Element
from .tree import Part, Role, Titled, Walk, roles

_ROLES = roles(
    block="p div item ab formula figDesc",
    section="back",
    aside="figure note",
    skipped="teiHeader table listBibl facsimile label fw del",
)


def read_tei(root: Element, document: Document) -> None:
    walk = Walk(document, _part)
    for abstract in root.iterfind("{*}teiHeader//{*}abstract"):
        document.add_heading("Abstract")
        walk.read(abstract)
    document.headings = ()
    walk.read(root)
    document.paragraphs = _rejoined(document.paragraphs)


def _part(element: Element, name: str) -> Part:
    parent = element.getparent()
    match name:
        case "head" if parent is not None and str(parent.tag).endswith("figure"):
            return Role.SKIPPED  # its description repeats it
        case "head":
            return Titled(0)
        case "figure" if element.get("type") == "table":
            return Role.SKIPPED
        case "figure" | "note" if parent is not None and str(parent.tag).endswith("body"):
            return Role.UNPLACED
        case "hi" if "sup" in element.get("rend", ""):
            return Role.RAISED
        case "hi" if "sub" in element.get("rend", ""):
            return Role.LOWERED
        case "ref" if element.get("type") == "foot":
            return Role.RAISED
        case "s":
            element.tail = element.tail or " "
        case "lb" | "pb" | "cb":
            return "" if element.get("break") == "no" else " "
    return _ROLES.get(name, Role.INLINE)


def _rejoined(paragraphs: list[Paragraph]) -> list[Paragraph]:
    """GROBID ends a paragraph at a page or a formula, also in the middle of a sentence."""
    runs: list[list[Paragraph]] = []
    for paragraph in paragraphs:
        last = runs[-1][-1] if runs else None
        if last and last.headings and last.headings == paragraph.headings and last.text[-1] != ".":
            runs[-1].append(paragraph)
        else:
            runs.append([paragraph])
    return [replace(run[0], text=" ".join(part.text for part in run)) for run in runs]

"""The parts that every report has."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any

from replimetrics._criteria.base import Criterion

from ..engine.request import Request
from .blocks import Block, Bullets, Cell, Heading, Paragraph, Table, tone_of
from .findings.cautions import meaning
from .findings.names import printable
from .findings.numbers import exact

CHOOSE_BEFOREHAND = (
    "A criterion has its stated error rate only if it was chosen before the replication's result "
    "was known: picking the kindest criterion afterwards voids that error rate."
)
ALPHA_SCALE = (
    "All p-values are one-sided and on the scale of α, so they can be compared: where a criterion "
    "judges a combined p-value at α², its square root is shown."
)
NORMAL_ESTIMATES = (
    "The studies are independent, and each estimate is normal with a known standard error: a "
    "correlation as Fisher's z, a ratio as its logarithm. So p-values and intervals can differ a "
    "little from those that the studies print."
)
AS_CORRELATIONS = (
    "An η², or a t, F or χ² without an effect type, is shown as the correlation r that it implies."
)


def marked(text: str, success: bool | None) -> Cell:
    """A verdict that is legible without colour."""
    mark = {True: "✓ ", False: "✗ ", None: ""}[success]
    return Cell(mark + text, tone_of(success))


def titled(criterion: type[Criterion], prespecified: str | None) -> str:
    return criterion.title + (" (pre-specified)" if criterion.name == prespecified else "")


def cited(criterion: type[Criterion], options: Mapping[str, Any]) -> str:
    """A criterion as a sentence names it in brackets, with its own options and its source."""
    authors, _, rest = criterion.citation.partition(" (")
    own = [f"{n.replace('_', ' ')} {exact(options[n])}" for n in criterion.options if n in options]
    return f"{', '.join([criterion.title, *own])}; {authors} {rest.partition(')')[0]}"


def warning_list(warnings: Collection[str]) -> Iterator[Block]:
    if warnings:
        yield Bullets([f"Warning: {meaning(warning)}" for warning in warnings], "warnings")


def input_section(request: Request, used: Mapping[str, Any]) -> Iterator[Block]:
    yield Heading("Inputs")
    rows = [
        (name, Cell(as_text(value), "words"), "sent" if name in request.values else "default")
        for name, value in sorted(used.items(), key=lambda item: item[0] not in request.values)
    ]
    yield Table(("Field", "Value", "Source"), rows)
    if unused := [name for name in (*request.values, *request.unreadable) if name not in used]:
        yield Paragraph(f"Sent, but not needed: {', '.join(unused)}.")


def as_text(value: object) -> str:
    """An input as it could be sent again."""
    if isinstance(value, list | tuple):
        return ", ".join(map(as_text, value))
    if isinstance(value, bool):
        return str(value).lower()
    return repr(value).removesuffix(".0") if isinstance(value, float) else printable(str(value))


def reference_section(criteria: Iterable[type[Criterion]], *others: str) -> Iterator[Block]:
    yield Heading("References")
    yield Bullets(sorted({*(criterion.citation for criterion in criteria), *others}))

"""Warnings in words."""

from collections.abc import Iterable

from ...engine.notices import NOTICES
from ...engine.results import SEPARATOR
from .names import printable


def codes(warnings: str | None) -> list[str]:
    return warnings.split(SEPARATOR) if warnings else []


def meaning(warning: str) -> str:
    """What a code means, followed by the particulars that some codes carry."""
    code, _, particulars = warning.partition(": ")
    return f"{NOTICES[code].replace('`', '')} {printable(particulars)}".rstrip()


def footnotes(warnings: Iterable[str]) -> list[str]:
    """A plot travels alone, so it carries its warnings."""
    return [f"Warning: {meaning(warning)}" for warning in warnings]

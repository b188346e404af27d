"""A study's readings side by side, where its sources disagree or a verdict depends on them."""

from collections.abc import Iterator

from replimetrics.effects import p_from_z

from ..calculators.shared.fragility import DEPENDS_ON_SOURCE
from ..findings.judgement import Judgement
from ..findings.readings import Reading, readings_of
from ..studies.cross_checks import SOURCES_DISAGREE
from ..wording.choices import CHOICES
from ..wording.numbers import fixed, p_value
from .blocks import Block, Cell, Heading, Paragraph, Row, TableBlock, tone_of

_STUDIES = {"o": "original", "r": "replication"}
_NOTICEABLE = 0.1
"""A difference between z-values that is worth showing though it changes no verdict."""


def readings_section(judgement: Judgement) -> Iterator[Block]:
    if {DEPENDS_ON_SOURCE.code, SOURCES_DISAGREE.code}.isdisjoint(judgement.warnings):
        return
    studies = {side: readings_of(judgement.results, side) for side in _STUDIES}
    studies = {side: readings for side, readings in studies.items() if _differ(readings)}
    if studies:
        yield Heading("Other readings")
        yield Paragraph(
            "The reported numbers give a study's precision in more than one way. Each column takes "
            "it from one of them, and leaves the other study and the variance ratio as they are."
        )
    for side, readings in studies.items():
        yield _table(judgement, _STUDIES[side], readings)


def _differ(readings: list[Reading]) -> bool:
    return any(
        other.met != readings[0].met or abs(other.z - readings[0].z) > _NOTICEABLE
        for other in readings[1:]
    )


def _table(judgement: Judgement, study: str, readings: list[Reading]) -> TableBlock:
    titles = [
        CHOICES["se_from"][reading.source] + ("" if at else " (used)")
        for at, reading in enumerate(readings)
    ]
    sign = judgement.results["tested_sign"]
    rows: list[Row] = [
        ("z", *(Cell(fixed(reading.z), "figures") for reading in readings)),
        (
            "One-sided p",
            *(
                Cell(p_value(p_from_z(sign * r.z).item(), judgement.alpha), "figures")
                for r in readings
            ),
        ),
    ]
    for name, verdict in judgement.verdicts.items():
        successes = [name in reading.met for reading in readings]
        if len(set(successes)) > 1 or (verdict is judgement.prespecified and verdict.p is not None):
            cells = (Cell("Success" if met else "No success", tone_of(met)) for met in successes)
            rows.append((verdict.criterion.title, *cells))
    return TableBlock((f"The {study}, by", *titles), rows)

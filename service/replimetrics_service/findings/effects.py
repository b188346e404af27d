"""The measure in which studies are shown."""

from ..studies.study import Study
from ..wording.effects import EFFECTS, Effect, Interval, confidence

__all__ = ["EFFECTS", "Effect", "Interval", "confidence", "shown_as"]


def shown_as(*studies: Study) -> str | None:
    """The key in ``EFFECTS`` for studies on one scale, or None if they have only z-values."""
    measures = [study.measure for study in studies if study.measure]
    if not measures:
        return None
    if {measure.name for measure in measures} == {"d", "g"}:
        return "smd"
    # An η² has no sign, so it cannot show an interval that spans zero. Its root can.
    return measures[0].name if measures[0].signed else "r"

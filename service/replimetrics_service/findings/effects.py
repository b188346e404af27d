"""The measure in which studies are shown."""

from ..calculators.shared.stated_claim import shown_as
from ..wording.effects import EFFECTS, Effect, Interval, confidence

__all__ = ["EFFECTS", "Effect", "Interval", "confidence", "shown_as"]

"""The paragraph for a protocol."""

from ..calculators.shared.protocol import (
    PremiseOutput,
    goal,
    original_result,
    premise_columns,
    protocol,
    size_assumptions,
)
from ..wording.phrases import level

__all__ = [
    "PremiseOutput",
    "goal",
    "level",
    "original_result",
    "premise_columns",
    "protocol",
    "size_assumptions",
]

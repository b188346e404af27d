"""The design of a replication for a success criterion: thresholds, power, size, error rates."""

from ._boundary import SuccessLevel, Threshold
from ._prior import PRIOR_OPTIONS, PriorName
from ._questions import (
    Type1Error,
    power,
    project_power,
    sample_size,
    search_sample_size,
    success_level,
    threshold,
    type1_error,
)
from ._sample_size import C_LARGEST, C_LEAST, Sizing, replication_size

__all__ = [
    "C_LARGEST",
    "C_LEAST",
    "PRIOR_OPTIONS",
    "PriorName",
    "Sizing",
    "SuccessLevel",
    "Threshold",
    "Type1Error",
    "power",
    "project_power",
    "replication_size",
    "sample_size",
    "search_sample_size",
    "success_level",
    "threshold",
    "type1_error",
]

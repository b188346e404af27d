"""Whether two studies' results correspond, and how to plan for that."""

from ._measures import OUTCOMES, Correspondence, compare_estimates
from ._probability import CorrespondenceProbability, correspondence_probability
from ._sample_size import MEASURE_OPTIONS, CorrespondenceSize, correspondence_sample_size

__all__ = [
    "MEASURE_OPTIONS",
    "OUTCOMES",
    "Correspondence",
    "CorrespondenceProbability",
    "CorrespondenceSize",
    "compare_estimates",
    "correspondence_probability",
    "correspondence_sample_size",
]

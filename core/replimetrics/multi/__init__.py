"""One original and several replications. The studies lie along the last axis of an array."""

from ._assess import POOLED_CRITERIA, PooledEffect, ReplicationsAssessment, assess_replications
from ._combination import COMBINATION_TITLES, combined_p_value
from ._design import (
    MAX_SITES,
    MultisitePower,
    MultisiteSize,
    multisite_power,
    multisite_sample_size,
)
from ._replications import PooledReplications, p_orig, pool_replications
from ._sequential import DECISIONS, MAX_ALPHA, SequentialDecision, sequential_decision
from ._true_effects import TrueEffects

__all__ = [
    "COMBINATION_TITLES",
    "DECISIONS",
    "MAX_ALPHA",
    "MAX_SITES",
    "POOLED_CRITERIA",
    "MultisitePower",
    "MultisiteSize",
    "PooledEffect",
    "PooledReplications",
    "ReplicationsAssessment",
    "SequentialDecision",
    "TrueEffects",
    "assess_replications",
    "combined_p_value",
    "multisite_power",
    "multisite_sample_size",
    "p_orig",
    "pool_replications",
    "sequential_decision",
]

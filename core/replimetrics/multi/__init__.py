"""One original and several replications. The studies lie along the last axis of an array."""

from ._assess import POOLED_CRITERIA, PooledEffect, ReplicationsAssessment, assess_replications
from ._combination import COMBINATION_TITLES, combined_p_value
from ._replications import PooledReplications, p_orig, pool_replications
from ._sequential import DECISIONS, MAX_ALPHA, SequentialDecision, sequential_decision

__all__ = [
    "COMBINATION_TITLES",
    "DECISIONS",
    "MAX_ALPHA",
    "POOLED_CRITERIA",
    "PooledEffect",
    "PooledReplications",
    "ReplicationsAssessment",
    "SequentialDecision",
    "assess_replications",
    "combined_p_value",
    "p_orig",
    "pool_replications",
    "sequential_decision",
]

"""One original and several replications. The studies lie along the last axis of an array."""

from .combination import combined_p_value
from .replications import PooledReplications, p_orig, pool_replications
from .sequential import SequentialDecision, sequential_decision

__all__ = [
    "PooledReplications",
    "SequentialDecision",
    "combined_p_value",
    "p_orig",
    "pool_replications",
    "sequential_decision",
]

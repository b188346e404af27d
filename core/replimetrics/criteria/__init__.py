"""The success criteria: p-values and verdicts of an original and its replication."""

from ._base import Criterion, Option, is_significant, tested_sign
from ._choice import CRITERIA, DEFAULT_ALPHA, DEFAULT_METHOD, METHODS, SIDES, choose
from ._judging import Verdict, controlled_level, log_p_value, p_value, success, verdict
from ._relevance import is_relevant

__all__ = [
    "CRITERIA",
    "DEFAULT_ALPHA",
    "DEFAULT_METHOD",
    "METHODS",
    "SIDES",
    "Criterion",
    "Option",
    "Verdict",
    "choose",
    "controlled_level",
    "is_relevant",
    "is_significant",
    "log_p_value",
    "p_value",
    "success",
    "tested_sign",
    "verdict",
]

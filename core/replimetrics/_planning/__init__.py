"""Sample sizes for the four goals of a replication (Anderson and Kelley 2022).

Unlike in the success criteria, ``alpha`` is two-sided here by default, as in power analysis.
"""

from .bayesian import BayesianPlan, plan_bayesian
from .bias_corrected import BiasCorrectedPlan, plan_bias_corrected
from .equivalence import EquivalencePlan, plan_equivalence
from .meta_analysis import MetaAnalysisPlan, plan_meta_analysis
from .precision import PrecisionPlan, plan_precision
from .safeguard import SafeguardPlan, plan_safeguard
from .sequential import SequentialPrecisionPlan, plan_sequential_precision
from .t_test import TTestPlan, plan_t_test

__all__ = [
    "BayesianPlan",
    "BiasCorrectedPlan",
    "EquivalencePlan",
    "MetaAnalysisPlan",
    "PrecisionPlan",
    "SafeguardPlan",
    "SequentialPrecisionPlan",
    "TTestPlan",
    "plan_bayesian",
    "plan_bias_corrected",
    "plan_equivalence",
    "plan_meta_analysis",
    "plan_precision",
    "plan_safeguard",
    "plan_sequential_precision",
    "plan_t_test",
]

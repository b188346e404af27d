"""Sample sizes for the four goals of a replication (Anderson and Kelley 2022).

Unlike in the success criteria, ``alpha`` is two-sided here by default, as in power analysis.
"""

from ._bayesian import BayesianPlan, GoalName, PriorName, plan_bayesian
from ._bias_corrected import BiasCorrectedPlan, plan_bias_corrected
from ._equivalence import EquivalencePlan, PowerMethod, plan_equivalence
from ._estimators import VarianceMethod
from ._layouts import T_LAYOUTS, LayoutName, Term, least_total
from ._meta_analysis import MAX_STUDIES, MetaAnalysisPlan, Pooling, plan_meta_analysis
from ._options import GROUPS, RESOLUTION, Alternative, Design
from ._plan import MAX_N, MIN_N, Plan
from ._precision import Parameter, PrecisionPlan, is_contrast, plan_precision
from ._safeguard import SafeguardPlan, plan_safeguard
from ._sequential import (
    LEAST_N,
    SequentialParameter,
    SequentialPrecisionPlan,
    plan_sequential_precision,
)
from ._t_test import TTestPlan, plan_t_test
from ._variants import GOAL_PRIORS, GOALS_WITH_DESIGN_PRIOR, keywords_of

__all__ = [
    "GOALS_WITH_DESIGN_PRIOR",
    "GOAL_PRIORS",
    "GROUPS",
    "LEAST_N",
    "MAX_N",
    "MAX_STUDIES",
    "MIN_N",
    "RESOLUTION",
    "T_LAYOUTS",
    "Alternative",
    "BayesianPlan",
    "BiasCorrectedPlan",
    "Design",
    "EquivalencePlan",
    "GoalName",
    "LayoutName",
    "MetaAnalysisPlan",
    "Parameter",
    "Plan",
    "Pooling",
    "PowerMethod",
    "PrecisionPlan",
    "PriorName",
    "SafeguardPlan",
    "SequentialParameter",
    "SequentialPrecisionPlan",
    "TTestPlan",
    "Term",
    "VarianceMethod",
    "is_contrast",
    "keywords_of",
    "least_total",
    "plan_bayesian",
    "plan_bias_corrected",
    "plan_equivalence",
    "plan_meta_analysis",
    "plan_precision",
    "plan_safeguard",
    "plan_sequential_precision",
    "plan_t_test",
]

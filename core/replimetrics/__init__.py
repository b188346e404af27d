"""Did this study replicate, and how large must a replication be?

Arrays in, arrays out: every function broadcasts, and gives NaN where there is no answer.
The names here are the library; everything in its modules is private.
"""

from ._api import (
    Type1Error,
    controlled_level,
    log_p_value,
    p_value,
    power,
    project_power,
    sample_size,
    success,
    success_level,
    threshold,
    type1_error,
)
from ._correspondence.probability import CorrespondenceProbability, correspondence_probability
from ._correspondence.sample_size import CorrespondenceSize, correspondence_sample_size
from ._criteria import METHODS
from ._design.boundary import SuccessLevel, Threshold
from ._planning import (
    BayesianPlan,
    BiasCorrectedPlan,
    EquivalencePlan,
    MetaAnalysisPlan,
    PrecisionPlan,
    SafeguardPlan,
    SequentialPrecisionPlan,
    TTestPlan,
    plan_bayesian,
    plan_bias_corrected,
    plan_equivalence,
    plan_meta_analysis,
    plan_precision,
    plan_safeguard,
    plan_sequential_precision,
    plan_t_test,
)

__version__ = "0.1.0"

__all__ = [
    "METHODS",
    "BayesianPlan",
    "BiasCorrectedPlan",
    "CorrespondenceProbability",
    "CorrespondenceSize",
    "EquivalencePlan",
    "MetaAnalysisPlan",
    "PrecisionPlan",
    "SafeguardPlan",
    "SequentialPrecisionPlan",
    "SuccessLevel",
    "TTestPlan",
    "Threshold",
    "Type1Error",
    "controlled_level",
    "correspondence_probability",
    "correspondence_sample_size",
    "log_p_value",
    "p_value",
    "plan_bayesian",
    "plan_bias_corrected",
    "plan_equivalence",
    "plan_meta_analysis",
    "plan_precision",
    "plan_safeguard",
    "plan_sequential_precision",
    "plan_t_test",
    "power",
    "project_power",
    "sample_size",
    "success",
    "success_level",
    "threshold",
    "type1_error",
]

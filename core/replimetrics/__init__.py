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
from ._evidence.bayes import BayesFactors, bayes_factors
from ._evidence.credible import Credibility, credibility
from ._evidence.interim import InterimPower, interim_power
from ._evidence.intervals import Interval, interval
from ._evidence.null import NullReplication, null_replication
from ._evidence.prediction import PredictionInterval, prediction_interval
from ._evidence.telescopes import SmallTelescopes, small_telescopes
from ._multi.combination import combined_p_value
from ._multi.replications import PooledReplications, p_orig, pool_replications
from ._multi.sequential import SequentialDecision, sequential_decision
from ._planning.bayesian import BayesianPlan, plan_bayesian
from ._planning.bias_corrected import BiasCorrectedPlan, plan_bias_corrected
from ._planning.equivalence import EquivalencePlan, plan_equivalence
from ._planning.meta_analysis import MetaAnalysisPlan, plan_meta_analysis
from ._planning.precision import PrecisionPlan, plan_precision
from ._planning.safeguard import SafeguardPlan, plan_safeguard
from ._planning.sequential import SequentialPrecisionPlan, plan_sequential_precision
from ._planning.t_test import TTestPlan, plan_t_test

__version__ = "0.1.0"

__all__ = [
    "METHODS",
    "BayesFactors",
    "BayesianPlan",
    "BiasCorrectedPlan",
    "CorrespondenceProbability",
    "CorrespondenceSize",
    "Credibility",
    "EquivalencePlan",
    "InterimPower",
    "Interval",
    "MetaAnalysisPlan",
    "NullReplication",
    "PooledReplications",
    "PrecisionPlan",
    "PredictionInterval",
    "SafeguardPlan",
    "SequentialDecision",
    "SequentialPrecisionPlan",
    "SmallTelescopes",
    "SuccessLevel",
    "TTestPlan",
    "Threshold",
    "Type1Error",
    "bayes_factors",
    "combined_p_value",
    "controlled_level",
    "correspondence_probability",
    "correspondence_sample_size",
    "credibility",
    "interim_power",
    "interval",
    "log_p_value",
    "null_replication",
    "p_orig",
    "p_value",
    "plan_bayesian",
    "plan_bias_corrected",
    "plan_equivalence",
    "plan_meta_analysis",
    "plan_precision",
    "plan_safeguard",
    "plan_sequential_precision",
    "plan_t_test",
    "pool_replications",
    "power",
    "prediction_interval",
    "project_power",
    "sample_size",
    "sequential_decision",
    "small_telescopes",
    "success",
    "success_level",
    "threshold",
    "type1_error",
]

"""The library's names are a promise: none may go, and a new one is added here on purpose."""

import replimetrics

RELEASED = """
METHODS BayesFactors BayesianPlan BiasCorrectedPlan CorrespondenceProbability CorrespondenceSize
Credibility EquivalencePlan InterimPower Interval MetaAnalysisPlan NullReplication
PooledReplications PrecisionPlan PredictionInterval SafeguardPlan SequentialDecision
SequentialPrecisionPlan SmallTelescopes SuccessLevel TTestPlan Threshold Type1Error
bayes_factors combined_p_value controlled_level correspondence_probability
correspondence_sample_size credibility interim_power interval log_p_value null_replication
p_orig p_value plan_bayesian plan_bias_corrected plan_equivalence plan_meta_analysis
plan_precision plan_safeguard plan_sequential_precision plan_t_test pool_replications power
prediction_interval project_power sample_size sequential_decision small_telescopes success
success_level threshold type1_error
"""


def test_the_public_names_are_those_released():
    public = {name for name in vars(replimetrics) if not name.startswith("_")}
    assert public == set(replimetrics.__all__) == set(RELEASED.split())

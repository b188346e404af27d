"""Programs unpack the library's results and build their own, so released fields stay in place."""

from dataclasses import asdict

import pytest

import replimetrics

RELEASED = {
    "BayesFactors": "log_bf_replication log_bf_sceptical sceptical_g log_bf_min_o",
    "BayesianPlan": """
        n_per_group n_total achieved_power posterior_sd prob_misleading max_power power_limit
    """,
    "BiasCorrectedPlan": """
        n_per_group n_total p_o max_assurance ncp ncp_t effect_corrected achieved_power
    """,
    "CorrespondenceProbability": """
        significance_pattern magnitude no_difference equivalence_test equivalence difference
        trivial_difference indeterminacy
    """,
    "CorrespondenceSize": "se mdes n_per_group n_total",
    "Credibility": """
        p_o intrinsic_held_p intrinsic_held_threshold intrinsic_matthews_p
        intrinsic_matthews_threshold p_replicate sceptical_g sceptical_variance sceptical_limit
        box_z box_p bound_necessary bound_sufficient
    """,
    "InterimPower": "z_remaining_min power_conditional power_informed_predictive power_predictive",
    "Interval": "estimate lower upper",
    "MetaAnalysisPlan": """
        n_per_group n_total new_studies already_met min_new_studies pooled_estimate pooled_se tau
        variances achieved_width achieved_power
    """,
    "NullReplication": """
        tost_p_o lower_o upper_o bf_o p_two_sided_o tost_p_r lower_r upper_r bf_r p_two_sided_r
        tost_p bf_min
    """,
    "PooledReplications": "fixed_estimate fixed_se random_estimate random_se tau q q_p i2 i2_q",
    "PrecisionPlan": "n_per_group n_total expected_width achieved_assurance min_width",
    "PredictionInterval": "mean sd lower upper shrinkage p",
    "SequentialDecision": """
        budget_2 budget_3 decision p_sum n_replications_used next_level next_futility
    """,
    "SequentialPrecisionPlan": """
        stop pilot_n n n_required n_more estimate xi2 se ci_lower ci_upper variance_warning
    """,
    "SmallTelescopes": "detectable_effect p p_r rejection_power c_required",
    "SuccessLevel": "p_o_max p_r_max gamma z_gamma alpha_equivalent",
    "Threshold": "z_r_min p_r_max relative_effect_min relative_effect_limit",
    "Type1Error": "overall partial_bound conditional",
}


@pytest.mark.parametrize("name", RELEASED)
def test_a_result_is_built_from_its_released_fields_and_has_them_first(name):
    fields = RELEASED[name].split()
    result = getattr(replimetrics, name)(**dict.fromkeys(fields, 1.0))
    if isinstance(result, tuple):
        assert list(result._fields) == fields
    else:
        assert list(asdict(result))[: len(fields)] == fields

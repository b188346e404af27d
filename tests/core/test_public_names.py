"""The library's names are a promise: none may go, and a new one is added here on purpose."""

import ast
import inspect

import pytest

from scripts.library import public_modules, sections
from tests.support import ROOT

MODULES = {module.__name__: module for module in public_modules()}
PROMISED = {
    "replimetrics": """
        METHODS Assessment BayesFactors BayesianPlan BiasCorrectedPlan CorrespondenceProbability
        CorrespondenceSize Credibility EquivalencePlan InterimPower Interval MetaAnalysisPlan
        NullReplication PooledReplications PrecisionPlan PredictionInterval SafeguardPlan
        SequentialDecision SequentialPrecisionPlan SmallTelescopes SuccessLevel TTestPlan
        Threshold Type1Error assess assess_z bayes_factors combined_p_value controlled_level
        correspondence_probability correspondence_sample_size credibility effects interim_power
        interval log_p_value null_replication p_orig p_value plan_bayesian plan_bias_corrected
        plan_equivalence plan_meta_analysis plan_precision plan_safeguard
        plan_sequential_precision plan_t_test pool_replications power prediction_interval
        project_power sample_size sequential_decision small_telescopes success success_level
        threshold type1_error
        Forecast forecast
        Sensitivity sensitivity
    """,
    "replimetrics.correspondence": """
        MEASURE_OPTIONS OUTCOMES Correspondence CorrespondenceProbability CorrespondenceSize
        compare_estimates correspondence_probability correspondence_sample_size
    """,
    "replimetrics.criteria": """
        CRITERIA DEFAULT_ALPHA DEFAULT_METHOD METHODS SIDES Criterion Option Verdict choose
        controlled_level is_relevant is_significant log_p_value p_value success tested_sign verdict
    """,
    "replimetrics.design": """
        OUTCOME_OPTIONS UNGROUPED_SCALES Recruitment ReplicationSize SizeUnit
        C_LARGEST C_LEAST PRIOR_OPTIONS PriorName Sizing SuccessLevel Threshold Type1Error power
        project_power recruitment sample_size search_sample_size success_level threshold
        type1_error
        RECORD_Z_LEAST Forecast ForecastInterval RecordName RecordParameters conclusive_size
        forecast forecast_interval
        SCENARIOS RecordFit Scenario ScenarioSizes fit_track_record scenario_sizes
    """,
    "replimetrics.effects": """
        effect_from_counts log_odds_ratio_from_smd se_spearman smd_from_fisher_z smd_from_means
        risks_under_null score_test t_from_z z_from_chi2 z_from_empty_cell z_from_f z_from_t
        FISHER_Z_LOST MEASURES SCALES Measure fisher_z_from_chi fisher_z_from_smd fisher_z_from_t
        from_scale hedges_correction p_from_z se_fisher_z se_from_interval se_smd
        smd_from_log_odds_ratio smd_from_t to_scale z_from_p log_ratio_of_means
    """,
    "replimetrics.evidence": """
        DEFAULT_PRIOR_SCALES DefaultBayesFactors default_bayes_factors
        INTERVAL_METHODS BayesFactors Credibility InterimPower Interval NullReplication
        PredictionInterval SmallTelescopes bayes_factors credibility interim_power interval
        null_replication prediction_interval small_telescopes
        Sensitivity sensitivity
    """,
    "replimetrics.multi": """
        COMBINATION_TITLES DECISIONS MAX_ALPHA POOLED_CRITERIA PooledEffect PooledReplications
        ReplicationsAssessment SequentialDecision assess_replications combined_p_value p_orig
        pool_replications sequential_decision
        MAX_SITES MultisitePower MultisiteSize TrueEffects multisite_power multisite_sample_size
    """,
    "replimetrics.planning": """
        GOALS_WITH_DESIGN_PRIOR GOAL_PRIORS GROUPS LEAST_N MAX_N MAX_STUDIES MIN_N RESOLUTION
        T_LAYOUTS Alternative BayesianPlan BiasCorrectedPlan Design EquivalencePlan GoalName
        LayoutName MetaAnalysisPlan Parameter Plan Pooling PowerMethod PrecisionPlan PriorName
        SafeguardPlan SequentialParameter SequentialPrecisionPlan TTestPlan Term VarianceMethod
        is_contrast keywords_of least_total plan_bayesian plan_bias_corrected plan_equivalence
        plan_meta_analysis plan_precision plan_safeguard plan_sequential_precision plan_t_test
    """,
    "replimetrics.projects": """
        Gap Project Rate Shrinkage Weighting
    """,
    "replimetrics.typing": """
        BoolArray FloatArray
    """,
}
FUNCTIONS = {
    name: member
    for module in MODULES.values()
    for name in module.__all__
    if inspect.isfunction(member := getattr(module, name))
}


def test_the_public_modules_are_those_promised():
    assert MODULES.keys() == PROMISED.keys()


@pytest.mark.parametrize("name", PROMISED)
def test_the_public_names_are_those_promised(name):
    assert set(MODULES[name].__all__) == set(PROMISED[name].split())


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_public_function_has_its_parameters_its_references_and_an_example(name):
    documented = sections(FUNCTIONS[name])
    assert documented.keys() >= {"Parameters", "References", "Examples"}
    for parameter in inspect.signature(FUNCTIONS[name]).parameters.values():
        assert parameter.kind is parameter.VAR_KEYWORD or parameter.name in documented["Parameters"]


def test_the_service_imports_only_public_names():
    imported = {
        (node.module, alias.name)
        for path in (ROOT / "service").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.ImportFrom) and (node.module or "").split(".")[0] == "replimetrics"
        for alias in node.names
    }
    public = {(name, own) for name, module in MODULES.items() for own in module.__all__}
    public |= {tuple(name.split(".")) for name in MODULES} | {("replimetrics", "__version__")}
    assert imported
    assert not imported - public

"""The design of a replication for a success criterion: thresholds, power, size, error rates."""

from ._boundary import SuccessLevel, Threshold
from ._forecast import Forecast, ForecastInterval, conclusive_size, forecast, forecast_interval
from ._prior import PRIOR_OPTIONS, PriorName
from ._questions import (
    Type1Error,
    power,
    project_power,
    sample_size,
    search_sample_size,
    success_level,
    threshold,
    type1_error,
)
from ._record_fit import RecordFit, fit_track_record
from ._records import RECORD_Z_LEAST, RecordName, RecordParameters
from ._recruitment import Recruitment, ReplicationSize, SizeUnit, recruitment
from ._sample_size import C_LARGEST, C_LEAST, Sizing
from ._scenarios import SCENARIOS, Scenario, ScenarioSizes, scenario_sizes
from ._unit_variance import OUTCOME_OPTIONS, UNGROUPED_SCALES

__all__ = [
    "C_LARGEST",
    "C_LEAST",
    "OUTCOME_OPTIONS",
    "PRIOR_OPTIONS",
    "RECORD_Z_LEAST",
    "SCENARIOS",
    "UNGROUPED_SCALES",
    "Forecast",
    "ForecastInterval",
    "PriorName",
    "RecordFit",
    "RecordName",
    "RecordParameters",
    "Recruitment",
    "ReplicationSize",
    "Scenario",
    "ScenarioSizes",
    "SizeUnit",
    "Sizing",
    "SuccessLevel",
    "Threshold",
    "Type1Error",
    "conclusive_size",
    "fit_track_record",
    "forecast",
    "forecast_interval",
    "power",
    "project_power",
    "recruitment",
    "sample_size",
    "scenario_sizes",
    "search_sample_size",
    "success_level",
    "threshold",
    "type1_error",
]

"""Measures of evidence beside the success criteria: intervals, Bayes factors, and others."""

from ._bayes import BayesFactors, bayes_factors
from ._credible import Credibility, credibility
from ._default_bayes import DEFAULT_PRIOR_SCALES, DefaultBayesFactors, default_bayes_factors
from ._interim import InterimPower, interim_power
from ._intervals import INTERVAL_METHODS, Interval, interval
from ._null import NullReplication, null_replication
from ._prediction import PredictionInterval, prediction_interval
from ._sensitivity import Sensitivity, sensitivity
from ._telescopes import SmallTelescopes, small_telescopes

__all__ = [
    "DEFAULT_PRIOR_SCALES",
    "INTERVAL_METHODS",
    "BayesFactors",
    "Credibility",
    "DefaultBayesFactors",
    "InterimPower",
    "Interval",
    "NullReplication",
    "PredictionInterval",
    "Sensitivity",
    "SmallTelescopes",
    "bayes_factors",
    "credibility",
    "default_bayes_factors",
    "interim_power",
    "interval",
    "null_replication",
    "prediction_interval",
    "sensitivity",
    "small_telescopes",
]

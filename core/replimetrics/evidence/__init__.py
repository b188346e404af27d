"""Measures of evidence beside the success criteria: intervals, Bayes factors, and others."""

from ._bayes import BayesFactors, bayes_factors
from ._credible import Credibility, credibility
from ._interim import InterimPower, interim_power
from ._intervals import INTERVAL_METHODS, Interval, interval
from ._null import NullReplication, null_replication
from ._prediction import PredictionInterval, prediction_interval
from ._telescopes import SmallTelescopes, small_telescopes

__all__ = [
    "INTERVAL_METHODS",
    "BayesFactors",
    "Credibility",
    "InterimPower",
    "Interval",
    "NullReplication",
    "PredictionInterval",
    "SmallTelescopes",
    "bayes_factors",
    "credibility",
    "interim_power",
    "interval",
    "null_replication",
    "prediction_interval",
    "small_telescopes",
]

"""Measures of evidence beside the success criteria: intervals, Bayes factors, and others."""

from .bayes import BayesFactors, bayes_factors
from .credible import Credibility, credibility
from .interim import InterimPower, interim_power
from .intervals import Interval, interval
from .null import NullReplication, null_replication
from .prediction import PredictionInterval, prediction_interval
from .telescopes import SmallTelescopes, small_telescopes

__all__ = [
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

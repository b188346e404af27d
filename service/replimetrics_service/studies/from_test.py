"""A study that reports only a test: a typed statistic, a z-value or a p-value."""

import numpy as np

from replimetrics import effects
from replimetrics.effects import MEASURES, Measure
from replimetrics.typing import FloatArray

from ..engine.notices import Notice
from .from_estimate import from_estimate
from .statistic import UNCLEAR
from .study import Reported, Study

N_FROM_DF = Notice(
    "n_from_df",
    "The sample size differs from the test's df + 2, and the df was used for the precision.",
)
PAIRS_NOT_DF = Notice(
    "pairs_differ_from_df", "The number of pairs differs from the test's df + 1, and was used."
)
_UNSIGNED = ("f", "chi2")


def from_statistic(study: Reported, measure: Measure | None) -> Study:
    typed = study.given.value(f"statistic{study.suffix}")
    form = typed["form"][0]
    if form == "interval":
        return from_estimate(study, measure, typed)
    if measure is None or measure.scale == "fisher_z":
        result = _as_correlation(study, measure or MEASURES["r"], typed)
    elif measure.scale not in ("smd", "smd_paired"):
        study.refuse(
            "estimate", f"is required: a test statistic alone gives no {measure.name} effect"
        )
    elif form not in ("t", "f"):
        study.refuse("statistic", f"must be a t or an F to give the effect type {measure.name}")
    elif measure.scale == "smd":
        result = _as_smd(study, measure, typed)
    else:
        result = _as_smd_paired(study, measure, typed)
    result.signed = form not in _UNSIGNED
    return result


def from_z_or_p(study: Reported, measure: Measure | None) -> Study:
    from_p = not study.has("z")
    lacking = "estimate or test statistic"
    z, sides = study.z_from_p(lacking=lacking) if from_p else (study.number("z"), 1)
    source = ("p" if from_p else "z") + study.suffix
    if measure is MEASURES["r"] and study.has_size:
        se = effects.se_fisher_z(study.size(least=4))
        return Study.of(source, measure, z * se, se, signed=sides == 1, from_p=from_p)
    return Study.of_z(source, z, signed=sides == 1, from_p=from_p)


def _as_correlation(study: Reported, measure: Measure, typed: np.ndarray) -> Study:
    form, value, source = typed["form"][0], typed["value"], f"statistic{study.suffix}"
    if not np.isnan(typed["df"][0]):
        n = typed["df"] + 2
        study.given.warn(N_FROM_DF, _contradicts(study, typed, n))
    elif not np.isnan(typed["n"][0]):
        n = _typed_size(study, typed, least=4)
    elif study.has_size:
        n = study.size(least=4)
    elif form == "r":
        study.refuse("n", "is required with a correlation that has no df")
    else:
        return Study.of_z(source, value)

    se = effects.se_fisher_z(n)
    if form == "chi2":
        study.require(value**2 < n, "statistic", "must be below N to give a correlation")
        y = effects.fisher_z_from_chi(value, n)
    elif form in ("t", "f"):
        y = effects.fisher_z_from_t(value, typed["df"])
    else:
        y = value * se if form == "z" else np.arctanh(value)
    return Study.of(source, measure, y, se, implied_n=n)


def _as_smd(study: Reported, measure: Measure, typed: np.ndarray) -> Study:
    n = typed["df"] + 2
    if study.has_size:
        message = "must be the total of both groups, which the test's df puts at df + 2 or more"
        study.require(study.size(least=4) >= n, "n", message)
        n = study.size()
    elif not np.isnan(typed["n"][0]):
        study.require(_typed_size(study, typed, least=4) >= n, "statistic", "has an N below df + 2")
        n = typed["n"]
    study.require(n >= 4, "statistic", "must have at least 2 degrees of freedom to give a d")
    n1, n2 = study.groups_or_halves(n)
    y = effects.smd_from_t(typed["value"], n1, n2)
    if measure.name == "g":
        y = y * effects.hedges_correction(n - 2)
    return Study.of(f"statistic{study.suffix}", measure, y, effects.se_smd(y, n1, n2), implied_n=n)


def _as_smd_paired(study: Reported, measure: Measure, typed: np.ndarray) -> Study:
    n = typed["df"] + 1
    if study.has_size:
        n = study.pairs()
    elif not np.isnan(typed["n"][0]):
        n = _typed_size(study, typed, least=2)
    study.given.warn(PAIRS_NOT_DF, n != typed["df"] + 1)
    y = effects.smd_from_t(typed["value"], n)
    return Study.of(f"statistic{study.suffix}", measure, y, effects.se_smd(y, n), implied_n=n)


def _typed_size(study: Reported, typed: np.ndarray, least: int) -> FloatArray:
    n: FloatArray = typed["n"]
    study.require(n != UNCLEAR, "statistic", "has no single total N: write it as in N = 100")
    study.require(n >= least, "statistic", f"must have an N of at least {least}")
    return n


def _contradicts(study: Reported, typed: np.ndarray, n: FloatArray) -> np.ndarray:
    """Whether any size that was sent, and can be read, differs from ``n``."""
    total, n1, n2 = (study.given.peek(name + study.suffix) for name in ("n", "n1", "n2"))
    if total is None and n1 is not None and n2 is not None:
        total = n1 + n2
    differs = (typed["n"] > 0) & (typed["n"] != n)
    return np.asarray(differs if total is None else differs | (total != n))

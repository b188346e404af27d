"""One term of a result of statsmodels as a study. numpy is loaded only once there is such a fit."""

import math
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from ._errors import invalid


class Study(dict[str, object]):
    """A study's fields, without ``_o`` or ``_r``; and the ``link`` of its model, if it is known."""

    def __init__(self, fields: Mapping[str, object], link: str | None = None) -> None:
        super().__init__({name: value for name, value in fields.items() if value is not None})
        self.link = link


class _Outcome(NamedTuple):
    family: str
    link: str | None


_COUNTS = ("Poisson", "NegativeBinomial", "NegativeBinomialP", "GeneralizedPoisson")
_OUTCOMES = {
    **dict.fromkeys(("OLS", "WLS", "GLS", "MixedLM", "RLM"), _Outcome("Gaussian", "identity")),
    **dict.fromkeys(_COUNTS, _Outcome("Poisson", "log")),
    "Logit": _Outcome("Binomial", "logit"),
    "Probit": _Outcome("Binomial", "probit"),
    "ConditionalLogit": _Outcome("Matched", "logit"),
    "PHReg": _Outcome("Hazard", "log"),
}
_MEASURES: dict[tuple[str, str | None], str] = {
    ("Binomial", "logit"): "log_odds_ratio",
    ("Matched", "logit"): "log_odds_ratio",
    ("Binomial", "log"): "log_risk_ratio",
    ("Hazard", "log"): "log_hazard_ratio",
    ("Poisson", "log"): "log_rate_ratio",
}
_CONTRAST = re.compile(r"\[[SHD]\.|\)\[?(\.(Linear|Quadratic|Cubic|[LQC])|\^\d+)\]?(:|$)")


def is_model(value: object) -> bool:
    return hasattr(value, "params") and hasattr(value, "model")


def model_study(fit: Any, term: str | int | None, vcov: Any) -> Study:
    import numpy as np

    outcome = _outcome(fit.model)
    try:
        estimates, ses, ps = (np.asarray(x, float) for x in (fit.params, fit.bse, fit.pvalues))
    except (AttributeError, NotImplementedError, ValueError):
        raise invalid("fit", "has no standard errors, so it tests nothing") from None
    if estimates.ndim != 1 or getattr(fit.model, "exog", None) is None:
        raise invalid("fit", "is no single regression: give the estimate and its standard error")
    at = _position(list(fit.model.exog_names), term)
    _require_estimable(fit, outcome, estimates, ses)
    estimate, se = float(estimates[at]), float(ses[at])
    if not (0 < se < math.inf and _is_identified(fit.model.exog, at)):
        raise invalid("term", "could not be estimated in this model")
    df = None
    if getattr(fit, "use_t", False):  # clusters have their own, fewer than the residuals'
        df = float(getattr(fit, "df_resid_inference", None) or fit.df_resid)
    elif not math.isclose(ps[at], math.erfc(abs(estimate / se) / 2**0.5), abs_tol=1e-9):
        raise invalid("fit", "prints a p-value that is no z-test of its estimate: send that")
    if vcov is not None:
        matrix = np.asarray(vcov(fit) if callable(vcov) else vcov)
        if matrix.shape != (len(ses), len(ses)) or not matrix[at, at] > 0:
            raise invalid("vcov", "must be, or give, the covariance matrix of all coefficients")
        se = math.sqrt(matrix[at, at])
    n = _people(fit, outcome) if vcov is None else None
    measure = _measure(fit.model, outcome)
    fields = {"estimate": estimate, "se": se, "df": df, "n": n, "effect_type": measure}
    return Study(fields, outcome.link)


def _outcome(model: Any) -> _Outcome:
    if not hasattr(model, "family"):
        return _OUTCOMES.get(type(model).__name__, _Outcome("", None))
    family, link = type(model.family).__name__, type(model.family.link).__name__
    return _Outcome("Poisson" if family in _COUNTS else family, link.lower())


def _position(names: list[str], term: str | int | None) -> int:
    effects = [name for name in names if name not in ("Intercept", "const")] or names
    if term is None and len(effects) == 1:
        term = effects[0]
    if isinstance(term, int) and 0 <= term < len(names):
        term = names[term]
    if not isinstance(term, str) or term not in names:
        raise invalid("term", f"must name one coefficient: {', '.join(map(repr, names))}")
    if _CONTRAST.search(term):
        raise invalid(
            "term",
            f"{term} is a polynomial, sum or other contrast, and no difference between two "
            "levels: fit the model with Treatment coding",
        )
    return names.index(term)


def _rank(x: Any) -> int:
    import numpy as np

    return int(np.linalg.matrix_rank(x)) if x.size else 0


def _is_identified(x: Any, at: int) -> bool:
    """statsmodels shares an effect out among collinear columns, and prints a test of each share."""
    others = [column for column in range(x.shape[1]) if column != at]
    return at >= x.shape[1] or _rank(x[:, others]) < _rank(x)


def _require_estimable(fit: Any, outcome: _Outcome, estimates: Any, ses: Any) -> None:
    if outcome.link != "identity" and _is_separated(fit, outcome, estimates, ses):
        raise invalid(
            "fit",
            "is separated: a group has no events, or only events, so an estimate is infinite and "
            "its test means nothing. Send the counts, or another test",
        )
    optimiser = getattr(fit, "mle_retvals", None) or {}
    has_converged = getattr(fit, "converged", True) and optimiser.get("converged", True)
    if outcome.family == "Hazard":  # it keeps no flag, so look at the next step of Newton's method
        has_converged = (abs(fit.cov_params() @ fit.model.score(estimates)) < 0.01 * ses).all()
    if not has_converged:
        raise invalid("fit", "did not converge, so its estimates cannot be used")


def _is_separated(fit: Any, outcome: _Outcome, estimates: Any, ses: Any) -> bool:
    x, y = fit.model.exog, fit.model.endog
    if outcome.family in ("Binomial", "Poisson"):
        # The rows that are not predicted perfectly must determine every coefficient.
        is_extreme = (y == 0) | ((y == 1) & (outcome.family == "Binomial"))
        is_perfect = is_extreme & (abs(y - fit.predict()) < 1e-4)
        return bool(is_perfect.any()) and _rank(x[~is_perfect]) < _rank(x)
    # Else by its mark (Hauck and Donner 1977): a vast estimate with a far vaster standard error.
    spans = x.max(axis=0) - x.min(axis=0)
    columns = zip(abs(estimates), ses, spans, strict=False)
    return any(size * span > 8 and se > 20 * size for size, se, span in columns)


def _measure(model: Any, outcome: _Outcome) -> str | None:
    has_offset = any(getattr(model, name, None) is not None for name in ("offset", "exposure"))
    if outcome == ("Poisson", "log") and not has_offset and set(model.endog) <= {0, 1}:
        return "log_risk_ratio"
    return _MEASURES.get(outcome, "raw" if outcome.link else None)


def _people(fit: Any, outcome: _Outcome) -> int | None:
    """None where a row may be a visit, an interval of time or a stratum."""
    model, kind = fit.model, type(fit.model).__name__
    if kind == "PHReg":
        return len(model.endog) if model.entry is None and model.groups is None else None
    is_independent = re.fullmatch(r"nonrobust|HC\d", getattr(fit, "cov_type", ""))
    if not is_independent or outcome.family == "Poisson":
        return None
    if kind in ("OLS", "Logit", "Probit"):
        return len(model.endog)
    if kind != "GLM" or (model.var_weights != 1).any():
        return None
    trials = model.freq_weights * getattr(model, "n_trials", 1)
    is_counted = outcome.family == "Binomial" and fit.scale == 1 and not (trials % 1).any()
    return int(trials.sum()) if is_counted or (trials == 1).all() else None

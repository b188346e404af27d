"""Tests and models among the fields of a call. They are known by their public attributes."""

import math
from collections.abc import Mapping
from statistics import NormalDist
from typing import Any

from ._errors import invalid
from ._models import Study, is_model, model_study

_SUFFIXES = {"original": "_o", "replication": "_r", "study": ""}


def study(fit: object, term: str | int | None = None, *, vcov: object = None) -> Study:
    """The fields that stand for a result of statsmodels or of a test in ``scipy.stats``.

    Parameters
    ----------
    fit : object
        A fitted model, or the result of a test.
    term : str or int, optional
        A coefficient's name or position. A model with one besides its intercept needs none.
    vcov : matrix or callable, optional
        The coefficients' covariance, or a function of the fit that gives it, in place of its own.
    """
    if is_model(fit):
        return model_study(fit, term, vcov)
    if term is not None or vcov is not None:
        raise invalid("vcov" if term is None else "term", "is for a model, and no model was given")
    if isinstance(fit, Study):
        return fit
    if not _is_test(fit):
        raise invalid("fit", f"is a {type(fit).__name__}, and no fitted model or result of a test")
    return Study(_test_fields(fit))


def with_studies(fields: Mapping[str, Any]) -> dict[str, object]:
    """The fields, with each fit replaced by those of its study. The caller's own size is kept."""
    fits = {name: sites for name in _SUFFIXES if (sites := _sites(fields.get(name)))}
    if not fits:
        return dict(fields)
    term, vcov = fields.get("term"), fields.get("vcov")
    models = sum(is_model(fit) for sites in fits.values() for fit in sites.values())
    if models > 1 and vcov is not None and not callable(vcov):
        raise invalid("vcov", "is one matrix for several models: give a function, or use study()")
    sent: dict[str, object] = {}
    links = set()
    for name, sites in fits.items():
        studies = [
            study(fit, term, vcov=vcov) if is_model(fit) or not models else study(fit)
            for fit in sites.values()
        ]
        links |= {each.link for each in studies if each.link}
        sent |= {key + _SUFFIXES[name]: value for key, value in _joined(name, studies).items()}
        if all(isinstance(site, str) for site in sites):
            sent["site"] = list(sites)
    if len(links) > 1:
        raise invalid(
            "replication",
            "has no common scale with the other studies, as their links differ "
            f"({', '.join(sorted(links))}): fit one kind of model, or send z-values",
        )
    own = {key: value for key, value in fields.items() if key not in (*fits, "term", "vcov")}
    if twice := sorted((own.keys() & sent.keys()) - {"n", "n_o", "n_r"}):
        raise invalid(twice[0], "is given by the fit already: leave it out")
    return sent | own


def _is_test(value: object) -> bool:
    return hasattr(value, "pvalue")


def _is_fit(value: object) -> bool:
    return isinstance(value, Study) or is_model(value) or _is_test(value)


def _sites(value: object) -> Mapping[Any, object]:
    """One fit, a list of fits, or a mapping of names to fits. Empty for anything else."""
    if _is_fit(value) or hasattr(value, "fit"):  # a model that was never fitted is refused later
        return {0: value}
    sites = dict(enumerate(value)) if isinstance(value, list | tuple) else value
    return sites if isinstance(sites, Mapping) and any(map(_is_fit, sites.values())) else {}


def _joined(name: str, studies: list[Study]) -> Mapping[str, object]:
    if len(studies) == 1:
        return studies[0]
    if len({(frozenset(s.keys() - {"df", "n"}), s.get("effect_type")) for s in studies}) > 1:
        raise invalid(name, "must hold tests or models of one kind")
    return {key: [each.get(key) for each in studies] for keys in studies for key in keys}


def _test_fields(test: Any) -> dict[str, object]:
    if getattr(test.pvalue, "size", 1) != 1:
        raise invalid("fit", "holds several tests: give one")
    p = float(test.pvalue)
    if math.isnan(p):
        raise invalid("fit", "is a test without a p-value")
    # The service checks the statistic against this p-value, which may come from resampling.
    check = f", p = {p!r}" if p > 0 else ""
    if math.isfinite(getattr(test, "df", math.nan)):
        return {"statistic": f"t({float(test.df)!r}) = {float(test.statistic)!r}{check}"}
    if hasattr(test, "expected_freq") and test.dof >= 1:
        n = round(float(test.expected_freq.sum()))
        return {"statistic": f"chi2({int(test.dof)}, N = {n}) = {float(test.statistic)!r}{check}"}
    if hasattr(test, "slope") and 0 < abs(test.rvalue) < 1:
        df = round((test.slope / test.stderr) ** 2 * (1 / test.rvalue**2 - 1))
        return {"estimate": test.slope, "se": test.stderr, "df": df, "effect_type": "raw"}
    if type(test).__name__ == "PearsonRResult" and (n := _pairs(test)) > 3:
        return {"statistic": f"r({n - 2}) = {float(test.statistic)!r}{check}"}
    return {"p": p}  # the result tells neither its direction nor whether it is one-sided


def _pairs(test: Any) -> int:
    """From the correlation's interval, whose standard error is 1/√(n − 3) on Fisher's scale."""
    limits = [limit for limit in test.confidence_interval(0.95) if abs(limit) < 1]
    if not limits:
        return 0
    z = NormalDist().inv_cdf(1 - 0.05 / len(limits))
    return round(3 + (z / (math.atanh(limits[0]) - math.atanh(test.statistic))) ** 2)

"""An original, or a pair, from whichever fields were sent. Every route reads studies here."""

from dataclasses import dataclass

import numpy as np

from replimetrics import effects
from replimetrics.effects import MEASURES
from replimetrics.typing import FloatArray

from ..engine.given import Given
from ..engine.notices import Notice
from .bounds import SE_MAX, SE_MIN, require_c, require_z
from .fields import RESULT_FIELDS
from .from_estimate import from_estimate
from .from_test import from_statistic, from_z_or_p
from .on_scale import on_scale, warn_of_ignored_direction
from .study import CONVERTIBLE, EQUAL_GROUPS, Reported, Study

DIRECTION_ASSUMED = Notice(
    "direction_assumed",
    "A result has no sign (F, χ², η², a two-sided p), and was taken to go the way that favours "
    "success. If the replication went the other way, the verdicts are wrong: send same_direction.",
)
SIGN_OVERRIDDEN = Notice(
    "sign_overridden", "The replication's typed sign contradicts same_direction, which was used."
)
SCALE_CONVERTED = Notice(
    "scale_converted", "The studies report different measures; one was converted to the other."
)


@dataclass(frozen=True)
class Pair:
    """Two studies on one scale, with the caller's signs. ``c`` is NaN where it is unknown."""

    o: Study
    r: Study
    c: FloatArray

    @property
    def scale(self) -> str:
        return self.o.scale

    def echo(self) -> dict[str, FloatArray | str]:
        """The pair as it was understood, under the names that read it back the same way."""
        return {
            "scale": self.scale,
            "estimate_o": self.o.estimate,
            "se_o": self.o.se,
            "estimate_r": self.r.estimate,
            "se_r": self.r.se,
            "z_o": self.o.z,
            "z_r": self.r.z,
            "c": self.c,
        }


def has_original(given: Given) -> bool:
    """Whether anything was sent of an original study's result."""
    return any(given.has(f"{name}_o") for name in (*RESULT_FIELDS, "se"))


def read_original(given: Given) -> Study:
    """The study in :class:`~.fields.OriginalFields`."""
    return _read(Reported(given, "_o"))


def read_pair(given: Given, *, needs_c: bool = False, needs_estimates: bool = False) -> Pair:
    """The studies in :class:`~.fields.PairFields`; z-values alone are refused if not enough."""
    fields_o, fields_r = Reported(given, "_o"), Reported(given, "_r")
    if given.has("scale"):
        o, r = _read(fields_o), _read(fields_r)
        warn_of_ignored_direction(given, o, r)
    else:
        _source(fields_o)  # that a study was never run matters more than a fault in the other
        _source(fields_r)
        o, r = _read(fields_o), _read(fields_r)
        _orient(given, o, r)

    if "z" in (o.scale, r.scale):
        if needs_estimates:
            require_estimate(given, o)
            require_estimate(given, r)
        c = _c_without_estimates(fields_o, fields_r, needs_c)
        o, r = (Study.of_z(study.source, study.z, signed=study.signed) for study in (o, r))
        return Pair(o, r, c)

    if o.scale != r.scale:
        _convert(fields_o, o, fields_r, r)
    return Pair(o, r, variance_ratio(given, o.se, r.se, r.source))


def require_estimate(given: Given, study: Study) -> None:
    if study.scale == "z":
        given.refuse(
            study.source,
            "gives only a z-value, and this question needs an estimate with its standard "
            "error: send those, or an effect type with the sample size",
        )


def variance_ratio(given: Given, se_o: FloatArray, se_r: FloatArray, source: str) -> FloatArray:
    """The c of two standard errors, with which a ``c`` that was sent must agree."""
    c = (se_o / se_r) ** 2
    require_c(given, c, source)
    if given.own("c") and not given.has("scale"):
        message = "contradicts the standard errors, which give c = {c:.7g}: leave it out"
        given.require(np.abs(given.number("c") - c) <= 1e-6 * c, "c", message, c=c)
    return c


def _read(fields: Reported) -> Study:
    study = on_scale(fields) if fields.given.has("scale") else _as_reported(fields)
    if study.scale != "z" and not study.source.startswith("se_"):
        message = "gives a standard error outside [1e-100, 1e100]: check its units"
        fields.given.require((study.se >= SE_MIN) & (study.se <= SE_MAX), study.source, message)
    require_z(fields.given, study.z, study.source)
    return study


def _source(fields: Reported) -> str:
    """The first of the study's fields that holds a result."""
    source = next(filter(fields.has, RESULT_FIELDS), None)
    if source is None:
        names = ", ".join(name + fields.suffix for name in ("statistic", "z"))
        fields.refuse(
            "estimate",
            f"is missing, so the {fields.role} has no result: send it with its standard error, "
            f"interval or sample size, or send {names} or p{fields.suffix}",
        )
    return source


def _as_reported(fields: Reported) -> Study:
    source, measure = _source(fields), fields.measure()
    if measure is MEASURES["eta_squared"] and fields.has("statistic"):
        return from_statistic(fields, None)  # it shows the df, which η² hides
    if source == "statistic":
        return from_statistic(fields, measure)
    if source in ("z", "p"):
        return from_z_or_p(fields, measure)
    return from_estimate(fields, measure)


def _orient(given: Given, o: Study, r: Study) -> None:
    """Give the replication its sign."""
    if not r.signed or (r.from_p and not o.from_p):
        r.turn(o.sign)  # a one-sided p tests the original's direction
    if given.has("same_direction"):
        wanted = o.sign if given.flag("same_direction") else -o.sign
        if r.signed:
            given.warn(SIGN_OVERRIDDEN, wanted * r.z < 0)
        r.turn(wanted * r.sign)
    elif not (o.signed and r.signed):
        given.warn(DIRECTION_ASSUMED)


def _c_without_estimates(o: Reported, r: Reported, needed: bool) -> FloatArray:
    given = o.given
    if given.has("c"):
        return given.number("c")
    if o.has_size and r.has_size and not given.has("scale"):
        return r.size() / o.size()
    if needed:
        given.refuse(
            "c",
            f"is required{given.context()} when a study has only a z-value or a p-value: "
            "send it, or n_o and n_r",
        )
    return np.full(given.size, np.nan)


def _convert(fields_o: Reported, o: Study, fields_r: Reported, r: Study) -> None:
    given = fields_o.given
    if o.scale not in CONVERTIBLE or r.scale not in CONVERTIBLE:
        given.refuse(
            fields_r.setting("effect_type"),
            f"puts the replication on the scale {r.scale} and the original on {o.scale}, which "
            "cannot be converted into each other: send both in one measure",
        )
    given.warn(SCALE_CONVERTED)
    (fields, study), (_, target) = sorted(
        [(fields_o, o), (fields_r, r)], key=lambda side: CONVERTIBLE.index(side[1].scale)
    )
    y, se = study.estimate, study.se
    if study.scale == "log_odds_ratio":
        y, se = effects.smd_from_log_odds_ratio(y, se)
    if target.scale == "fisher_z":
        share: FloatArray | float = 0.5
        if study.scale == "smd" and fields.has_groups:
            share = fields.groups()[0] / fields.size()
        else:
            given.warn(EQUAL_GROUPS)
        y, se = effects.fisher_z_from_smd(y, se, share)
    study.estimate, study.se, study.z = y, se, y / se
    study.scale, study.measure = target.scale, target.measure

"""An original, or a pair, from whichever fields were sent. Every route reads studies here."""

from dataclasses import dataclass

import numpy as np

from replimetrics.typing import FloatArray

from ..engine.given import Given
from ..engine.notices import Notice
from .bounds import require_c
from .conversion import convert
from .fields import RESULT_FIELDS
from .on_scale import warn_of_ignored_direction
from .one_study import read_study, require_result
from .ratio_doubts import warn_of_ratios
from .study import CONVERTIBLE, Reported, Study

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
    return _directed(given, read_study(Reported(given, "_o"), is_premise=True))


def read_pair(given: Given, *, needs_c: bool = False, needs_estimates: bool = False) -> Pair:
    """The studies in :class:`~.fields.PairFields`; z-values alone are refused if not enough."""
    fields_o, fields_r = Reported(given, "_o"), Reported(given, "_r")
    if given.has("scale"):
        o, r = read_study(fields_o), read_study(fields_r)
        warn_of_ignored_direction(given, o, r)
    else:
        # That a study was never run matters more than a fault in the other.
        require_result(fields_o)
        require_result(fields_r)
        o, r = _directed(given, read_study(fields_o)), read_study(fields_r)
        orient(given, o, r)
    return on_one_scale(given, o, r, needs_c=needs_c, needs_estimates=needs_estimates)


def on_one_scale(
    given: Given, o: Study, r: Study, *, needs_c: bool, needs_estimates: bool = False
) -> Pair:
    """The pair of two studies that have their signs."""
    fields_o, fields_r = Reported(given, "_o"), Reported(given, "_r")
    if "z" in (o.scale, r.scale):
        if needs_estimates:
            require_estimate(given, o)
            require_estimate(given, r)
        c = _c_without_estimates(given, o, r, needs_c)
        o.keep_only_z()
        r.keep_only_z()
        return Pair(o, r, c)

    if o.scale != r.scale:
        _convert(fields_o, o, fields_r, r)
    _require_one_measure(fields_r, o, r)
    warn_of_ratios(given, o, r)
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


def _directed(given: Given, original: Study) -> Study:
    """An original without a sign of its own goes the way of a named ``direction``.

    A one-sided p-value has none: it is one of the tested direction, whichever that is.
    """
    is_free = original.from_p or not original.signed
    if is_free and given.peek("direction") == "negative":
        original.turn(-1)
    return original


def orient(given: Given, o: Study, r: Study) -> None:
    """Give the replication its sign, once the original has its own."""
    if not r.signed:
        r.turn(o.sign)
    elif r.from_p:  # a one-sided p-value tests the original's direction
        r.turn((-1 if given.peek("direction") == "negative" else 1) if o.from_p else o.sign)
    if given.has("same_direction"):
        wanted = o.sign if given.flag("same_direction") else -o.sign
        if r.signed:
            given.warn(SIGN_OVERRIDDEN, wanted * r.z < 0)
        r.turn(wanted * r.sign)
    elif not (o.signed and r.signed):
        given.warn(DIRECTION_ASSUMED)


def size_of(fields: Reported, study: Study) -> FloatArray | None:
    """The sample size that was reported, or else the one that the study's test implies."""
    return fields.size() if fields.has_size else study.implied_n


def _c_without_estimates(given: Given, o: Study, r: Study, needed: bool) -> FloatArray:
    if given.has("c"):
        return given.number("c")
    sides = (Reported(given, "_o"), o), (Reported(given, "_r"), r)
    has_sizes = all(fields.has_size or study.implied_n is not None for fields, study in sides)
    if has_sizes and not given.has("scale"):
        c = np.divide(size_of(*sides[1]), size_of(*sides[0]))  # type: ignore[arg-type]
        require_c(given, c, r.source)
        return np.asarray(c)
    if needed:
        given.refuse(
            "c",
            f"is required{given.context()} when a study has only a z-value or a p-value: "
            "send it, or n_o and n_r",
        )
    return np.full(given.size, np.nan)


def _require_one_measure(fields_r: Reported, o: Study, r: Study) -> None:
    """A standardised coefficient and a raw one share a scale, but not a unit."""
    if o.scale == "raw" and o.measure and r.measure and o.measure is not r.measure:
        fields_r.given.refuse(
            fields_r.setting("effect_type"),
            f"is {r.measure.name} for the replication and {o.measure.name} for the original, "
            "which cannot be compared: send both in one measure, and name it",
        )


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
    assert target.measure, "a study on a scale has one"
    convert(fields, study, target.measure)

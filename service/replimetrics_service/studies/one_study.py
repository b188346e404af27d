"""One study, from whichever of its fields were sent: an estimate, a test, two groups, or a p."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NoReturn

from replimetrics.effects import MEASURES, Measure

from ..engine.given import Given, Refusal
from ..engine.mixed_rows import MixedGiven
from ..engine.notices import Notice
from .beside import offers_beside
from .bounds import SE_MAX, SE_MIN, require_z
from .choosing import Reading, as_given, choose
from .cross_checks import warn_of_contradictions
from .fields import RESULT_FIELDS, STUDY_FIELDS
from .flat_study import flattened, restored
from .from_estimate import from_estimate, one_df_test
from .from_groups import from_groups, has_groups_result
from .from_test import OTHER_SOURCES, from_omnibus, from_p, from_statistic, from_z
from .naming import SIGN_ONLY, Naming, name_estimate
from .on_scale import on_scale
from .printed import labels
from .printed.result import NUMBER_UNUSED
from .study import Reported, Study
from .typed import Typed
from .typed_test import has_df, is_omnibus, read_correlation, read_test

NUMBER_NOT_USED = Notice(
    "number_not_used",
    "A printed result has a number that nothing names, and that was not used. Check that the "
    "result was read as you meant it.",
)


def read_study(fields: Reported, *, omnibus: bool | None = None, is_premise: bool = False) -> Study:
    """The study whose fields have this suffix, on its own scale and with its own sign.

    An omnibus test is refused unless ``same_direction`` was sent, or ``omnibus`` allows it.
    The size of a study that ``is_premise`` of a plan is checked by that plan, and not here.
    """
    if isinstance(given := fields.given, MixedGiven) and given.rows.reads_apart:

        def read(alike: Given) -> Mapping[str, Any]:
            own = Reported(alike, fields.suffix)
            return flattened(read_study(own, omnibus=omnibus, is_premise=is_premise))

        return restored(given.read_apart((fields.suffix, omnibus, is_premise), fields.suffix, read))
    if fields.given.has("scale"):
        study = on_scale(fields)
    else:
        is_allowed = fields.given.has("same_direction") if omnibus is None else omnibus
        study = _as_reported(fields, omnibus=is_allowed)
        warn_of_contradictions(fields, study, with_size=not is_premise)
    if study.scale != "z" and not study.source.startswith("se"):
        message = "gives a standard error outside [1e-100, 1e100]: check its units"
        fields.given.require((study.se >= SE_MIN) & (study.se <= SE_MAX), study.source, message)
    require_z(fields.given, study.z, study.source)
    return study


def require_result(fields: Reported) -> None:
    if not any(map(fields.has, RESULT_FIELDS)):
        names = ", ".join(name + fields.suffix for name in ("statistic", "z"))
        fields.refuse(
            "estimate",
            f"is missing, so the {fields.role} has no result: send it with its standard error, "
            f"interval or sample size, or send {names} or p{fields.suffix}",
        )


def _as_reported(fields: Reported, *, omnibus: bool) -> Study:
    require_result(fields)
    if study := _as_it_stands(fields):
        return study
    naming = name_estimate(fields)
    reading = _reading(fields, naming, omnibus=omnibus)
    if fields.text:
        reading.offers = [*reading.offers, *offers_beside(fields, reading.effect)]
        fields.warn(NUMBER_NOT_USED, fields.text.says(NUMBER_UNUSED))
    study = choose(fields, reading)
    if naming.label in SIGN_ONLY and not fields.measure():
        study.keep_only_z()
    return study


def _as_it_stands(fields: Reported) -> Study | None:
    """An estimate and a standard error alone leave nothing to choose or to check."""
    if list(filter(fields.has, STUDY_FIELDS)) != ["estimate", "se"]:
        return None
    named = fields.measure()
    if (named and named.transformed) or fields.given.has(fields.setting("se_from")):
        return None
    y, se = fields.number("estimate"), fields.number("se")
    measure = named or MEASURES["raw"]
    return Study.of(f"se{fields.suffix}", measure, y, se, is_named=bool(named), se_from="se")


def _reading(fields: Reported, naming: Naming, *, omnibus: bool) -> Reading:
    (label, measure), text = naming, fields.text
    is_sent = any(map(fields.has, ("estimate", "ci_lower", "ci_upper")))
    has_test = has_df(text) if text else fields.has("statistic")
    if measure is MEASURES["eta_squared"] and has_test:  # it shows the df, which η² hides
        label, measure, is_sent = None, None, False
    if label in labels.CORRELATIONS and not is_sent:
        if fields.prints(f"{label}.df") or fields.has_size:
            return from_statistic(fields, measure, read_correlation(fields, label))
        if measure is MEASURES["fisher_z"]:
            measure = MEASURES[label]
    if is_sent or label is not None:
        return _with_implied_size(fields, from_estimate(fields, Naming(label, measure)))
    if fields.has("statistic"):
        text = Typed(fields.given.value(f"statistic{fields.suffix}"))
        if has_df(text) or (text.form.test == "t" and fields.has_size):
            return _from_test(fields, text, measure, omnibus=omnibus)
    if has_groups_result(fields):
        effect, source = from_groups(fields, measure)
        return Reading(effect, [as_given(source), *OTHER_SOURCES[:-1]])
    if fields.has("z"):
        return from_z(fields, measure)
    if text and text.form.p == "=":
        return from_p(fields, measure, printed=True)
    if text and not fields.has("p"):
        _refuse_text(fields, text)
    return from_p(fields, measure, printed=False)


def _from_test(fields: Reported, text: Typed, measure: Measure | None, *, omnibus: bool) -> Reading:
    test = read_test(fields, lost=1 if measure is MEASURES["dz"] else 2)
    assert test, "the text has one"
    if not is_omnibus(text):
        return from_statistic(fields, measure, test)
    if not omnibus:
        fields.refuse(
            "statistic",
            "tests several degrees of freedom at once, so it has no direction: send a contrast "
            "with one df, or, for a pair, say with same_direction whether the pattern is the same",
        )
    return from_omnibus(fields, measure, test)


def _with_implied_size(fields: Reported, reading: Reading) -> Reading:
    """The size that a t or an F beside the estimate implies."""
    if not fields.prints("df2"):
        return reading
    try:
        test = one_df_test(fields.only(reading.effect.y != reading.effect.y), reading.effect)
    except Refusal:
        return reading
    if test is None or test.df2 is None:
        return reading
    n = test.df2 + (1 if reading.effect.measure is MEASURES["dz"] else 2)
    return replace(reading, details=reading.details | {"implied_n": n})


def _refuse_text(fields: Reported, text: Typed) -> NoReturn:
    form, n = text.form, f"n{fields.suffix}"
    if form.test == "t":
        message = f"has a t with no degrees of freedom: add them, {n} or an exact p-value"
    elif form.test:
        message = "has an F or χ2 without all its degrees of freedom: add them, or an exact p-value"
    elif text.has("mean1"):
        message = (
            f"has two groups' means, but not their sizes: add each n, or send n1{fields.suffix}"
        )
        message += f" and n2{fields.suffix}"
    elif form.lacks or form.p:
        message = f"has {form.lacks or 'only a bound on its p-value'}: add the test statistic, an "
        message += "exact p-value, or the estimate's standard error or confidence interval"
    else:
        message = "is a number without a test or a precision: add its standard error, its interval "
        message += "or its exact p-value"
    fields.refuse("statistic", message)

"""A study that is read from a test: a typed statistic, a z-value or a p-value."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from replimetrics import effects
from replimetrics.effects import MEASURES, Measure
from replimetrics.typing import BoolArray, FloatArray

from ..engine.notices import Notice
from .beside import sign_beside
from .choosing import Offer, Reading, as_given
from .from_estimate import P_VALUES
from .from_groups import by_groups, t_over_z
from .precision import by_formula, by_test, by_z, read_p, se_correlation
from .source import Effect, Range, Source
from .study import Reported
from .typed_test import TypedTest, printed_size_first

N_FROM_DF = Notice(
    "n_from_df",
    "The sample size differs from the test's df + 2, and the df was used for the precision. A "
    "plan scales df + 2 in place of an n_o that is more than 1 below it. If the design has more df "
    "than people, get its size from `c`.",
)
PAIRS_NOT_DF = Notice(
    "pairs_differ_from_df", "The number of pairs differs from the test's df + 1, and was used."
)
OMNIBUS = Notice(
    "omnibus_test",
    "An F or χ² with several degrees of freedom has no direction, and counts as its p-value. "
    "Only you can say whether the replication shows the same pattern.",
)
OTHER_SOURCES: list[Offer] = [("test", by_z), *P_VALUES, ("groups", by_groups)]


def from_statistic(study: Reported, measure: Measure | None, test: TypedTest) -> Reading:
    """An unsigned test takes the sign of an estimate that is printed beside it."""
    sign = None if test.is_signed else sign_beside(study)
    if measure is None or measure.scale == "fisher_z":
        reading = _as_correlation(study, measure or MEASURES["r"], test, sign)
    elif measure.name not in ("d", "g", "dz"):
        message = f"is required: a test statistic alone gives no {measure.name} effect"
        study.refuse("estimate", message)
    elif test.family not in ("t", "f"):
        study.refuse("statistic", f"must be a t or an F to give the effect type {measure.name}")
    else:
        reading = _as_smd(study, measure, test, sign)
    reading.details["signed"] = test.is_signed or sign is not None
    return reading


def _effect_of(
    test: TypedTest,
    measure: Measure | None,
    sign: FloatArray | None,
    of_t: Callable[[FloatArray], FloatArray],
) -> Effect:
    def rounding() -> Range:
        low, high = test.t_range()
        return of_t(low), of_t(high)

    y = of_t(test.t)
    return Effect("statistic", measure, y if sign is None else sign * y + 0.0, rounding)


def _own_test(study: Reported, effect: Effect, test: TypedTest, se: FloatArray) -> Offer:
    """The test as the source of the effect that it gave, so that a test of 0 has an ``se`` too."""
    source = by_test(study, replace(effect, measure=None), test)
    assert source, "there is a test"
    return as_given(replace(source, se=se))


def _as_correlation(
    study: Reported, measure: Measure, test: TypedTest, sign: FloatArray | None
) -> Reading:
    if (df := test.df2) is not None:
        study.require(df > 1, "statistic", "must have more than 1 degree of freedom")
        n = df + 2
        if study.prints("df2") or study.prints("r.df") or study.prints("spearman.df"):
            study.warn(N_FROM_DF, _contradicts(study, n))
        effect = _effect_of(test, measure, sign, partial(effects.fisher_z_from_t, df=df))
        if test.family == "r":
            effect = replace(effect, y=np.arctanh(test.figure.values))
        size = by_formula(effect, se_correlation(measure.name, n), "statistic")
        se = np.where(test.t == 0, t_over_z(test.t, df, test.z) / np.sqrt(df), effect.se_of(test.z))
        offers = [as_given(replace(size, is_independent=False)), _own_test(study, effect, test, se)]
        return Reading(effect, [*offers, *OTHER_SOURCES], details={"implied_n": n})
    if not study.has_size:
        effect = _effect_of(test, None, sign, np.asarray)
        return Reading(effect, [_own_test(study, effect, test, effect.y), *OTHER_SOURCES])
    n = printed_size_first(study, least=4)
    if test.family == "chi2":
        message = f"must be below N to give a correlation: without the N, or n{study.suffix}, it "
        study.require(test.t**2 < n, "statistic", message + "is read as a z-value")
        effect = _effect_of(test, measure, sign, partial(effects.fisher_z_from_chi, n=n))
        se = np.where(test.t == 0, 1 / np.sqrt(n), effect.se_of(test.t))
    else:
        se = se_correlation(measure.name, n)
        effect = _effect_of(test, measure, sign, se.__mul__)
    offers = [_own_test(study, effect, test, se), *OTHER_SOURCES]
    return Reading(effect, offers, details={"implied_n": n})


def _as_smd(study: Reported, measure: Measure, test: TypedTest, sign: FloatArray | None) -> Reading:
    df = test.df2
    assert df is not None, "a t without df or a size is read by its p-value"
    sizes: tuple[FloatArray, ...]
    if measure.name == "dz":
        n = study.pairs() if study.has_size else df + 1
        study.warn(PAIRS_NOT_DF, n != df + 1)
        sizes = (n,)
    else:
        n = study.size(least=4) if study.has_size else df + 2
        if not study.has_groups:  # which may be two of the groups of a larger design
            message = "must be the total of both groups, which the test's df puts at df + 2 or more"
            if not study.has("n"):
                message = "has an N below df + 2, which cannot be the total of both groups"
            study.require(n >= df + 2, "n" if study.has("n") else "statistic", message)
        study.require(n >= 4, "statistic", "must have at least 2 degrees of freedom to give a d")
        sizes = study.groups_or_halves(n)
    unit = effects.smd_from_t(1, *sizes)
    if measure.name == "g":
        unit = unit * effects.hedges_correction(n - 2)
    effect = _effect_of(test, measure, sign, unit.__mul__)
    size = by_formula(effect, effects.se_smd(effect.y, *sizes), "statistic")
    offers = [
        _own_test(study, effect, test, unit * t_over_z(test.t, df, test.z)),
        as_given(replace(size, is_independent=False)),
    ]
    return Reading(effect, [*offers, *OTHER_SOURCES], details={"implied_n": n})


def from_omnibus(study: Reported, measure: Measure | None, test: TypedTest) -> Reading:
    study.warn(OMNIBUS)
    source = Source("test", "statistic", test.z, test.z, test.z_range, is_exact=True)
    reading = _bare(study, measure, source, test.z)
    implied_n = study.printed("n").values if study.prints("n") else None
    if test.df1 is not None and test.df2 is not None:
        implied_n = test.df1 + test.df2 + 1
    reading.details |= {"signed": False, "from_p": True, "implied_n": implied_n}
    return reading


def from_z(study: Reported, measure: Measure | None) -> Reading:
    z = study.number("z")
    source = by_z(study, Effect("z", None, z, lambda: (z, z)))
    assert source, "there is a z"
    return _bare(study, measure, source, z)


def from_p(study: Reported, measure: Measure | None, *, printed: bool) -> Reading:
    """A t without df, or an estimate in no known measure, gives the p-value its sign."""
    found = read_p(study, printed=printed, lacking="estimate or test statistic")
    assert found, "there is a p"
    z, sides = effects.z_from_p(found[0].values, found[1]), found[1]
    sign = sign_beside(study)
    if study.text and study.text.form.test == "t":
        sign = np.copysign(1, study.printed("test").values)
    source = P_VALUES[0 if printed else 1][1](study, Effect("p", None, z, lambda: (z, z)))
    assert source, "there is a p"
    reading = _bare(study, measure, source, z if sign is None else sign * np.abs(z))
    reading.details |= {"signed": sides == 1 or sign is not None, "from_p": sign is None}
    return reading


def _bare(study: Reported, measure: Measure | None, source: Source, z: FloatArray) -> Reading:
    effect = Effect(source.field, None, z, lambda: source.range)
    if measure is MEASURES["r"] and study.has_size:
        se = effects.se_fisher_z(study.size(least=4))
        effect, source = replace(effect, measure=measure, y=z * se), replace(source, se=se)
    others = [*OTHER_SOURCES]
    if source.field != "statistic" or source.name == "p":
        others.append(("test", _by_t_without_df))
    own = {"z": others[0], "statistic": P_VALUES[0], "p": P_VALUES[1]}[source.field]
    if source.name == "p" or source.field == "z":
        others.remove(own)
    return Reading(effect, [as_given(source), *others])


def _by_t_without_df(study: Reported, effect: Effect) -> Source | None:
    if not (study.text and study.text.form.test == "t"):
        return None
    return by_test(study, effect, TypedTest("t", study.printed("test"), has_own_df=False))


def _contradicts(study: Reported, n: FloatArray) -> BoolArray:
    """Whether any size that was sent, and can be read, differs from ``n``."""
    total, n1, n2 = (study.given.peek(name + study.suffix) for name in ("n", "n1", "n2"))
    if total is None and n1 is not None and n2 is not None:
        total = n1 + n2
    differs = study.printed("n").values != n if study.prints("n") else np.zeros(n.shape, bool)
    return np.asarray(differs if total is None else differs | (total != n))

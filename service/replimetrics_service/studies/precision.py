"""The sources of precision that tests, p-values and sample sizes are. Each is None if absent."""

import numpy as np

from replimetrics import effects
from replimetrics.typing import FloatArray

from ..engine.given import Refusal
from ..engine.notices import Notice
from .kinds import PValue
from .printed.result import P_ADJUSTED
from .source import Effect, Range, Source, sizes_within
from .study import Reported
from .typed import Figure
from .typed_test import TypedTest

TWO_SIDED_ASSUMED = Notice(
    "two_sided_assumed",
    "A printed p-value gave the precision, and was taken as two-sided. If it is not, send p_sides.",
)
DF_UNKNOWN = Notice(
    "df_unknown",
    "A t without degrees of freedom was taken as a z, which overstates the evidence of a small "
    "study: send its df or the sample size.",
)


def by_test(study: Reported, effect: Effect, test: TypedTest | None) -> Source | None:
    if test is None:
        return None
    if test.lacks_df:
        study.warn(DF_UNKNOWN)
    return Source(
        "test",
        "statistic",
        test.z,
        _se_of_test(study, effect, "statistic", test.z),
        test.z_range,
        fits_up_to=sizes_within(*test.t_range())[1] if test.df1 is None else None,
        is_exact=test.has_own_df,
    )


def by_z(study: Reported, effect: Effect) -> Source | None:
    if not study.has("z"):
        return None
    figure = study.figure("z")
    z = np.abs(figure.values)
    se = _se_of_test(study, effect, "z", z)
    return Source("test", "z", z, se, lambda: sizes_within(*figure.rounded_from()), is_exact=True)


def _se_of_test(study: Reported, effect: Effect, field: str, z: FloatArray) -> FloatArray:
    if effect.measure and is_in_use(study):
        instead = f"send se{study.suffix} or the interval"
        message = f"gives no standard error, as it stands for a test statistic of 0: {instead}"
        study.require(z != 0, field, message)
        message = f"is a null effect, so no test can tell its standard error: {instead}"
        study.require(effect.y != 0, effect.field, message)
    return effect.se_of(z)


def is_in_use(study: Reported) -> bool:
    """Whether any row depends on this reading, so that it is more than a cross-check."""
    return study.where is None or bool(study.where.any())


def p_figure(study: Reported, *, printed: bool) -> Figure | None:
    """The exact p-value in the text, or that in the field."""
    if not printed:
        return study.figure("p") if study.has("p") else None
    if not (study.text and study.text.form.p == "="):
        return None
    figure = study.printed("p")
    message = "has a p-value that is not between 0 and 1"
    study.require((figure.values >= 0) & (figure.values <= 1), "statistic", message)
    return figure


def stated_sides(study: Reported, figure: Figure) -> int | None:
    if figure.field == "statistic" and study.text and study.text.form.p_sides:
        return study.text.form.p_sides
    field = study.setting("p_sides")
    return study.given.value(field) if study.given.has(field) else None


def read_p(study: Reported, *, printed: bool, lacking: str) -> tuple[Figure, int] | None:
    """A p-value that is to give the precision, and its number of sides.

    It is the last resort, so an error also says what the study is ``lacking``.
    """
    why = f". The p-value is needed because the {study.role} has no {lacking}"
    try:
        figure = p_figure(study, printed=printed)
    except Refusal as refusal:
        raise Refusal(refusal.where, refusal.field, refusal.messages + why) from None
    if figure is None:
        return None
    if (sides := stated_sides(study, figure)) is None:
        if not printed:
            message = f"is required to use p{study.suffix}: send 1 or 2 (tails){why}"
            study.given.refuse(study.setting("p_sides"), message)
        study.warn(TWO_SIDED_ASSUMED)
        sides = 2
    message = f"has a p-value that is rounded to 0, which is only a bound: {PValue.remedy}"
    study.require(figure.values > 0, figure.field, message)
    study.require(figure.values < sides, figure.field, "must be below 1 if it is one-sided")
    return figure, sides


def by_p(study: Reported, effect: Effect, *, printed: bool) -> Source | None:
    """In a cross-check, a p-value whose sides are not stated counts as whichever fits better."""
    if is_in_use(study):
        lacking = "usable standard error or interval for its estimate"
        if not (found := read_p(study, printed=printed, lacking=lacking)):
            return None
        figure, sides = found[0], np.array(found[1])
    else:
        checked = p_figure(study, printed=printed)
        if checked is None or (printed and study.text and study.text.says(P_ADJUSTED)):
            return None
        figure, stated = checked, stated_sides(study, checked)
        sides = np.array(stated) if stated else _nearer_sides(checked.values, effect.z_in_use)
    z = np.abs(effects.z_from_p(figure.values / sides))

    def rounding() -> Range:
        least, most = (np.clip(p / sides, 0, 1) for p in figure.rounded_from())
        return sizes_within(effects.z_from_p(most), effects.z_from_p(least))

    return Source("p", figure.field, z, _se_of_test(study, effect, figure.field, z), rounding)


def _nearer_sides(p: FloatArray, z: FloatArray | None) -> np.ndarray:
    if z is None:
        return np.array(2)
    one, two = (np.abs(np.abs(effects.z_from_p(p, sides)) - z) for sides in (1, 2))
    return np.where((one < two) & (p < 0.5), 1, 2)


def by_size(study: Reported, effect: Effect) -> Source | None:
    measure = effect.measure
    if not (study.has_size and measure and has_size_formula(measure.name)):
        return None
    if measure.scale == "fisher_z":
        return by_formula(effect, se_correlation(measure.name, study.size(least=4)))
    if measure.scale == "smd":
        sizes = study.groups_or_halves(study.size(least=4))
        return by_formula(effect, effects.se_smd(effect.y, *sizes))
    return by_formula(effect, effects.se_smd(effect.y, study.pairs()))


def has_size_formula(name: str) -> bool:
    return name in ("d", "g", "dz") or effects.MEASURES[name].scale == "fisher_z"


def se_correlation(name: str, n: FloatArray) -> FloatArray:
    return effects.se_spearman(n) if name == "spearman" else effects.se_fisher_z(n)


def by_formula(effect: Effect, se: FloatArray, field: str = "n") -> Source:
    return Source.of_se("size", field, effect, se, lambda: (se, se))

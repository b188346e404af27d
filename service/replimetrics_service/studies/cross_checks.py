"""Whether the things that a study reports contradict each other by more than their rounding."""

from collections.abc import Iterator
from functools import reduce
from itertools import combinations

import numpy as np

from replimetrics import effects
from replimetrics.typing import BoolArray, FloatArray

from ..engine.given import Refusal
from ..engine.notices import Notice
from .beside import signed_estimates
from .from_groups import from_groups, has_counts
from .printed import labels
from .printed.result import P_ADJUSTED
from .source import Range, Source
from .study import Reported, Study

SOURCES_DISAGREE = Notice(
    "sources_disagree",
    "A study's test, p-value, standard error, interval or signs contradict each other by more "
    "than rounding explains. Check them against the paper.",
)
_APART, _SHARE_APART = 0.5, 0.25
"""Two z-values contradict each other if they differ by more than both of these."""
_SLACK = 1e-9
_NOT_SIGNIFICANT = 0.05


def warn_of_contradictions(fields: Reported, study: Study, *, with_size: bool) -> None:
    if len(study.sources) > 1 or fields.text:
        found = [*_misfitting_p(fields, study), *_far_apart(fields, study, with_size)]
        found += _opposite_signs(fields, study)
        found += (s.misfits & ~np.isnan(s.z) for s in study.sources if s.misfits is not False)
        if found:
            fields.warn(SOURCES_DISAGREE, reduce(np.logical_or, found))


def _printed_p(fields: Reported) -> Range | None:
    """The p-values that would be printed as the text's, be it exact or a bound."""
    text = fields.text
    if not (text and text.form.p) or text.says(P_ADJUSTED):
        return None
    ones = np.ones(fields.given.size)
    if text.form.p == "ns":
        return _NOT_SIGNIFICANT * ones, ones
    figure = text.figure("p")
    if text.form.p == "=":
        return figure.rounded_from()
    return (0 * ones, figure.values) if text.form.p == "<" else (figure.values, ones)


def _misfitting_p(fields: Reported, study: Study) -> Iterator[BoolArray]:
    """A p-value must fit one or two sides of its test (Nuijten et al. 2016)."""
    tests = [source for source in study.sources if source.is_exact]
    reported = [p] if tests and (p := _printed_p(fields)) else []
    if tests and fields.given.peek(f"p{fields.suffix}") is not None:
        reported.append(fields.figure("p").rounded_from())
    for least, most in reported:
        high, low = (effects.p_from_z(z) for z in tests[0].range)
        fits = [
            (least <= top * (1 + _SLACK)) & (bottom <= most * (1 + _SLACK))
            for bottom, top in ((2 * low, 2 * high), (low, high), (1 - high, 1 - low))
        ]
        is_exact = (least > 0) & (most < 1)  # a bound such as p > .05 fits any test the wrong way
        yield ~(fits[0] | fits[1] | (fits[2] & is_exact) | np.isnan(low))


def _far_apart(fields: Reported, study: Study, with_size: bool) -> Iterator[BoolArray]:
    compared = [s for s in study.sources if s.is_independent and (with_size or s.name != "size")]
    ranges = [_widest(source, study.sources) for source in compared]
    has_test = any(source.is_exact for source in study.sources)
    if fields.text and fields.text.form.p != "=" and not has_test and (p := _printed_p(fields)):
        low, high = effects.z_from_p(np.minimum(p[1], 0.5)), effects.z_from_p(p[0], 2)
        ranges.append((low, high))
    for one, other in combinations(ranges, 2):
        larger, smaller = np.maximum(one[0], other[0]), np.minimum(one[1], other[1])
        yield larger - smaller > np.maximum(_APART, _SHARE_APART * larger)


def _widest(source: Source, sources: tuple[Source, ...]) -> Range:
    """An exact interval is lopsided, and says anything between its width and its nearer limit."""
    low, high = source.range
    if source.fits_up_to is not None:
        high = np.where(np.isnan(high), high, np.fmax(high, source.fits_up_to))
    if source.name == "interval":
        limits = (s for s in sources if s.name == "limit" and s.field == source.field)
        if limit := next(limits, None):
            low, high = (
                np.minimum(low, np.fmin(low, limit.z)),
                np.maximum(high, np.fmax(high, limit.z)),
            )
    return low, high


def _opposite_signs(fields: Reported, study: Study) -> Iterator[BoolArray]:
    """Many print the size of a test after its estimate, and of an effect size after an estimate."""
    text = fields.text
    tests: list[FloatArray] = []
    if text and text.form.test in ("t", "z"):
        tests.append(text.number("test"))
    if (z := fields.given.peek(f"z{fields.suffix}")) is not None:
        tests.append(z)
    if study.signed:
        yield from ((test < 0) & (study.z > 0) for test in tests)
    test_leads = text and text.form.test_leads and text.form.test in ("t", "z")
    for label, y in signed_estimates(fields):
        if test_leads and label == "r" and text and text.form.test == "z":
            yield (tests[0] > 0) & (y < 0)  # the r of a rank test is |z|/√n
        elif test_leads:
            yield tests[0] * y < 0
        elif study.signed:
            yield study.z * y < 0 if label in labels.RATIOS else (y < 0) & (study.z > 0)
    if study.scale.startswith("log_") and has_counts(fields):
        try:
            effect, source = from_groups(fields.only(np.zeros(study.z.shape, dtype=bool)), None)
        except Refusal:
            return
        yield (effect.y * study.z < 0) & (source.z + np.abs(study.z) > 2 * _APART)

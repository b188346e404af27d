"""Whether the things that a study reports contradict each other by more than their rounding."""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import combinations
from typing import Any

import numpy as np

from replimetrics import effects
from replimetrics.typing import BoolArray, FloatArray

from ..printed import labels
from ..printed.result import NEGATIVE_INTERVAL, P_ADJUSTED
from .beside import signed_estimates
from .bounded import bound_on_p
from .from_groups import has_counts, sign_of_groups
from .precision import p_relation
from .reported import Reported
from .source import Effect, Range, Source

_APART, _SHARE_APART = 0.5, 0.25
"""Two z-values contradict each other if they differ by more than both of these."""
_SLACK = 1e-9


def any_of(found: Iterable[Any]) -> BoolArray:
    return np.asarray(reduce(np.logical_or, found, False))


def differ(sources: Sequence[Source]) -> BoolArray:
    """Whether these sources, apart from any p-value, contradict each other or the estimate."""
    misfits = (s.misfits & ~np.isnan(s.z) for s in sources if s.misfits is not False)
    compared = _compared(sources)
    if len(compared) < 2:
        return any_of(misfits)
    ranges = [_widest(source, sources) for source in compared]
    return any_of([*misfits, *(_are_apart(*two) for two in combinations(ranges, 2))])


def p_misfits(fields: Reported, p_values: Sequence[Source], sources: Sequence[Source]) -> BoolArray:
    """Whether a p-value, exact or a bound, contradicts the other ``sources`` or another p-value."""
    tests = [source for source in sources if source.is_exact]
    claimed = [p.range for p in p_values]
    if not tests and (bound := bound_on_p(fields)):
        least, most = _range_of(bound.is_below, bound.p)
        claimed.append((effects.z_from_p(np.minimum(most, 0.5)), effects.z_from_p(least, 2)))
    found = list(_misfits_test(fields, tests[0])) if tests else []
    if claimed:
        ranges = [_widest(source, sources) for source in _compared(sources)]
        found += (_are_apart(p, other) for p in claimed for other in ranges)
        found += (_are_apart(*two) for two in combinations(claimed, 2))
    return any_of(found)


def _compared(sources: Sequence[Source]) -> list[Source]:
    return [source for source in sources if source.is_independent and source.name != "p"]


def _are_apart(one: Range, other: Range) -> BoolArray:
    larger, smaller = np.maximum(one[0], other[0]), np.minimum(one[1], other[1])
    return larger - smaller > np.maximum(_APART, _SHARE_APART * larger)


def _range_of(is_below: bool, p: FloatArray) -> Range:
    return (0 * p, p) if is_below else (p, np.ones_like(p))


def _reported_p(fields: Reported) -> Iterator[Range]:
    """The p-values that would be reported as the study's, be they exact or a bound."""
    if fields.text and fields.text.form.p == "=" and not fields.says(P_ADJUSTED):
        yield fields.printed("p").rounded_from()
    if p_relation(fields) == "=":
        yield fields.figure("p").rounded_from()
    if bound := bound_on_p(fields):
        yield _range_of(bound.is_below, bound.p)


def _misfits_test(fields: Reported, test: Source) -> Iterator[BoolArray]:
    """A p-value must fit one or two sides of its test (Nuijten et al. 2016)."""
    for least, most in _reported_p(fields):
        high, low = (effects.p_from_z(z) for z in test.range)
        fits = [
            (least <= top * (1 + _SLACK)) & (bottom <= most * (1 + _SLACK))
            for bottom, top in ((2 * low, 2 * high), (low, high), (1 - high, 1 - low))
        ]
        is_exact = (least > 0) & (most < 1)  # a bound such as p > .05 fits any test the wrong way
        yield ~(fits[0] | fits[1] | (fits[2] & is_exact) | np.isnan(low))


def _widest(source: Source, sources: Sequence[Source]) -> Range:
    """An exact interval is lopsided, and says anything between its width and its nearer limit."""
    low, high = source.range
    if source.fits_up_to is not None:
        high = np.where(np.isnan(high), high, np.fmax(high, source.fits_up_to))
    if limit := limit_of(source, sources):
        low, high = np.minimum(low, np.fmin(low, limit.z)), np.maximum(high, np.fmax(high, limit.z))
    return low, high


def limit_of(source: Source, sources: Sequence[Source]) -> Source | None:
    """Of an interval's width: the same interval's limit, which is offered right after it."""
    if source.name != "interval":
        return None
    at = next(at for at, each in enumerate(sources) if each is source)
    return next((each for each in sources[at + 1 : at + 2] if each.name == "limit"), None)


def signs_differ(
    fields: Reported,
    effect: Effect,
    sources: Sequence[Source],
    z_in_use: FloatArray,
    *,
    signed: bool,
) -> BoolArray:
    """Many print the size of a test after its estimate, and of an effect size after an estimate."""
    own = effect.y
    found: list[BoolArray] = []
    tests = [fields.printed("test").values] if fields.test in ("t", "z") else []
    test_leads = bool(tests and fields.text and fields.text.form.test_leads)
    if (z := fields.given.peek(f"z{fields.suffix}")) is not None:
        tests.append(z)
    if signed:
        found += ((test < 0) & (own > 0) for test in tests)
    if test_leads and fields.says(NEGATIVE_INTERVAL):
        found.append(tests[0] > 0)
    for label, y in signed_estimates(fields):
        if test_leads and label == "r" and fields.test == "z":
            found.append((tests[0] > 0) & (y < 0))  # the r of a rank test is |z|/√n
        elif test_leads:
            found.append(tests[0] * y < 0)
        elif signed:
            found.append(own * y < 0 if label in labels.RATIOS else (y < 0) & (own > 0))
    is_ratio = effect.measure and effect.measure.scale.startswith("log_")
    if is_ratio and has_counts(fields) and (sign := sign_of_groups(fields)) is not None:
        for groups in (source for source in sources if source.name == "groups"):
            found.append((sign * own < 0) & (groups.z + z_in_use > 2 * _APART))
    return any_of(found)

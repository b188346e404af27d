"""What a study's other sources make of the one in use: a small correction, or a doubt."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

import numpy as np

from replimetrics import effects
from replimetrics.typing import BoolArray, FloatArray

from ...engine.given import Refusal, TextArray
from ..cells import z_of_stars
from ..doubts import SOURCES
from ..printed.result import P_ADJUSTED
from ..study import SourceName
from .bounded import Z_FAR, Z_NEAR, bound_on_p
from .choosing import Account, Choice, all_sources
from .cross_checks import differ, limit_of, p_misfits, signs_differ
from .precision import p_figure, stated_sides, z_range_of_p
from .reported import Reported
from .source import JUST_BELOW, Range, Source

_LEAST_MOVED = 1
"""Below this z-value, rounding spoils the standard error that a p-value or a limit implies."""
_FITS = 0.1
"""A z-value this near to that of a one-sided p-value shows that the p-value is one."""


class Precision(NamedTuple):
    """Sizes of z-values, against the null value."""

    z: FloatArray
    names: TextArray
    """Of each row's source."""
    other_z: Sequence[FloatArray] = ()
    """The least and the greatest of the other sources; NaN unless they contradict each other."""
    sign_in_doubt: BoolArray | bool = False


def reconciled(fields: Reported, account: Account, choice: Choice, *, with_size: bool) -> Precision:
    """``with_size`` says whether a size that belies the other sources is a contradiction."""
    effect, used = account.effect, choice.source
    z_plain = used.z if effect.null is None else np.abs(effect.y / used.se)
    plain = replace(effect, null=None, z_in_use=z_plain)
    sources = all_sources(fields, plain, account.offers)
    if used.other_end is not None or (len(sources) < 2 and not (fields.text or fields.has("p"))):
        return Precision(used.z, choice.names)
    tested = sources if effect.null is None else all_sources(fields, effect, account.offers)

    def checked(some: list[Source]) -> list[Source]:
        return [source for source in some if with_size or source.name != "size"]

    p_values = [source for source in sources if source.name == "p"]
    clash, p_clash = differ(checked(sources)), p_misfits(fields, p_values, checked(sources))
    if tested is not sources:  # a p-value may then be one of the null value
        p_clash &= p_misfits(fields, p_values, [replace(used, is_independent=True)])
        clash = clash | differ(checked(tested))
    sign_clash = signs_differ(fields, plain, sources, z_plain, signed=account.signed)
    starred = _by_stars(fields, sources, z_plain)
    fields.warn(SOURCES.notice, clash | p_clash | sign_clash | ~np.isnan(starred))

    in_doubt = (clash | p_clash) & ~choice.is_named
    z, names = _own_word(fields, account, choice, tested, in_doubt)
    others = []
    if in_doubt.any():
        claimed = list(_claimed(fields, tested, p_clash if tested is not sources else None))
        ends = np.fmin.reduce([z, *claimed]), np.fmax.reduce([z, *claimed])
        others = [
            np.where(in_doubt & (end != z), np.clip(end, Z_NEAR, Z_FAR), np.nan) for end in ends
        ]
    if fields.cell:
        gain = 1 if effect.null is None else np.abs(effect.distance / effect.y)
        others.append(np.where(choice.is_named, np.nan, np.clip(starred * gain, Z_NEAR, Z_FAR)))
    return Precision(z, names, others, sign_clash & ~choice.is_named)


def _by_stars(fields: Reported, sources: Sequence[Source], z: FloatArray) -> FloatArray | float:
    """Where a cell's stars claim more than its z: the most that they or its rounding allow."""
    if not (fields.cell and fields.cell.stars):
        return np.nan
    least = z_of_stars(fields.cell.stars)
    most = reduce(np.fmax, (source.range[1] for source in sources), np.array(least / JUST_BELOW))
    return np.where(z < least * JUST_BELOW, most, np.nan)


def _claimed(
    fields: Reported, sources: Sequence[Source], p_clash: BoolArray | None
) -> Iterator[FloatArray]:
    """The z-value by each source. Against a null value, a p counts only where it is at fault."""
    for source in sources:
        if limit := limit_of(source, sources):
            yield _moved(source.z, limit.range)
        elif source.name == "p" and p_clash is not None:
            yield np.where(p_clash, source.z, np.nan)
        elif source.name != "limit" and (source.name != "size" or source.is_independent):
            yield source.z
    if p_clash is None:
        yield from (np.mean(allowed[-1], axis=0) for allowed, _ in _by_exact_p(fields))
        if bound := bound_on_p(fields):
            z = effects.z_from_p(bound.p, 2)
            yield z / JUST_BELOW if bound.is_below else z * JUST_BELOW


def _moved(z: FloatArray, allowed: Range) -> FloatArray:
    nearest = np.clip(z, *allowed)
    return np.where((z >= _LEAST_MOVED) & (nearest >= _LEAST_MOVED), nearest, z)


def _own_word(
    fields: Reported, account: Account, choice: Choice, sources: list[Source], in_doubt: BoolArray
) -> tuple[FloatArray, TextArray]:
    """A z-value by a formula of ours moves to the nearest that the study's own word allows.

    That is its nearer confidence limit, then its test, then its exact p-value or its ``n.s.``.
    An interval that includes the null value has the last word.
    """
    z, names = choice.source.z, choice.names
    movable = choice.is_approximate & ~choice.is_named
    if not movable.any():
        return z, names

    def move(name: SourceName, allowed: Range, rows: BoolArray) -> None:
        nonlocal z, names
        nearest = np.where(movable & rows, _moved(z, allowed), z)
        if (is_moved := np.abs(nearest - z) > 0).any():
            z, names = nearest, np.where(is_moved, name, names)

    limits = [source for source in sources if source.name == "limit"][:1]
    for limit in limits:
        move("limit", limit.range, ~in_doubt | (names == "interval"))
    for test in (source for source in sources if source.is_exact and not source.is_approximate):
        move("test", test.range, ~in_doubt)
    if account.effect.null is None:
        for allowed, is_printed in _by_exact_p(fields):
            move("p", _by_likelier_sides(z, allowed, is_printed), ~in_doubt)
        if (bound := bound_on_p(fields)) and not bound.is_below:
            move("p", (0 * z, effects.z_from_p(bound.p, 2) * JUST_BELOW), ~in_doubt)
    for limit in limits:
        move("limit", (0 * z, limit.range[1]), ~in_doubt & limit.spans_null)
    return z, names


def _by_exact_p(fields: Reported) -> Iterator[tuple[list[Range], bool]]:
    """For each exact p-value its z-values, as one- and as two-sided unless that is stated."""
    quiet = fields.quietly()
    for printed in (False, True):
        try:
            figure = p_figure(quiet, printed=printed)
            if figure is None or (printed and fields.says(P_ADJUSTED)):
                continue
            stated = stated_sides(quiet, figure.field)
        except Refusal:
            continue
        yield [z_range_of_p(figure, sides) for sides in ((stated,) if stated else (1, 2))], printed


def _by_likelier_sides(z: FloatArray, allowed: list[Range], is_printed: bool) -> Range:
    """A printed p-value is two-sided unless it plainly fits one side; a field's may be either."""
    one, two = allowed[0], allowed[-1]
    if not is_printed:
        return np.minimum(one[0], two[0]), np.maximum(one[1], two[1])
    gap_one, gap_two = (np.abs(np.clip(z, *each) - z) for each in (one, two))
    low, high = np.where((gap_one <= _FITS) & (gap_one < gap_two), one, two)
    return low, high

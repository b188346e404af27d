"""From an effect and its sources of precision to the one that is used."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import NamedTuple, NoReturn

import numpy as np

from replimetrics.typing import BoolArray, FloatArray

from ...engine.given import Refusal, TextArray
from ..study import Design, Reading, SourceName
from .reported import Reported
from .source import Effect, Source
from .typed_test import TypedTest

Reader = Callable[[Reported, Effect], Source | None]
Offer = tuple[SourceName, Reader]


@dataclass(frozen=True)
class Account:
    """What a study reports: its effect, and where its precision may come from."""

    effect: Effect
    offers: Sequence[Offer]
    """In the usual order. The first that is present is used, and a fault in it is an error."""
    refuse: Callable[[], NoReturn] | None = None
    """Says why there is none."""
    first: Reader | None = None
    """Comes before them all in the rows that it applies to, and is never an error."""
    last: Reader | None = None
    """Serves if there is no other, and is not cross-checked."""
    test: TypedTest | None = None
    """The one that tells its degrees of freedom."""
    implied_n: FloatArray | None = None
    design: Design = "unknown"
    signed: bool = True
    from_p: bool = False
    wald_se: FloatArray | None = None
    control_risk: FloatArray | None = None
    readings: tuple[Reading, ...] = ()
    """Those in which the effect itself is another."""


class Choice(NamedTuple):
    """The precision that each row was given."""

    source: Source
    """Its figures are those of each row's own source."""
    names: TextArray
    is_approximate: BoolArray
    is_named: BoolArray
    """The rows for which ``se_from`` chose."""


def tentatively(study: Reported, effect: Effect, read: Reader) -> Source | None:
    """A source as far as it can be read, with no error and no warning."""
    quiet = study.quietly()
    try:
        source = read(quiet, effect)
    except Refusal:
        return None
    if source is None or not quiet.faults:
        return source
    is_faulty = reduce(np.logical_or, quiet.faults)
    return replace(source, z=np.where(is_faulty, np.nan, source.z)) if is_faulty.any() else source


def all_sources(study: Reported, effect: Effect, offers: Sequence[Offer]) -> list[Source]:
    return [source for _, read in offers if (source := tentatively(study, effect, read))]


def choose(study: Reported, account: Account) -> Choice:
    pending, used = np.ones(study.given.size, dtype=bool), []
    is_named = ~pending
    for source, rows, by_name in _candidates(study, account, pending):
        if (rows := rows & pending).any():
            used.append((source, rows))
            pending &= ~rows
            is_named |= rows & by_name
            if not pending.any():
                break
    source = used[-1][0]
    names, is_approximate = np.array(source.name, dtype=object), np.array(source.is_approximate)
    for other, rows in used[:-1]:
        z, se = np.where(rows, other.z, source.z), np.where(rows, other.se, source.se)
        other_end = None if source.other_end is None else np.where(rows, np.nan, source.other_end)
        source = replace(source, z=z, se=se, other_end=other_end)
        names = np.where(rows, other.name, names)
        is_approximate = np.where(rows, other.is_approximate, is_approximate)
    return Choice(source, names, is_approximate, is_named)


def _candidates(
    study: Reported, account: Account, pending: BoolArray
) -> Iterator[tuple[Source, BoolArray | bool, bool]]:
    """Sources, each with the rows that it serves, and whether it was asked for by its name.

    The caller keeps ``pending`` up to date.
    """
    effect, setting = account.effect, study.setting("se_from")
    if study.given.has(setting):
        name = study.given.choice(setting)
        bounds = [("p", account.last), ("test", account.last)] if account.last else []
        for read in (read for offered, read in (*account.offers, *bounds) if offered == name):
            if (found := tentatively(study, effect, read)) and found.name == name:
                usable = pending & np.isfinite(found.z) & found.applies
                if effect.measure:
                    usable &= (found.se > 0) & np.isfinite(found.se)
                if usable.any() and (source := _read(study, effect, read, usable)):
                    yield source, usable, True
        if setting != "se_from" or not study.suffix:
            message = f"names a source that the {study.role} lacks, or that cannot be read"
            study.given.require(~pending, setting, f"{message}: leave it out, or name another")
    if account.first and (source := tentatively(study, effect, account.first)):
        yield source, np.isfinite(source.z) & source.applies, False
    usual = [read for name, read in account.offers if name != "limit"]
    for read in (*usual, account.last) if account.last else usual:
        if source := _read(study, effect, read, pending):
            yield source, source.applies, False
    try:
        if account.refuse:
            account.refuse()
        study.refuse("se", f"is required: nothing else gives the {study.role}'s precision")
    except Refusal as refusal:
        raise Refusal(pending.copy(), refusal.field, refusal.messages) from None


def _read(study: Reported, effect: Effect, read: Reader, rows: BoolArray) -> Source | None:
    try:
        return read(study if rows.all() else study.only(rows.copy()), effect)
    except Refusal as refusal:
        raise Refusal(refusal.where & rows, refusal.field, refusal.messages) from None

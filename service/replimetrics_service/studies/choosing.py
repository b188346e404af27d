"""From an effect and its sources of precision to a study: one source is used, and all are kept."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Any, NoReturn

import numpy as np

from replimetrics.criteria import tested_sign
from replimetrics.typing import BoolArray

from ..engine.given import Refusal
from .source import Effect, Source, SourceName
from .study import Reported, Study

Reader = Callable[[Reported, Effect], Source | None]
Offer = tuple[SourceName, Reader]


@dataclass
class Reading:
    """How a study is read: its effect, and where its precision may come from."""

    effect: Effect
    offers: Sequence[Offer]
    """In the usual order. The first that is present is used, and a fault in it is an error."""
    refuse: Callable[[], NoReturn] | None = None
    """Says why there is none."""
    first: Reader | None = None
    """Comes before them all in the rows that it applies to, and is never an error."""
    details: dict[str, Any] = field(default_factory=dict)
    """Further attributes of the study."""


def as_given(source: Source) -> Offer:
    return source.name, lambda study, effect: source


def tentatively(study: Reported, effect: Effect, read: Reader) -> Source | None:
    """A source as far as it can be read, with no error and no warning."""
    quiet = study.only(np.zeros(study.given.size, dtype=bool))
    try:
        source = read(quiet, effect)
    except Refusal:
        return None
    if source is None or not quiet.faults:
        return source
    is_faulty = reduce(np.logical_or, quiet.faults)
    return replace(source, z=np.where(is_faulty, np.nan, source.z)) if is_faulty.any() else source


def choose(study: Reported, reading: Reading) -> Study:
    effect, pending = reading.effect, np.ones(study.given.size, dtype=bool)
    used: list[tuple[Source, BoolArray]] = []
    for source, rows in _candidates(study, reading, pending):
        if (rows := rows & pending).any():
            used.append((source, rows))
            pending &= ~rows
            if not pending.any():
                break
    source = used[-1][0]
    z, se, names = source.z, source.se, np.array(source.name, dtype=object)
    for other, rows in used[:-1]:
        z, se = np.where(rows, other.z, z), np.where(rows, other.se, se)
        names = np.where(rows, other.name, names)
    checked = replace(effect, z_in_use=z)
    sources = [s for _, read in reading.offers if (s := tentatively(study, checked, read))]
    details = reading.details | {
        "se_from": names if names.ndim else source.name,
        "sources": tuple(sources),
        "z_read": z,
    }
    blamed = source.field + study.suffix
    if effect.measure is None:
        return Study.of_z(blamed, tested_sign(effect.y, "original") * z + 0.0, **details)
    return Study.of(blamed, effect.measure, effect.y, se, is_named=effect.is_named, **details)


def _candidates(
    study: Reported, reading: Reading, pending: BoolArray
) -> Iterator[tuple[Source, BoolArray | bool]]:
    """Sources, each with the rows that it serves. The caller keeps ``pending`` up to date."""
    effect, setting = reading.effect, study.setting("se_from")
    if study.given.has(setting):
        name = study.given.choice(setting)
        for read in (read for offered, read in reading.offers if offered == name):
            if found := tentatively(study, effect, read):
                usable = pending & np.isfinite(found.z) & found.applies
                if effect.measure:
                    usable &= found.se > 0
                    usable &= np.isfinite(found.se)
                if usable.any() and (source := _read(study, effect, read, usable)):
                    yield source, usable
        if setting != "se_from" or not study.suffix:
            message = f"names a source that the {study.role} lacks, or that cannot be read"
            study.given.require(~pending, setting, f"{message}: leave it out, or name another")
    if reading.first and (source := tentatively(study, effect, reading.first)):
        yield source, np.isfinite(source.z) & source.applies
    for name, read in reading.offers:
        if name != "limit" and (source := _read(study, effect, read, pending)):
            yield source, source.applies
    try:
        if reading.refuse:
            reading.refuse()
        study.refuse("se", f"is required: nothing else gives the {study.role}'s precision")
    except Refusal as refusal:
        raise Refusal(pending.copy(), refusal.field, refusal.messages) from None


def _read(study: Reported, effect: Effect, read: Reader, rows: BoolArray) -> Source | None:
    try:
        return read(study if rows.all() else study.only(rows.copy()), effect)
    except Refusal as refusal:
        raise Refusal(refusal.where & rows, refusal.field, refusal.messages) from None

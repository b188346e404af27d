"""An original and its replications at several sites. Each site is read as one of a pair."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, replace
from operator import itemgetter
from typing import Any, NamedTuple, TypeVar

import numpy as np

from replimetrics.typing import FloatArray

from ...engine.given import Given
from ...engine.items import Faulty, GivenItems, ItemArray, Items
from ...engine.notices import Notice
from ...studies.fields import RESULT_FIELDS
from ...studies.other_readings import extreme_gains
from ...studies.reading import Pair, read_pair
from ...studies.study import Study
from ..shared.claim import Claim, read_claim
from .fields import OF_SITE, is_setting

LEFT_OUT = Notice(
    "site_left_out",
    "The sites that are named here have no result, and the others were analysed without them.",
)
NAMES_NOT_USED = Notice(
    "site_names_not_used",
    "The row's `site` does not have one name for each replication, so the sites are numbered.",
)
RESULTS = tuple(f"{name}_r" for name in RESULT_FIELDS)
_MOST_NAMED = 20
_T = TypeVar("_T")


class Sites:
    """The lists of a request, and the sites in them that have a result."""

    def __init__(self, given: Given) -> None:
        self._given, first = given, next(filter(given.has, RESULTS), None)
        count = given.value(first).shape[1] if first else 0
        self.source = first or RESULTS[0]
        """The list to blame for what is wrong with the sites together."""
        lists = {name: self._aligned(name, count) for name in OF_SITE if _is_readable(given, name)}
        self._lists = {name: items for name, items in lists.items() if items is not None}
        results = [items[0] for name, items in self._lists.items() if name in RESULTS]
        self.kept = [i for i in range(count) if any(items[i] is not None for items in results)]
        """The places in the lists of the sites that have a result."""
        self._names = self._read_names(count)
        if left_out := sorted(set(range(count)).difference(self.kept)):
            named = [self._listed(row, left_out) for row in range(given.size)]
            given.warn(LEFT_OUT, particulars=named)

    def each(self, read: Callable[[Given], _T]) -> list[tuple[GivenItems, _T]]:
        """What ``read`` makes of the sites, as one row each, for every form that they are in."""
        kinds = [Items(OF_SITE[name], 0) for name in self._lists]
        forms: dict[Hashable, list[int]] = {}
        for at in self.kept:
            items = zip(kinds, self._lists.values(), strict=True)
            forms.setdefault(tuple(k.item_shape(own[0, at]) for k, own in items), []).append(at)
        found = []
        for positions in forms.values():
            some = GivenItems(self._given, self._lists, positions)
            with some.for_whole(self._blamed):
                found.append((some, read(some)))
        self._name_the_warned([some for some, _ in found])
        return found

    def in_order(self, parts: list[tuple[GivenItems, _T]], of: Callable[[_T], Any]) -> FloatArray:
        """One result of :meth:`each`, in the shape (rows, sites)."""
        order = np.argsort([at for some, _ in parts for at in some.positions])
        return np.hstack([some.by_row(of(found)) for some, found in parts])[:, order]

    def _aligned(self, name: str, count: int) -> ItemArray | None:
        """The list with one item for each site; None if it is an earlier answer's result."""
        given = self._given
        items: ItemArray = given.peek(name)
        if items.shape[1] == count:
            return items
        if items.shape[1] == 1 and is_setting(name):
            return items.repeat(count, axis=1)
        if name == "c" or (name == "p_r" and not given.sent("p_sides", "p_sides_r")):
            return None
        message = f"must have as many items as {self.source}: {count}, not {items.shape[1]}"
        if name in (*RESULTS, "se_r"):
            given.refuse(*((name, message) if count else (self.source, f"is required with {name}")))
        # Such as the sites' total size, which is at fault only if their own sizes are needed.
        return np.full((given.size, count), Faulty(f"is unclear, as the list {message}"))

    def _read_names(self, count: int) -> ItemArray:
        given = self._given
        names: ItemArray | None = given.value("site") if given.has("site") else None
        if names is not None and names.shape[1] != count:
            if given.single:
                message = f"must have as many items as {self.source}: {count}, not {names.shape[1]}"
                given.refuse("site", message)
            # A table's column of this name may be the caller's own, such as the original's site.
            given.warn(NAMES_NOT_USED)
            names = None
        if names is None:
            return np.full((given.size, count), None)
        if any(isinstance(name, Faulty) for name in names[0]):
            given.refuse("site", "must be a list of names")
        return names

    def _name_the_warned(self, parts: list[GivenItems]) -> None:
        """A warning that holds for only some of the sites is followed by their names."""
        given, kept = self._given, np.array(self.kept)
        for code in {code for some in parts for code in some.warnings}:
            raised = self.in_order([(s, s.warnings.get(code, False)) for s in parts], np.asarray)
            named = [""] * given.size
            for row in np.flatnonzero(raised.any(axis=1) != raised.all(axis=1)).tolist():
                named[row] = self._listed(row, kept[raised[row] > 0].tolist())
            given.particulars[code] = named

    def _blamed(self, row: int, at: int) -> str:
        name = self._names[row, at]
        return f"item {at + 1} ({name})" if name else f"item {at + 1}"

    def _listed(self, row: int, places: list[int]) -> str:
        more = f" and {len(places) - _MOST_NAMED} more" if len(places) > _MOST_NAMED else ""
        names = (self._names[row, at] or f"replication {at + 1}" for at in places[:_MOST_NAMED])
        return ", ".join(names) + more


def _is_readable(given: Given, name: str) -> bool:
    if name in RESULTS and given.has(name) and given.peek(name) is None:
        given.value(name)  # raises why not
    return given.peek(name) is not None


@dataclass(frozen=True)
class Studies:
    """An original and its replications along the last axis, on one scale.

    On the scale ``z`` their unit is the original's standard error, and where a site's relative
    size is unknown its standard error is NaN.
    """

    sites: Sites
    scale: str
    z: FloatArray
    estimate: FloatArray
    se: FloatArray
    claim: Claim
    forms: list[Study]
    """The original, and a replication of each form that the sites are in."""
    gains: list[FloatArray]
    """The least and the largest factors by which other sources change each study's precision."""

    def other_readings(self) -> Iterator["Studies"]:
        """The original from another source, or else all the replications from theirs."""
        is_original = np.arange(self.z.shape[1]) == 0
        for gain in self.gains:
            for factor in (np.where(is_original, gain, 1), np.where(is_original, 1, gain)):
                if (factor != 1).any():
                    yield replace(self, z=self.z * factor, se=self.se / factor)


class _Site(NamedTuple):
    pair: Pair
    claim: Claim


def read_studies(given: Given, sites: Sites) -> Studies:
    """The studies in the fields of ``site_fields``, of which one replication must have a result."""
    if not sites.kept:
        message = (
            "is missing, so no replication has a result: send the sites' estimates with their "
        )
        given.refuse(sites.source, f"{message}standard errors or sizes, or statistic_r or z_r")
    parts = sites.each(_read_site)
    some, (pair, claim) = parts[0]

    def of_original(column: FloatArray) -> FloatArray:
        return some.by_row(column)[:, 0]

    def of_all(name: str) -> FloatArray:
        replications = sites.in_order(parts, lambda site: getattr(site.pair.r, name))
        return np.column_stack([of_original(getattr(pair.o, name)), replications])

    scales, z = {site.pair.scale for _, site in parts}, of_all("z")
    is_one_original = sites.in_order(parts, lambda site: site.pair.o.z) == z[:, :1]
    given.require(
        is_one_original.all(axis=1) & (len(scales - {"z"}) <= 1),
        sites.source,
        "holds results in measures that have no scale in common: send all sites in one measure",
    )
    scale = "z" if "z" in scales else pair.scale
    if scale == "z":
        c = sites.in_order(parts, lambda site: site.pair.c)
        message = f"must have one item for each site in {sites.source}"
        given.require(~np.isnan(c).any(axis=1) | (not given.has("c")), "c", message)
        se = np.column_stack([np.ones(given.size), 1 / np.sqrt(c)])
        estimate = z * se
    else:
        estimate, se = of_all("estimate"), of_all("se")
    claim = Claim(of_original(claim.null), claim.direction, of_original(claim.sign))
    forms = [pair.o, *(site.pair.r for _, site in parts)]
    gains = []
    if any(len(study.sources) > 1 for study in forms):
        of_sites = [(items, extreme_gains(site.pair.r)) for items, site in parts]
        gains = [
            np.column_stack([of_original(gain), sites.in_order(of_sites, itemgetter(end))])
            for end, gain in enumerate(extreme_gains(pair.o))
        ]
    return Studies(sites, scale, z, estimate, se, claim, forms, gains)


def _read_site(given: Given) -> _Site:
    pair = read_pair(given)
    return _Site(pair, read_claim(given, pair.o, pair.r))

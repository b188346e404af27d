"""A result's sample sizes, and its two groups' means or counts."""

import re

from . import labels, result
from .draft import Draft
from .numbers import Number
from .parts import (
    EACH,
    Count,
    Size,
    Test,
)
from .quantities import Quantity
from .result import certain

_OTHER_LEGEND = re.compile(
    r"[a-z] ?± ?(?:[0-9.]++ ?%? ?)?(?:CI|conf|IQR|MAD|s\.? ?e|standard e)|[a-z] ?± ?[0-9.]++ ?SD",
    re.IGNORECASE,
)
_MULTIPLE = re.compile(r"[a-z] ?± ?[0-9.]++ ?[x×*]? ?s\.? ?e", re.IGNORECASE)


def take_groups(draft: Draft, effects: list[Quantity]) -> None:
    counts = draft.all(Count)
    means = [q for q in draft.quantities if q.is_arm or q.label == labels.MEAN]
    means = [q for q in means if q.sd or q.spread_kind == "se"]
    found: dict[str, Number | None] = {}
    if len(counts) == 2:
        for i, count in enumerate(counts, 1):
            found |= {f"events{i}": count.events, f"n{i}": count.size}
    elif _are_not_deviations(draft):
        draft.form["lacks"] = "two groups' means with margins that are not plainly SDs or SEMs"
    elif len(means) == 2 and all(q.label != labels.DESCRIPTIVE for q in means):
        for i, mean in enumerate(means, 1):
            found |= {
                f"mean{i}": mean.estimate.value if mean.estimate else None,
                f"sd{i}" if mean.sd else f"sem{i}": mean.sd or mean.se,
            }
        if any(number is None or number.doubt for number in found.values()):
            draft.notes.add(result.NUMBER_UNUSED)
            return
        sizes = [size.value for size in draft.all(Size)]
        if [size.group for size in draft.all(Size)] == [EACH]:
            sizes *= 2
        if len(sizes) == 2 and all(sizes):
            found |= {"n1": sizes[0], "n2": sizes[1]}
        if any(mean.spread_kind == "±" for mean in means):
            draft.notes.add(result.SD_ASSUMED)
    if not found and all(effect.label in labels.UNSIGNED for effect in effects):
        found = _arms(draft)
    draft.numbers |= {name: number for name, number in found.items() if number}


def _arms(draft: Draft) -> dict[str, Number | None]:
    """Two values that tell only which is the larger. Means give a sign; percentages check one."""
    arms = [q for q in draft.quantities if q.is_arm]
    values = [q.estimate.value for q in arms if q.estimate]
    if len(values) != 2 or any(value.doubt for value in values):
        return {}
    check_a_sign = draft.form.get("test") in ("t", "z") and all(v.per_cent for v in values)
    is_telling = check_a_sign or arms[0].label == labels.MEAN
    return {"arm1": values[0], "arm2": values[1]} if is_telling else {}


def _are_not_deviations(draft: Draft) -> bool:
    kinds = [q.spread_kind for q in draft.quantities if q.is_arm and q.spread]
    is_other = "±" in kinds and ("se" in kinds or _OTHER_LEGEND.search(draft.words))
    is_multiple = "se" in kinds and _MULTIPLE.search(draft.words)
    return len(kinds) == 2 and bool(is_other or is_multiple)


def take_df(draft: Draft, effects: list[Quantity]) -> None:
    """Those that no test and no correlation has taken: ``b = 0.26, SE = 0.12, df = 8``."""
    if draft.all(Test) or any(name.endswith(".df") for name in draft.numbers):
        return
    found = draft.spare_df or [q.df for q in effects if q.df]
    if len(found) == 2 and draft.is_one(found[0]):
        found = found[1:]  # as an F has them
    elif len(found) == 1 and draft.is_one(found[0]) and "p" in draft.form:
        return  # that of a Wald χ², which is the square of a z
    if len(found) == 1:
        draft.numbers["df"] = certain(draft.text, found[0])
    elif found:
        draft.notes.add(result.NUMBER_UNUSED)


def take_sizes(draft: Draft) -> None:
    sizes = draft.all(Size)
    if "n" in draft.numbers or "n1" in draft.numbers or not sizes:
        return
    values = [size.value for size in sizes if size.value]
    groups = {size.group for size in sizes}
    if len(sizes) == len(values) == 1 and groups == {""}:
        draft.numbers["n"] = values[0]
    elif len(sizes) == len(values) == 2 and len(groups - {"", EACH}) == 2:
        draft.numbers |= {"n1": values[0], "n2": values[1]}
    else:
        draft.notes.add(result.SIZE_UNCLEAR)

"""A result's sample sizes, and its two groups' means or counts."""

from . import labels, result
from .draft import Draft
from .numbers import Number
from .parts import (
    Count,
    Size,
)


def take_groups(draft: Draft) -> None:
    counts = draft.all(Count)
    means = [q for q in draft.quantities if q.sd and (q.is_arm or q.label == labels.MEAN)]
    found: dict[str, Number | None] = {}
    if len(counts) == 2:
        for i, count in enumerate(counts, 1):
            found |= {f"events{i}": count.events, f"n{i}": count.size}
    elif len(means) == 2 and all(q.label != labels.DESCRIPTIVE for q in means):
        for i, mean in enumerate(means, 1):
            found |= {
                f"mean{i}": mean.estimate.value if mean.estimate else None,
                f"sd{i}": mean.sd,
            }
        if any(number is None or number.doubt for number in found.values()):
            return
        sizes = [size.value for size in draft.all(Size)]
        if len(sizes) == 2 and all(sizes):
            found |= {"n1": sizes[0], "n2": sizes[1]}
        if any(mean.spread_kind == "±" for mean in means):
            draft.notes.add(result.SD_ASSUMED)
    draft.numbers |= {name: number for name, number in found.items() if number}


def take_sizes(draft: Draft) -> None:
    sizes = draft.all(Size)
    if "n" in draft.numbers or "n1" in draft.numbers or not sizes:
        return
    values = [size.value for size in sizes if size.value]
    groups = {size.group for size in sizes}
    if len(sizes) == len(values) == 1 and groups == {""}:
        draft.numbers["n"] = values[0]
    elif len(sizes) == len(values) == 2 and len(groups - {""}) == 2:
        draft.numbers |= {"n1": values[0], "n2": values[1]}
    else:
        draft.notes.add(result.SIZE_UNCLEAR)

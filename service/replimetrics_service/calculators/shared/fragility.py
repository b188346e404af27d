"""Whether a verdict depends on which of the things that a study reports gave its precision."""

from collections.abc import Callable, Iterable, Mapping
from copy import copy
from typing import Any

import numpy as np
from pydantic import Field

from replimetrics import criteria
from replimetrics.criteria import Criterion
from replimetrics.typing import BoolArray

from ...engine.calculator import Columns
from ...engine.given import Given, TextArray
from ...engine.notices import Notice
from ...engine.schema import Output
from ...studies.other_readings import other_pairs
from ...studies.reading import Pair
from ...studies.source import SourceName
from .claim import Claim

DEPENDS_ON_SOURCE = Notice(
    "verdict_depends_on_source",
    "A study reports its precision in several ways (a test, a standard error, an interval, a size, "
    "a p-value), and another of them would change a verdict. Choose one with se_from.",
)

Verdicts = Mapping[str, Any]
Judge = Callable[[Pair], Verdicts]


class Sources(Output):
    se_from_o: SourceName = Field(description="What gave the original's precision.")
    se_from_r: SourceName = Field(description="What gave the replication's precision.")
    fragile: str = Field(
        description="The criteria whose verdict would change if a study's precision were taken "
        "from another thing that it reports, with spaces between them."
    )


def warn_if_fragile(
    given: Given, pair: Pair, judge: Judge, verdicts: Verdicts | None = None
) -> dict[str, BoolArray]:
    """The rows in which each of the ``verdicts``, which ``judge`` gave for the pair, can change."""
    if not (others := [judge(other) for other in other_pairs(pair)]):
        return {}
    return warn_if_changed(given, verdicts or judge(pair), others)


def warn_if_changed(
    given: Given, verdicts: Verdicts, others: Iterable[Verdicts]
) -> dict[str, BoolArray]:
    """The rows in which each verdict differs in another reading. A masked one never does."""
    changed: dict[str, BoolArray] = {}
    for other in others:
        for name, verdict in other.items():
            differs = np.ma.filled(verdict != verdicts[name], False)
            changed[name] = changed[name] | differs if name in changed else np.asarray(differs)
    if changed:
        given.warn(DEPENDS_ON_SOURCE, np.any(list(changed.values()), axis=0))
    return changed


def cross_checked(
    given: Given, pair: Pair, answer: Callable[[Given, Pair], Columns], *verdicts: str
) -> Columns:
    """The ``answer`` for the pair, with a warning if one of its ``verdicts`` can change."""
    results = answer(given, pair)
    aside = copy(given)
    aside.warnings = {}  # those of another reading are not the answer's

    def of(found: Columns) -> Verdicts:
        return {name: np.ma.masked_invalid(np.ma.asarray(found[name], float)) for name in verdicts}

    warn_if_fragile(given, pair, lambda other: of(answer(aside, other)), of(results))
    return results


def by_criteria(claim: Claim, rules: Callable[[], list[Criterion]]) -> Judge:
    """The success of each rule, against the claim's null."""

    def judge(pair: Pair) -> Verdicts:
        tested = claim.shifted_pair(pair)
        relevant: BoolArray | bool = True
        if claim.relevance is not None:
            relevant = criteria.is_relevant(pair.r.estimate, claim.relevance, claim.sign)
        found = {}
        for rule in rules():
            studies = tested.o.z, tested.r.z, pair.c if rule.uses_c else None
            verdict = criteria.verdict(*studies, direction=claim.direction, method=rule)
            found[rule.name] = verdict.success & relevant
        return found

    return judge


def source_columns(pair: Pair, changed: Mapping[str, BoolArray]) -> dict[str, Any]:
    """The results of :class:`Sources`."""
    return {"se_from_o": pair.o.se_from, "se_from_r": pair.r.se_from, "fragile": _listed(changed)}


def _listed(changed: Mapping[str, BoolArray]) -> TextArray | None:
    if not changed:
        return None
    patterns = sum(rows.astype(int) << bit for bit, rows in enumerate(changed.values()))
    distinct, places = np.unique(patterns, return_inverse=True)
    texts = [
        " ".join(name for bit, name in enumerate(changed) if pattern >> bit & 1) or None
        for pattern in distinct.tolist()
    ]
    return np.array(texts, dtype=object)[places]

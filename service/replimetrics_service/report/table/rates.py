"""How often a table's studies replicated: in a sentence, by measure and by group."""

from collections.abc import Iterator, Mapping
from typing import Any

from ...findings.names import group_name
from ...studies.doubts import DIRECTION
from ...wording.numbers import counted, rate
from ...wording.phrases import cited
from ..agreement import AGREEMENT, NOT_SUCCESS, QUESTIONS
from ..blocks import Block, Heading, Headline, Paragraph, Quotation, Row, TableBlock, numbers
from ..sections import CHOOSE_BEFOREHAND, NONE_APPLIED, NONE_PRESPECIFIED, n_criteria
from .judged import JudgedTable

Summary = Mapping[str, Any]
"""A row of ``assess/summary``."""


def headline(table: JudgedTable) -> Headline:
    if not table.judged.height:
        why = "Each row's error is below." if table.results.height else "The table has no rows."
        return Headline("No pair could be judged.", why, "failure")
    if not table.any_prespecified:
        return Headline(NONE_PRESPECIFIED, f"{_range_of_rates(table)} {CHOOSE_BEFOREHAND}")
    method = table.prespecified
    detail = f"{table.criteria[method].title if method else 'Each its own'}, at {table.level}."
    if method and table.counting_once and table.prespecified_successes:
        detail += f" The rate is {_rate(table.overall, method)[0]}{table.counting_once}."
    if lacking := table.judged.height - len(table.prespecified_successes):
        detail += f" Not counted, for want of such a verdict: {counted(lacking, 'pair')}."
    return Headline(f"{_successes(table)} succeeded by the pre-specified criterion.", detail)


def for_the_paper(table: JudgedTable) -> Iterator[Block]:
    counted_pairs = len(table.prespecified_successes)
    if method := table.prespecified:
        criterion = cited(table.criteria[method], table.parameters)
        share = f" ({_rate_in_words(table, method)})" if counted_pairs else ""
        text = (
            f"By the pre-specified criterion ({criterion}), {_successes(table)}{share} succeeded "
            f"at {table.level}."
        )
    elif table.any_prespecified:
        text = f"{_successes(table)} succeeded by their pre-specified criteria, at {table.level}."
    else:
        text, counted_pairs = f"{NONE_PRESPECIFIED} {_range_of_rates(table)}", table.judged.height
    if left_out := table.results.height - counted_pairs:
        text += f" Another {counted(left_out, 'pair')} could not be judged."
    if assumed := table.warnings[DIRECTION.code]:
        text += (
            f" In {counted(assumed, 'pair')} a result had no sign, and its direction was assumed."
        )
    yield Heading("For the paper")
    yield Quotation(" ".join([text, *table.claims]))


def success_rates(table: JudgedTable) -> Iterator[Block]:
    discordant = counted(table.overall["n_discordant"], "pair")
    remarks = [f"The criteria disagree on {discordant}."] if len(table.criteria) > 1 else []
    remarks += [CHOOSE_BEFOREHAND] if table.any_prespecified else []
    yield Heading("Success by criterion")
    if remarks:
        yield Paragraph(" ".join(remarks))
    yield _rate_table(table, "Criterion", "Successes", table.titles)
    if table.groups is not None:
        rows: list[Row] = [
            (
                group_name(group["group"]),
                *numbers(f"{group['n']:,}", f"{group['n_failed']:,}"),
                *numbers(*(_count(group, method) for method in table.criteria)),
            )
            for group in table.unweighted(table.groups)
        ]
        header = numbers("Rows", "Not judged", *table.titles.values())
        yield Heading("Successes by group")
        yield TableBlock(("Group", *header), rows, dense=True)


def agreement_rates(table: JudgedTable) -> Iterator[Block]:
    questions = {name: text for name, text in QUESTIONS.items() if table.overall[f"{name}_n"]}
    yield AGREEMENT
    yield NOT_SUCCESS
    yield _rate_table(table, "Question", "Yes", questions)


def _successes(table: JudgedTable) -> str:
    verdicts = table.prespecified_successes
    return f"{sum(verdicts):,} of {counted(len(verdicts), 'replication')}"


def _range_of_rates(table: JudgedTable) -> str:
    shares = [
        table.overall[f"{name}_rate"] for name in table.criteria if table.overall[f"{name}_n"]
    ]
    if not shares:
        return NONE_APPLIED
    lowest, highest = rate(min(shares)), rate(max(shares))
    span = lowest if lowest == highest else f"from {lowest} to {highest}"
    return (
        f"In {counted(table.judged.height, 'pair')}, the rate of success was {span} by the "
        f"{n_criteria(len(shares))} applied, at {table.level}{table.counting_once}."
    )


def _rate_in_words(table: JudgedTable, method: str) -> str:
    share, limits = _rate(table.overall, method)
    clusters = table.overall["n_clusters"]
    allowing = f", allowing for {counted(clusters, 'cluster')}" if clusters else ""
    return f"{share}{table.counting_once}; 95% CI {limits}{allowing}"


def _rate_table(table: JudgedTable, what: str, count: str, titles: Mapping[str, str]) -> TableBlock:
    (counts,) = table.unweighted() if table.counting_once else (table.overall,)
    rows: list[Row] = [
        (title, *numbers(_count(counts, measure), *_rate(table.overall, measure)))
        for measure, title in titles.items()
    ]
    limits = "95% CI (clustered)" if table.cluster_name else "95% CI (Wilson)"
    return TableBlock((what, *numbers(count, f"Rate{table.counting_once}", limits)), rows)


def _count(summary: Summary, measure: str) -> str:
    n = summary[f"{measure}_n"]
    return f"{round(summary[f'{measure}_rate'] * n):,} of {n:,}" if n else "–"


def _rate(summary: Summary, measure: str) -> tuple[str, str]:
    """The rate, and its limits."""
    share, low, high = (summary[f"{measure}_rate{end}"] for end in ("", "_low", "_high"))
    return ("–", "–") if share is None else (rate(share), f"{rate(low)} to {rate(high)}")

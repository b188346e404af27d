"""The report on a table of pairs."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, BinaryIO

import polars as pl

from replimetrics._criteria import CRITERIA
from replimetrics._criteria.base import Criterion

from ..batch import Batch, BatchOptions
from ..batch.headers import find_column
from ..batch.summary import labels_of, summarise
from ..engine.calculator import Calculator
from ..engine.job import Progress
from ..limits import Limits
from ..plots.effects import MOST_PANELS, effects_plot, panels_of
from ..studies.reading import DIRECTION_ASSUMED
from . import sections
from .agreement import QUESTIONS, STEINER_2023
from .blocks import (
    Block,
    Bullets,
    Cell,
    Figure,
    Heading,
    Headline,
    Paragraph,
    Quotation,
    Report,
    Table,
)
from .findings.cautions import codes, meaning
from .findings.criteria import in_order
from .findings.judgement import Judgement, Verdict
from .findings.names import group_name, printable
from .findings.numbers import counted, exact, fixed, p_value, percent
from .row_names import row_names
from .writing import write

_LONGEST_ERROR = 1000


@dataclass(frozen=True)
class JudgedTable:
    results: pl.DataFrame
    """One row of ``JUDGEMENT`` for each row of the table."""
    groups: pl.Series | None
    names: Sequence[str]
    name_header: str | None
    read: Mapping[str, Any]
    """What the batch found in the file."""

    @cached_property
    def judged(self) -> pl.DataFrame:
        return self.results.filter(pl.col("error").is_null())

    @cached_property
    def overall(self) -> dict[str, Any]:
        """The row of ``assess/summary`` for all the pairs, of which there must be some."""
        one_group = pl.repeat(None, self.results.height, dtype=pl.String, eager=True)
        return summarise(self.results, one_group).row(0, named=True)

    @cached_property
    def prespecified(self) -> str | None:
        """The criterion that was chosen for every pair, if there is one."""
        methods = self.judged["prespecified"].unique().to_list()
        return methods[0] if len(methods) == 1 else None

    @cached_property
    def criteria(self) -> list[type[Criterion]]:
        asked = [method for method in CRITERIA if f"{method}_p" in self.results.columns]
        return [CRITERIA[method] for method in in_order(asked, self.prespecified)]

    @cached_property
    def warnings(self) -> Counter[str]:
        """How many rows have each."""
        return Counter(code for row in self.results["warnings"] for code in codes(row))

    @property
    def level(self) -> str:
        alphas = self.judged["level"].unique()
        return f"one-sided α = {exact(alphas[0])}" if len(alphas) == 1 else "each pair's own α"


def run(
    calculator: Calculator,
    data: bytes,
    sink: BinaryIO,
    options: BatchOptions,
    limits: Limits,
    progress: Progress | None = None,
) -> dict[str, object]:
    """Write the report to ``sink``, and return what was read."""
    batch = Batch(calculator, data, options, limits)
    by = None if options.by is None else find_column(batch.table, options.by, "by")
    groups = None if by is None else labels_of(batch, options.by, limits)
    results = pl.concat(batch.results(progress))
    name_header, names = row_names(batch, by)
    table = JudgedTable(results, groups, names, name_header, batch.summary())
    sink.write(write(_report(table), options.format))
    return batch.summary()


def _report(table: JudgedTable) -> Report:
    blocks = [_headline(table), *_cautions(table)]
    if table.judged.height:
        blocks += [
            Heading("For the paper"),
            Quotation(_for_the_paper(table)),
            *_rates(table),
            *_rates_by_group(table),
            *_effects(table),
        ]
    blocks += [
        *_rows(table),
        Heading("Assumptions"),
        Bullets(list(_assumptions(table))),
        *_inputs(table),
        *sections.reference_section(table.criteria, STEINER_2023),
    ]
    return Report("Replication report", None, blocks, wide=True)


def _headline(table: JudgedTable) -> Headline:
    if not table.judged.height:
        why = "Each row's error is below." if table.results.height else "The table has no rows."
        return Headline("No pair could be judged.", why, "failure")
    if not (verdicts := _prespecified_verdicts(table)):
        return Headline(
            "No criterion was pre-specified.",
            f"{_range_of_rates(table)} {sections.CHOOSE_BEFOREHAND}",
        )
    successes = [verdict.success for verdict in verdicts if verdict.success is not None]
    title = CRITERIA[table.prespecified].title if table.prespecified else "Each pair's own"
    detail = f"{title}, at {table.level}."
    if unjudged := table.judged.height - len(successes):
        detail += f" Without such a verdict, and not counted: {counted(unjudged, 'more pair')}."
    return Headline(f"{_share(successes)} succeeded by the pre-specified criterion.", detail)


def _prespecified_verdicts(table: JudgedTable) -> list[Verdict]:
    rows = table.judged.filter(pl.col("prespecified").is_not_null()).iter_rows(named=True)
    return [verdict for row in rows if (verdict := Judgement(row).prespecified)]


def _share(successes: Sequence[bool]) -> str:
    return f"{sum(successes):,} of {counted(len(successes), 'replication')}"


def _range_of_rates(table: JudgedTable) -> str:
    rates = [table.overall[f"{criterion.name}_rate"] for criterion in table.criteria]
    if not (rates := sorted(rate for rate in rates if rate is not None)):
        return "None of the criteria could be applied."
    span = " to ".join(dict.fromkeys(map(_rate, (rates[0], rates[-1]))))
    return (
        f"Of {counted(table.judged.height, 'replication')}, {span} succeeded by the "
        f"{counted(len(rates), 'criterion', 'criteria')} applied, at {table.level}."
    )


def _for_the_paper(table: JudgedTable) -> str:
    verdicts = _prespecified_verdicts(table)
    successes = [verdict.success for verdict in verdicts if verdict.success is not None]
    if not verdicts:
        text = f"No success criterion was pre-specified. {_range_of_rates(table)}"
    elif method := table.prespecified:
        cited = sections.cited(CRITERIA[method], table.read["parameters"])
        rate = f" ({_rate_with_limits(table.overall, method)})" if successes else ""
        text = (
            f"By the pre-specified criterion ({cited}), {_share(successes)}{rate} succeeded at "
            f"{table.level}."
        )
    else:
        text = f"By each pair's pre-specified criterion, {_share(successes)} succeeded at {table.level}."
    if left_out := table.results.height - (len(successes) if verdicts else table.judged.height):
        text += f" A further {counted(left_out, 'pair')} could not be judged."
    if assumed := table.warnings[DIRECTION_ASSUMED.code]:
        text += (
            f" In {counted(assumed, 'pair')} a result had no sign, and its direction was assumed."
        )
    return text


def _cautions(table: JudgedTable) -> Iterator[Block]:
    items = [
        f"Warning {number}, in {counted(count, 'row')}: {meaning(warning)}"
        for number, (warning, count) in enumerate(table.warnings.items(), 1)
    ]
    if failed := table.read["n_failed"]:
        rows = f"{failed:,} of {counted(table.results.height, 'row')}"
        items.insert(0, f"Not judged: {rows}. They count in no rate, and their errors are below.")
    if items:
        yield Bullets(items, "warnings")


def _rate(share: float) -> str:
    """In whole per cent, but 0% and 100% only for none and for all."""
    return (
        percent(share, 3 if share > 0.5 else 1)
        if 0 < min(share, 1 - share) < 0.01
        else f"{share:.0%}"
    )


def _rate_with_limits(summary: Mapping[str, Any], measure: str) -> str:
    rate, low, high = (summary[f"{measure}_rate{end}"] for end in ("", "_low", "_high"))
    return f"{_rate(rate)}; 95% CI {low:.0%} to {high:.0%}"


def _count(summary: Mapping[str, Any], measure: str) -> str:
    n = summary[f"{measure}_n"]
    return f"{round(summary[f'{measure}_rate'] * n):,} of {n:,}" if n else "–"


def _rate_table(
    summary: Mapping[str, Any], header: tuple[str, str], titles: Mapping[str, str]
) -> Table:
    rows = []
    for measure, title in titles.items():
        rate, low, high = (summary[f"{measure}_rate{end}"] for end in ("", "_low", "_high"))
        figures = ("–", "–") if rate is None else (_rate(rate), f"{low:.0%} to {high:.0%}")
        rows.append(
            (title, *(Cell(text, "number") for text in (_count(summary, measure), *figures)))
        )
    first, second = header
    return Table(
        (first, *(Cell(text, "number") for text in (second, "Rate", "95% CI (Wilson)"))), rows
    )


def _rates(table: JudgedTable) -> Iterator[Block]:
    overall = table.overall
    yield Heading("Success by criterion")
    choice = f" {sections.CHOOSE_BEFOREHAND}" if _prespecified_verdicts(table) else ""
    yield Paragraph(f"The criteria disagree on {counted(overall['n_discordant'], 'pair')}.{choice}")
    titles = {c.name: sections.titled(c, table.prespecified) for c in table.criteria}
    yield _rate_table(overall, ("Criterion", "Successes"), titles)
    yield Heading("Do the results agree?")
    questions = {name: text for name, text in QUESTIONS.items() if overall[f"{name}_n"]}
    yield _rate_table(overall, ("Question", "Yes"), questions)


def _rates_by_group(table: JudgedTable) -> Iterator[Block]:
    if table.groups is None:
        return
    rows = [
        (
            group_name(group["group"]),
            *(Cell(f"{group[name]:,}", "number") for name in ("n", "n_failed")),
            *(Cell(_count(group, criterion.name), "number") for criterion in table.criteria),
        )
        for group in summarise(table.results, table.groups).iter_rows(named=True)
    ]
    titles = (
        "Rows",
        "Not judged",
        *(sections.titled(c, table.prespecified) for c in table.criteria),
    )
    yield Heading("Successes by group")
    yield Table(("Group", *(Cell(title, "number") for title in titles)), rows, dense=True)


def _effects(table: JudgedTable) -> Iterator[Block]:
    criterion = table.criteria[0]
    points = table.results.with_columns(success=pl.col(f"{criterion.name}_success"))
    panels = panels_of(points, table.groups)
    if len(panels) > MOST_PANELS:
        panels = panels_of(points, None)
    if panels:
        yield Heading("Effects")
        overall = table.overall
        if overall["relative_effect_median"] is not None:
            q1, median, q3 = (
                percent(overall[f"relative_effect_{q}"], 3) for q in ("q1", "median", "q3")
            )
            yield Paragraph(
                f"On the analysis scale, the median replication found {median} of its original's "
                f"effect (quartiles {q1} and {q3})."
            )
        yield Figure(effects_plot(panels, f"{criterion.title}, at {table.level}", points.height))


def _rows(table: JudgedTable) -> Iterator[Block]:
    if not table.results.height:
        return
    numbers = {warning: str(number) for number, warning in enumerate(table.warnings, 1)}
    labels: dict[str, Sequence[str]] = {}
    if any(table.names):
        labels[table.name_header or "Study"] = table.names
    header = [
        "Original",
        "Replication",
        *(sections.titled(c, table.prespecified) for c in table.criteria),
        "Warnings",
    ]
    rows = []
    for i, row in enumerate(table.results.iter_rows(named=True)):
        cells: list[Cell | str] = [
            str(i + 1),
            *(Cell(names[i], "words") for names in labels.values()),
        ]
        if row["error"]:
            cells.append(
                Cell(f"Not judged. {printable(row['error'], _LONGEST_ERROR)}", "error", len(header))
            )
        else:
            judgement = Judgement(row)
            cells += [Cell(_study(judgement, study), "figures") for study in "or"]
            cells += [_verdict(judgement, c.name, table) for c in table.criteria]
            cells.append(", ".join(numbers[warning] for warning in judgement.warnings))
        rows.append(cells)
    yield Heading("Every pair")
    yield Paragraph(
        f"Each criterion's p-value, with ✓ for success and ✗ for none at {table.level}, and – for "
        f"no verdict. {sections.ALPHA_SCALE} The intervals have the level 1 − 2α."
    )
    yield Table(("Row", *labels, *header), rows, dense=True)


def _study(judgement: Judgement, study: str) -> str:
    if effect := judgement.effect:
        return f"{effect.symbol} {effect.with_limits(judgement.interval(study))}"
    return f"z {fixed(judgement.results[f'z_{study}'])}"


def _verdict(judgement: Judgement, method: str, table: JudgedTable) -> Cell:
    verdict = judgement.verdicts[method]
    text = "–" if verdict.p is None else p_value(verdict.p, judgement.alpha)
    if verdict is judgement.prespecified and not table.prespecified:
        text += " (pre-specified)"
    return sections.marked(text, verdict.success)


def _assumptions(table: JudgedTable) -> Iterator[str]:
    yield sections.NORMAL_ESTIMATES
    yield "The limits of a rate take the pairs as independent of each other."
    if "r" in table.judged["shown_as"]:
        yield sections.AS_CORRELATIONS
    for criterion in table.criteria:
        yield f"{criterion.title}: {criterion.assumptions}"


def _inputs(table: JudgedTable) -> Iterator[Block]:
    columns, parameters = table.read["columns"], table.read["parameters"]
    rows = [
        *((name, printable(header), "column") for name, header in columns.items()),
        *((name, sections.as_text(value), "for all rows") for name, value in parameters.items()),
    ]
    yield Heading("Inputs")
    yield Paragraph(
        f"The table has {counted(table.results.height, 'row')}. Other fields have their defaults."
    )
    yield Table(("Field", "Value", "Source"), [(a, Cell(b, "words"), c) for a, b, c in rows])

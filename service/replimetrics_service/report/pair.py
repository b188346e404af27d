"""The report on an original and its replication."""

from collections.abc import Iterator

from replimetrics._criteria.base import HELD_2022

from ..engine.request import Request
from ..plots.pair import pair_plot
from ..plots.regions import regions_plot
from ..studies.reading import DIRECTION_ASSUMED
from . import sections
from .agreement import STEINER_2023, agreement_section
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
    tone_of,
)
from .findings.effects import EFFECTS, Interval, confidence
from .findings.judgement import Judgement
from .findings.numbers import counted, exact, fixed, number, p_equals, p_value, percent

_STUDIES = {"o": "Original", "r": "Replication"}
_NEEDS_C = "It needs standard errors, sample sizes or the variance ratio c."


def pair_report(judgement: Judgement, request: Request) -> Report:
    criteria = [verdict.criterion for verdict in judgement.verdicts.values()]
    blocks = [
        _headline(judgement),
        *sections.warning_list(judgement.warnings),
        Heading("For the paper"),
        Quotation(" ".join(_for_the_paper(judgement))),
        *_studies(judgement),
        *_verdicts(judgement),
        *agreement_section(judgement),
        Heading("Assumptions"),
        Bullets(list(_assumptions(judgement))),
        *sections.input_section(request, judgement.inputs),
        *sections.reference_section(criteria, HELD_2022, STEINER_2023),
    ]
    return Report("Replication report", judgement.inputs.get("study"), blocks)


def _headline(judgement: Judgement) -> Headline:
    verdict, alpha = judgement.prespecified, judgement.alpha
    if verdict is None:
        detail = f"{_tally(judgement)} {sections.CHOOSE_BEFOREHAND}"
        return Headline("No criterion was pre-specified.", detail)
    title = verdict.criterion.title
    if verdict.p is None:
        return Headline("The pre-specified criterion gives no verdict.", f"{title}. {_NEEDS_C}")
    side = "at or below" if verdict.success else "above"
    detail = f"{title}: {p_equals(verdict.p, alpha)}, {side} the one-sided α = {exact(alpha)}."
    if not verdict.success:
        detail += " That alone does not show that there is no effect."
    text = f"The replication {_succeeded(verdict.success)} by the pre-specified criterion."
    return Headline(text, detail, tone_of(verdict.success))


def _succeeded(success: bool | None) -> str:
    return "succeeded" if success else "did not succeed"


def _tally(judgement: Judgement) -> str:
    verdicts = [v.success for v in judgement.verdicts.values() if v.success is not None]
    if not verdicts:
        return "None of the criteria could be applied."
    return (
        f"The replication met {sum(verdicts)} of the {counted(len(verdicts), 'criterion', 'criteria')} "
        f"applied, at one-sided α = {exact(judgement.alpha)}."
    )


def _for_the_paper(judgement: Judgement) -> Iterator[str]:
    original, replication = (_result(judgement, study) for study in _STUDIES)
    yield f"The original study found {original}, and the replication {replication}."
    if DIRECTION_ASSUMED.code in judgement.warnings:
        yield "A result was reported without a sign, so its direction was assumed."
    elif judgement.results["z_o"] * judgement.results["z_r"] < 0:
        yield "The two results point in opposite directions."
    if (direction := judgement.inputs["direction"]) != "original":
        yield f"The tests were for a {direction} effect."

    if (verdict := judgement.prespecified) is None:
        yield f"No success criterion was pre-specified. {_tally(judgement)}"
        return
    criterion = f"pre-specified criterion ({sections.cited(verdict.criterion, judgement.inputs)})"
    if verdict.p is None:
        yield f"The {criterion} could not be applied."
        return
    scale = " on the scale of α" if verdict.criterion.level_exponent > 1 else ""
    yield (
        f"By the {criterion}, the replication {_succeeded(verdict.success)} "
        f"({p_equals(verdict.p, judgement.alpha)}{scale}; one-sided α = {exact(judgement.alpha)})."
    )


def _result(judgement: Judgement, study: str) -> str:
    p = f"one-sided {p_equals(judgement.results[f'p_{study}'], judgement.alpha)}"
    if not (effect := judgement.effect):
        return f"z = {fixed(judgement.results[f'z_{study}'])} ({p})"
    estimate, se = judgement.results[f"estimate_{study}"], judgement.results[f"se_{study}"]
    return effect.in_words(estimate, se, judgement.alpha, p)


def _studies(judgement: Judgement) -> Iterator[Block]:
    results, effect, alpha = judgement.results, judgement.effect, judgement.alpha
    header: list[Cell | str] = ["Study", Cell("z", "number"), Cell("One-sided p", "number")]
    rows: list[list[Cell | str]] = []
    for study, name in _STUDIES.items():
        z, p = fixed(results[f"z_{study}"]), p_value(results[f"p_{study}"], alpha)
        rows.append([name, Cell(z, "number"), Cell(p, "number")])
    if effect:
        pooled = Interval.around(results["pooled_estimate"], results["pooled_se"], alpha)
        header.insert(1, f"{effect.title} ({confidence(alpha)} CI)")
        rows.append(["Both, pooled (fixed effect)", "", ""])
        for row, interval in zip(rows, [*map(judgement.interval, _STUDIES), pooled], strict=True):
            row.insert(1, Cell(effect.with_limits(interval), "figures"))
    yield Heading("The two studies")
    yield Table(header, rows)
    if (c := results["c"]) is not None:
        text = f"The replication has c = {number(c)} times the original's precision (1/variance)."
        if (share := results["relative_effect"]) is not None:
            text += f" On the analysis scale, its effect is {percent(share, 3)} of the original's."
        yield Paragraph(text)
    yield Figure(pair_plot(judgement))


def _verdicts(judgement: Judgement) -> Iterator[Block]:
    yield Heading("Verdicts")
    choice = f" {sections.CHOOSE_BEFOREHAND}" if judgement.prespecified else ""
    level = f"Success is p ≤ {exact(judgement.alpha)}."
    yield Paragraph(f"{sections.ALPHA_SCALE} {level}{choice}")
    rows = [
        (
            sections.titled(verdict.criterion, judgement.results["prespecified"]),
            Cell("–" if verdict.p is None else p_value(verdict.p, judgement.alpha), "number"),
            sections.marked(verdict.word, verdict.success),
            Cell(_NEEDS_C if verdict.p is None else verdict.criterion.assumptions, "words"),
        )
        for verdict in judgement.verdicts.values()
    ]
    yield Table(("Criterion", Cell("p", "number"), "Verdict", "What it asks"), rows)
    yield Figure(regions_plot(judgement))


def _assumptions(judgement: Judgement) -> Iterator[str]:
    direction = judgement.inputs["direction"]
    if direction == "original":
        yield "The tests are one-sided, in the direction of the original's result."
    else:
        side = "above" if direction == "positive" else "below"
        yield f"The tests are one-sided, for a {direction} effect; for a ratio, that is {side} 1."
    yield sections.NORMAL_ESTIMATES
    if judgement.effect is EFFECTS["r"]:
        yield sections.AS_CORRELATIONS
    if judgement.prespecified:
        yield "That the criterion was pre-specified is the sender's statement, and was not checked."

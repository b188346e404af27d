"""The report on an original and its replication."""

from collections.abc import Iterator

from replimetrics.criteria import CRITERIA

from ..calculators.judge.words import NEEDS_C
from ..engine.request import Request
from ..findings.cautions import in_words
from ..findings.judgement import Judgement
from ..plots.pair import pair_plot
from ..plots.regions import regions_plot
from ..studies.doubts import DIRECTION
from ..wording.effects import EFFECTS, Interval, confidence
from ..wording.numbers import exact, fixed, number, p_equals, p_value, percent
from ..wording.phrases import cited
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
    Row,
    TableBlock,
    numbers,
    tone_of,
)

_STUDIES = {"o": "Original", "r": "Replication"}


def pair_report(judgement: Judgement, request: Request) -> Report:
    criteria = [verdict.criterion for verdict in judgement.verdicts.values()]
    blocks = [
        _headline(judgement),
        *sections.warning_list(in_words(judgement.warnings)),
        Heading("For the paper"),
        Quotation(" ".join(_for_the_paper(judgement))),
        *studies_section(judgement),
        *_verdicts(judgement),
        *agreement_section(judgement),
        Heading("Assumptions"),
        Bullets(list(_assumptions(judgement))),
        *sections.input_section(request, judgement.inputs),
        *sections.reference_section(
            criteria,
            CRITERIA["sceptical_golden"].citation,
            STEINER_2023,
            *judgement.claim.references,
        ),
    ]
    return Report("Replication report", judgement.inputs.get("study"), blocks)


def _headline(judgement: Judgement) -> Headline:
    answer, assumptions, verdict = judgement.headline
    choice = "The criterion was pre-specified."
    if judgement.prespecified is None:
        choice = f"{sections.NONE_PRESPECIFIED} {sections.CHOOSE_BEFOREHAND}"
    return Headline(answer, f"{assumptions} {choice}", tone_of(verdict))


def succeeded(success: bool | None) -> str:
    return "succeeded" if success else "did not succeed"


def _tally(judgement: Judgement) -> str:
    verdicts = [v.success for v in judgement.verdicts.values() if v.success is not None]
    if not verdicts:
        return sections.NONE_APPLIED
    return (
        f"The replication met {sum(verdicts)} of the {sections.n_criteria(len(verdicts))} "
        f"applied, at one-sided α = {exact(judgement.alpha)}."
    )


def results_in_words(judgement: Judgement) -> Iterator[str]:
    """What the two studies found, and what they were tested for."""
    original, replication = (_result(judgement, study) for study in _STUDIES)
    yield f"The original study found {original}, and the replication {replication}."
    if DIRECTION.code in judgement.warnings:
        yield "A result was reported without a sign, so its direction was assumed."
    elif judgement.results["z_o"] * judgement.results["z_r"] < 0:
        where = "lie on opposite sides of the null value" if judgement.claim.null else None
        yield f"The two results {where or 'point in opposite directions'}."
    if tested := judgement.claim.tested_for(judgement.inputs["direction"]):
        yield f"The tests were for {tested}."
    yield from judgement.claim.relevance_rule
    if judgement.irrelevance:
        yield judgement.irrelevance


def _for_the_paper(judgement: Judgement) -> Iterator[str]:
    yield from results_in_words(judgement)
    if (verdict := judgement.prespecified) is None:
        yield f"{sections.NONE_PRESPECIFIED} {_tally(judgement)}"
        return
    criterion = f"pre-specified criterion ({cited(verdict.criterion, judgement.inputs)})"
    if verdict.p is None:
        yield f"The {criterion} could not be applied."
        return
    scale = " on the scale of α" if verdict.criterion.level_exponent > 1 else ""
    yield (
        f"By the {criterion}, the replication {succeeded(verdict.success)} "
        f"({p_equals(verdict.p, judgement.alpha)}{scale}; one-sided α = {exact(judgement.alpha)})."
    )


def _result(judgement: Judgement, study: str) -> str:
    p = f"one-sided {p_equals(judgement.results[f'p_{study}'], judgement.alpha)}"
    if not (effect := judgement.effect):
        return f"z = {fixed(judgement.results[f'z_{study}'])} ({p})"
    estimate, se = judgement.results[f"estimate_{study}"], judgement.results[f"se_{study}"]
    return effect.in_words(estimate, se, judgement.alpha, p)


def studies_section(judgement: Judgement) -> Iterator[Block]:
    results, alpha = judgement.results, judgement.alpha
    tests = {
        name: numbers(fixed(results[f"z_{study}"]), p_value(results[f"p_{study}"], alpha))
        for study, name in _STUDIES.items()
    }
    titles = numbers("z", "One-sided p")
    yield Heading("The two studies")
    if null := judgement.claim.null:
        yield Paragraph(f"The z-values and p-values are against {judgement.claim.value(null)}.")
    if effect := judgement.effect:
        intervals = {name: judgement.interval(study) for study, name in _STUDIES.items()}
        pooled = Interval.around(results["pooled_estimate"], results["pooled_se"], alpha)
        rows: list[Row] = [
            (name, Cell(effect.with_limits(interval), "figures"), *tests.get(name, ("", "")))
            for name, interval in {**intervals, "Both, pooled (fixed effect)": pooled}.items()
        ]
        yield TableBlock(("Study", f"{effect.title} ({confidence(alpha)} CI)", *titles), rows)
    else:
        yield TableBlock(("Study", *titles), [(name, *cells) for name, cells in tests.items()])
    if (c := results["c"]) is not None:
        text = f"The variance ratio c, about the ratio of the sample sizes, is {number(c)}."
        if (share := results["relative_effect"]) is not None:
            text += f" The replication found {percent(share, 3)} of the original's effect"
            text += ", both measured from the null value" if judgement.claim.null else ""
            text += f", {sections.ON_SCALE}." if effect and effect.is_transformed else "."
        yield Paragraph(text)
    yield Figure(pair_plot(judgement))


def _verdicts(judgement: Judgement) -> Iterator[Block]:
    yield Heading("Verdicts")
    choice = f" {sections.CHOOSE_BEFOREHAND}" if judgement.prespecified else ""
    level = " ".join([f"Success is p ≤ {exact(judgement.alpha)}.", *judgement.claim.relevance_rule])
    yield Paragraph(f"{sections.ALPHA_SCALE} {level}{choice}")
    rows = [
        (
            sections.titled(verdict.criterion, judgement.results["prespecified"]),
            Cell(verdict.p_text(judgement.alpha), "number"),
            sections.marked(verdict, verdict.word),
            Cell(NEEDS_C if verdict.p is None else verdict.criterion.assumptions, "words"),
        )
        for verdict in judgement.verdicts.values()
    ]
    yield TableBlock(("Criterion", Cell("p", "number"), "Verdict", "What it asks"), rows)
    if judgement.inputs.get("limiting_effect", 1) != 1:
        yield Paragraph(
            "With this limiting effect, the golden level is to be compared with the two-trials "
            f"rule at α = {number(judgement.results['alpha_equivalent'])}."
        )
    yield Figure(regions_plot(judgement))


def _assumptions(judgement: Judgement) -> Iterator[str]:
    direction = judgement.inputs["direction"]
    if judgement.claim.null:
        yield f"The tests are one-sided, for {judgement.claim.against_null}."
    elif direction == "original":
        yield "The tests are one-sided, in the direction of the original's result."
    else:
        side = "above" if direction == "positive" else "below"
        yield f"The tests are one-sided, for a {direction} effect; for a ratio, that is {side} 1."
    yield sections.NORMAL_ESTIMATES
    if judgement.effect is EFFECTS["r"]:
        yield sections.AS_CORRELATIONS
    if judgement.prespecified:
        yield sections.TAKEN_ON_TRUST

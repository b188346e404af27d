"""The report on an original alone: how large its replication must be."""

from collections.abc import Iterator

from replimetrics.criteria import DEFAULT_METHOD, SIDES

from ..engine.request import Request
from ..findings.effects import EFFECTS
from ..findings.numbers import fixed, percent
from ..findings.plan import Plan, Size
from ..plots.power import power_plot
from . import sections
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
)


def plan_report(plan: Plan, request: Request) -> Report:
    blocks = [
        _headline(plan),
        *sections.warning_list(plan.warnings),
        *_for_the_protocol(plan),
        *_sizes(plan),
        Heading("Assumptions"),
        Bullets(list(_assumptions(plan))),
        *sections.input_section(request, plan.inputs),
        *sections.reference_section(size.criterion for size in plan.sizes.values()),
    ]
    return Report("Replication plan", plan.inputs.get("study"), blocks)


def _headline(plan: Plan) -> Headline:
    if "method" not in plan.inputs:
        detail = f"Choose one below, and name it in the protocol. {sections.CHOOSE_BEFOREHAND}"
        return Headline(sections.NONE_PRESPECIFIED, detail)
    size = plan.sizes[plan.inputs["method"]]
    if size.c:
        detail = f"{size.criterion.title} (pre-specified), {_goal(plan)} at {plan.level}."
        return Headline(f"The replication needs {_amount(plan, size)}.", detail, "success")
    which = "No sample size" if size.c is None else "Even the smallest replication"
    text = f"{which} meets the goal by the pre-specified criterion."
    return Headline(text, f"{size.criterion.title}. {size.reason}", "failure")


def _goal(plan: Plan) -> str:
    if share := plan.inputs.get("relative_effect_min"):
        return f"for an estimate of {percent(share)} of the original's to just succeed"
    return f"for a power of {percent(plan.inputs['power'])}"


def _amount(plan: Plan, size: Size) -> str:
    if size.n_r is None:
        return f"{size.relative} times the original's sample size"
    if (groups := plan.inputs["groups"]) == 1:
        return f"a total sample size of {size.n_r:,}"
    each = f"{size.n_r_per_group:,} in each of {groups:,} groups"
    return f"a total sample size of at least {size.n_r:,} ({each})"


def _for_the_protocol(plan: Plan) -> Iterator[Block]:
    possible = {method: size for method, size in plan.sizes.items() if size.c}
    fallback = DEFAULT_METHOD if DEFAULT_METHOD in possible else next(iter(possible), "")
    if (size := possible.get(plan.inputs.get("method", fallback))) is None:
        return
    yield Heading("For the protocol")
    if "method" not in plan.inputs:
        yield Paragraph("This is an example. Send your criterion as method to get its sentence.")
    assuming = f", assuming that {plan.expectation}" if "power" in plan.inputs else ""
    direction = plan.inputs.get("direction", "original")
    tested = "" if direction == "original" else f", for a {direction} effect"
    yield Quotation(
        f"The original study found {_original(plan)}. Replication success will be judged by one "
        f"pre-specified criterion ({sections.cited(size.criterion, plan.inputs)}) at {plan.level}"
        f"{tested}. The replication needs {_amount(plan, size)} {_goal(plan)}{assuming}."
    )


def _original(plan: Plan) -> str:
    original = plan.original
    size = [f"n = {original['n_o']:,}"] if original["n_o"] else []
    if not (effect := EFFECTS.get(original["shown_as"])):
        return f"z = {fixed(original['z_o'])}" + "".join(f" ({n})" for n in size)
    alpha = plan.inputs["alpha"] / SIDES[plan.inputs["alternative"]]
    return effect.in_words(original["estimate_o"], original["se_o"], alpha, *size)


def _sizes(plan: Plan) -> Iterator[Block]:
    has_n, has_groups = bool(plan.original["n_o"]), plan.inputs.get("groups", 1) > 1
    counts = {"Total n": "n_r"} if has_n else {}
    counts |= {"Per group": "n_r_per_group"} if has_groups else {}
    titles = ("Size ratio c", *counts, "Conditional type-I error")
    rows: list[Row] = []
    for size in plan.sizes.values():
        error = size.conditional_type1_error
        figures = (
            size.relative,
            *(f"{n:,}" if (n := getattr(size, name)) else "–" for name in counts.values()),
            "–" if error is None else percent(error, 3),
        )
        title = sections.titled(size.criterion, plan.inputs.get("method"))
        remark = Cell(size.reason or size.criterion.assumptions, "words")
        rows.append((title, *numbers(*figures), remark))
    yield Heading("Sample size by criterion")
    yield Paragraph(
        f"The original study found {_original(plan)}. These are the sizes {_goal(plan)} at "
        f"{plan.level}. The conditional type-I error is the chance of success at that size if "
        "there is no effect: a criterion that needs fewer observations pays with a larger error."
    )
    yield TableBlock(("Criterion", *numbers(*titles), "Remarks"), rows)
    yield Figure(power_plot(plan))


def _assumptions(plan: Plan) -> Iterator[str]:
    yield f"Power assumes that {plan.expectation}."
    if plan.inputs["design_prior"] == "conditional" and not plan.inputs["shrinkage"]:
        yield (
            "Published estimates are often too large, and the power is then lower. A shrinkage, "
            "or the design prior empirical_bayes, allows for that."
        )
    yield (
        "The replication has the original's design, so that the ratio c of their precisions is "
        "about that of their sample sizes. A size counts what the original's counts: "
        "participants, pairs or events."
    )
    yield sections.NORMAL_ESTIMATES
    if plan.original["shown_as"] == "r":
        yield sections.AS_CORRELATIONS
    if "method" in plan.inputs:
        yield sections.CHOOSE_BEFOREHAND

"""What calculators of several groups say alike: a verdict, and which options apply."""

from replimetrics.criteria import CRITERIA
from replimetrics.design import PRIOR_OPTIONS

from ...engine.results import warning_codes
from ...engine.words import Finding, Headline, by_choice
from ...studies.doubts import DOUBTS
from ...wording.numbers import p_equals
from ...wording.phrases import claim, in_prose, level, null_name, sentences

METHOD_APPLIES = by_choice("method", {name: kind.options for name, kind in CRITERIA.items()})
PRIOR_APPLIES = by_choice("design_prior", PRIOR_OPTIONS)


def on_alpha_scale(p: float, exponent: float, success: bool | None, alpha: float) -> float:
    """A p-value that is judged at ``alpha**exponent``, as it is compared with ``alpha``."""
    p **= 1 / exponent
    # A p-value that is the level itself can come back from z a rounding error above it.
    return min(p, alpha) if success else p


def verdict_headline(
    subject: str,
    method: str,
    p: float | None,
    exponent: float,
    success: bool | None,
    found: Finding,
) -> Headline:
    """One criterion's verdict. ``p`` is its own p-value, judged at alpha to the ``exponent``."""
    if success is None:
        return open_verdict(method, found)
    results, inputs = found
    alpha, figure = inputs["alpha"], f"That holds for every exact value, at the {level(inputs)}."
    if p is not None:
        p = on_alpha_scale(p, exponent, success, alpha)
        scale = "" if exponent == 1 else " on the scale of α"
        side = "at or below" if p <= alpha else "above"
        figure = f"It gives {p_equals(p, alpha)}{scale}, {side} the {level(inputs)}."
    has_bound = null_name(inputs) or "relevance_threshold" in inputs
    contrary = "the opposite" if has_bound else "that there is no effect"
    return Headline(
        f"{subject} {'succeeded' if success else 'did not succeed'} by {in_prose(method)}.",
        sentences(
            figure,
            claim(inputs),
            results.get("relevant") is False and "It does not.",
            not success and f"That alone does not show {contrary}.",
        ),
        success,
    )


def questions(found: Finding) -> list[str]:
    """What would settle the doubts of an answer."""
    codes = (warning.partition(": ")[0] for warning in warning_codes(found.results["warnings"]))
    return [DOUBTS[code].question for code in codes if code in DOUBTS]


def open_verdict(method: str, found: Finding, cause: str = "") -> Headline:
    """Asks for what would settle it. ``cause`` is one that is no doubt of a study."""
    answer = f"There is no verdict by {in_prose(method)}."
    return Headline(answer, sentences(*questions(found), cause, claim(found.inputs)))

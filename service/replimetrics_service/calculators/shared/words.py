"""What calculators of several groups say alike: a verdict, and which options apply."""

from replimetrics.criteria import CRITERIA
from replimetrics.design import PRIOR_OPTIONS

from ...engine.results import warning_codes
from ...engine.words import Finding, Headline, by_choice
from ...studies.reading import DIRECTION_ASSUMED
from ...wording.numbers import p_equals
from ...wording.phrases import claim, in_prose, level, sentences

METHOD_APPLIES = by_choice("method", {name: kind.options for name, kind in CRITERIA.items()})
PRIOR_APPLIES = by_choice("design_prior", PRIOR_OPTIONS)


def on_alpha_scale(p: float, exponent: float, success: bool | None, alpha: float) -> float:
    """A p-value that is judged at ``alpha**exponent``, as it is compared with ``alpha``."""
    p **= 1 / exponent
    # A p-value that is the level itself can come back from z a rounding error above it.
    return min(p, alpha) if success else p


def verdict_headline(
    subject: str, method: str, p: float, exponent: float, success: bool, found: Finding
) -> Headline:
    """One criterion's verdict. ``p`` is its own p-value, judged at alpha to the ``exponent``."""
    results, inputs = found
    alpha = inputs["alpha"]
    p = on_alpha_scale(p, exponent, success, alpha)
    scale = "" if exponent == 1 else " on the scale of α"
    side = "at or below" if p <= alpha else "above"
    has_bound = inputs.keys() & {"null_value", "relevance_threshold"}
    contrary = "the opposite" if has_bound else "that there is no effect"
    return Headline(
        f"{subject} {'succeeded' if success else 'did not succeed'} by {in_prose(method)}.",
        sentences(
            f"It gives {p_equals(p, alpha)}{scale}, {side} the {level(inputs)}.",
            claim(inputs),
            results.get("relevant") is False and "It does not.",
            assumed_direction(found),
            not success and f"That alone does not show {contrary}.",
        ),
        success,
    )


def assumed_direction(found: Finding) -> str | None:
    """A verdict that rests on a guess must not travel without saying so."""
    warnings = warning_codes(found.results["warnings"])
    if not any(warning.partition(": ")[0] == DIRECTION_ASSUMED.code for warning in warnings):
        return None
    return "A result has no sign, so its direction was assumed to favour success."

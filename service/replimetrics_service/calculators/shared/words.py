"""What calculators of several groups say alike: a verdict, and which options apply."""

from replimetrics.criteria import CRITERIA
from replimetrics.design import PRIOR_OPTIONS

from ...engine.words import Headline, by_choice
from ...wording.numbers import p_equals
from ...wording.phrases import Inputs, claim, in_prose, level, sentences

METHOD_APPLIES = by_choice("method", {name: kind.options for name, kind in CRITERIA.items()})
PRIOR_APPLIES = by_choice("design_prior", PRIOR_OPTIONS)


def on_alpha_scale(p: float, exponent: float, success: bool | None, alpha: float) -> float:
    """A p-value that is judged at ``alpha**exponent``, as it is compared with ``alpha``."""
    p **= 1 / exponent
    # A p-value that is the level itself can come back from z a rounding error above it.
    return min(p, alpha) if success else p


def verdict_headline(
    subject: str, method: str, p: float, exponent: float, success: bool, inputs: Inputs
) -> Headline:
    """One criterion's verdict. ``p`` is its own p-value, judged at alpha to the ``exponent``."""
    alpha = inputs["alpha"]
    p = on_alpha_scale(p, exponent, success, alpha)
    scale = "" if exponent == 1 else " on the scale of α"
    side = "at or below" if p <= alpha else "above"
    return Headline(
        f"{subject} {'succeeded' if success else 'did not succeed'} by {in_prose(method)}.",
        sentences(
            f"It gives {p_equals(p, alpha)}{scale}, {side} the {level(inputs)}.",
            claim(inputs),
            not success and "That alone does not show that there is no effect.",
        ),
        success,
    )

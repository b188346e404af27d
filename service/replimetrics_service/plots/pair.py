"""The two estimates with their intervals, and the sceptical prior."""

from math import isfinite, sqrt

import replimetrics

from ..engine.request import Request
from ..engine.single import answer
from ..findings.cautions import in_words
from ..findings.judgement import JUDGEMENT, Judgement
from ..limits import Limits
from ..wording.effects import Effect, Interval, confidence
from .canvas import Plot
from .intervals import ORIGINAL, PRIOR, REPLICATION, Line, interval_plot

_Z = Effect("z-value", "z")
_IN_SE_O = Effect("Effect, in standard errors of the original", "z")


def render(request: Request, format: str, limits: Limits) -> bytes:
    # This plot shows no verdicts, so it asks for the one criterion that raises no warnings.
    cells = {**request.cells, "methods": "significance"}
    judgement = Judgement(answer(JUDGEMENT, cells, limits, request.warnings))
    study, notes = judgement.inputs.get("study"), in_words(judgement.warnings)
    return pair_plot(judgement).standalone(format, study, notes)


def pair_plot(judgement: Judgement) -> Plot:
    effect, original, replication = _estimates(judgement)
    alpha, claim = judgement.alpha, judgement.claim
    lines = [
        Line("Original", Interval.around(*original, alpha), ORIGINAL),
        Line("Replication", Interval.around(*replication, alpha), REPLICATION),
    ]
    estimate, se = original
    sceptic = replimetrics.credibility(estimate - claim.null, se, alpha=alpha)
    variance = sceptic.sceptical_variance.item()
    if effect is _Z:
        about_prior = "Without c the studies have no common scale, and no sceptical prior is drawn."
    elif isfinite(variance) and judgement.results["p_o"] < 0.5:
        prior = Interval.around(claim.null, sqrt(variance), alpha)
        lines.insert(1, Line("Sceptical prior", prior, PRIOR))
        belief = "the null value" if claim.null else "no effect"
        about_prior = (
            f"The sceptical prior is the belief in {belief} that is just firm enough to make the "
            "original unconvincing. The further beyond it the replication lies, the harder it is "
            "to stay sceptical."
        )
    else:
        about_prior = "An original that is not significant has no sceptical prior."
    tested = [f"The tests are for {claim.against_null}."] if claim.null else []
    coverage = f"Lines are {confidence(alpha)} intervals."
    caption = " ".join([coverage, *tested, *claim.relevance_rule, about_prior])
    title = "The original and its replication"
    return interval_plot(title, caption, effect, lines, 0.42, claim.marks)


def _estimates(judgement: Judgement) -> tuple[Effect, tuple[float, float], tuple[float, float]]:
    """The axis, and each study's estimate and standard error for it."""
    results = judgement.results
    if effect := judgement.effect:
        original, replication = ((results[f"estimate_{s}"], results[f"se_{s}"]) for s in "or")
        return effect, original, replication
    axis, se_r = (_Z, 1.0) if results["c"] is None else (_IN_SE_O, 1 / sqrt(results["c"]))
    return axis, (results["z_o"], 1), (results["z_r"] * se_r, se_r)

"""An original, several replications, and their pooled estimates."""

from collections.abc import Mapping
from typing import Any

from ..engine.request import Request
from ..engine.results import warning_codes
from ..engine.single import answer_request
from ..errors import Fault, TooLarge
from ..findings.cautions import in_words
from ..findings.effects import EFFECTS, Interval, confidence
from ..findings.numbers import number, p_equals
from ..findings.several import SEVERAL
from ..limits import Limits
from .canvas import Plot
from .intervals import ORIGINAL, POOLED, REPLICATION, Line, interval_plot
from .limits import MOST_REPLICATIONS

_POOLINGS = {"fixed": "Fixed effect", "random": "Random effects"}


def render(request: Request, format: str, limits: Limits) -> bytes:
    results = answer_request(SEVERAL, request)
    if results["n_replications"] > MOST_REPLICATIONS:
        message = f"has more than {MOST_REPLICATIONS} items, the limit for a forest plot"
        raise TooLarge(Fault("estimate_r", message))
    study, notes = results["inputs"].get("study"), in_words(warning_codes(results["warnings"]))
    return forest_plot(results).standalone(format, study, notes)


def forest_plot(results: Mapping[str, Any]) -> Plot:
    inputs = results["inputs"]
    alpha = inputs["alpha"]
    replications = zip(inputs["estimate_r"], inputs["se_r"], strict=True)
    lines = [
        Line("Original", Interval.around(inputs["estimate_o"], inputs["se_o"], alpha), ORIGINAL),
        *(
            Line(f"Replication {i}", Interval.around(estimate, se, alpha), REPLICATION)
            for i, (estimate, se) in enumerate(replications, 1)
        ),
        *(
            Line(label, Interval(*(results[f"{name}_{part}"] for part in Interval._fields)), POOLED)
            for name, label in _POOLINGS.items()
        ),
    ]
    title = "The original and its replications"
    return interval_plot(title, _caption(results), EFFECTS["raw"], lines, 0.27)


def _caption(results: Mapping[str, Any]) -> str:
    alpha, pooling = results["inputs"]["alpha"], results["inputs"]["pooling"]
    direction = results["inputs"]["direction"]
    tested = (
        "in the original's direction" if direction == "original" else f"for a {direction} effect"
    )
    caption = (
        f"Lines are {confidence(alpha)} intervals. The diamonds pool the replications, without "
        f"the original. {_POOLINGS[pooling]}: one-sided {p_equals(results[f'{pooling}_p'], alpha)} "
        f"{tested}."
    )
    if results["n_replications"] > 1:
        caption += f" Heterogeneity: τ = {number(results['tau'], 2)}, I² = {results['i2']:.0%}."
    return caption

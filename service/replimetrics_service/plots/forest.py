"""An original, several replications, and their pooled estimates."""

from collections.abc import Iterator, Mapping
from typing import Any

from ..engine.request import Request
from ..engine.results import warning_codes
from ..engine.single import answer_request
from ..errors import Fault, TooLarge
from ..findings.cautions import in_words
from ..findings.names import printable
from ..findings.several import SEVERAL
from ..limits import Limits
from ..wording.choices import METHODS
from ..wording.effects import EFFECTS, Effect, Interval, confidence
from ..wording.numbers import exact, number, p_equals
from .canvas import Plot
from .intervals import ORIGINAL, POOLED, REPLICATION, Line, interval_plot
from .limits import MOST_REPLICATIONS

_POOLINGS = {"fixed": "Fixed effect", "random": "Random effects"}
_LONGEST_NAME = 28


def render(request: Request, format: str, limits: Limits) -> bytes:
    results = answer_request(SEVERAL, request)
    if results["n_replications"] > MOST_REPLICATIONS:
        message = f"has more than {MOST_REPLICATIONS} items, the limit for a forest plot"
        raise TooLarge(Fault("estimate_r", message))
    study, notes = results["inputs"].get("study"), in_words(warning_codes(results["warnings"]))
    return forest_plot(results).standalone(format, study, notes)


def forest_plot(results: Mapping[str, Any]) -> Plot:
    alpha, effect = results["inputs"]["alpha"], EFFECTS[results["shown_as"]]
    studies = zip(results["estimates"], results["standard_errors"], strict=True)
    original, *replications = (Interval.around(*study, alpha) for study in studies)
    lines = [
        Line("Original", original, ORIGINAL),
        *(Line(*site, REPLICATION) for site in zip(_names(results), replications, strict=True)),
        *(
            Line(label, Interval(*(results[f"{name}_{part}"] for part in Interval._fields)), POOLED)
            for name, label in _POOLINGS.items()
        ),
    ]
    title = "The original and its replications"
    marks = {"Null value": results["null"]} if results["null"] else None
    return interval_plot(title, _caption(results, effect), effect, lines, 0.27, marks)


def _names(results: Mapping[str, Any]) -> Iterator[str]:
    names = results["inputs"].get("site")
    for place in map(int, results["places"]):
        name = names[place] if names else None
        yield printable(name, _LONGEST_NAME) if name else f"Replication {place + 1}"


def _caption(results: Mapping[str, Any], effect: Effect) -> str:
    inputs = results["inputs"]
    alpha, pooling = inputs["alpha"], inputs["pooling"]
    caption = (
        f"Lines are {confidence(alpha)} intervals. The diamonds pool the replications, without "
        f"the original. {_POOLINGS[pooling]}: one-sided {p_equals(results[f'{pooling}_p'], alpha)} "
        f"{_tested(results, effect)}."
    )
    if results["n_replications"] > 1:
        on_scale = (
            f" ({EFFECTS[results['analysis_scale']].symbol})" if effect.is_transformed else ""
        )
        caption += (
            f" Heterogeneity: τ = {number(results['tau'], 2)}{on_scale}, I² = {results['i2']:.0%}."
        )
    if results["new_site_lower"] is not None:
        parts = "random_estimate", "new_site_lower", "new_site_upper"
        _, lower, upper = effect.texts(Interval(*(results[part] for part in parts)))
        caption += f" A new site's true effect is expected from {lower} to {upper}."
    if "method" in inputs:
        verdict = "Success" if results["success"] else "No success"
        caption += f" {verdict} by the pre-specified criterion ({METHODS[inputs['method']]})."
    return caption


def _tested(results: Mapping[str, Any], effect: Effect) -> str:
    direction = results["inputs"]["direction"]
    if results["null"] or (direction != "original" and effect.is_ratio):
        side = "above" if direction == "positive" else "below"
        return f"for an effect {side} {exact(effect.reported(results['null']).item())}"
    return "in the original's direction" if direction == "original" else f"for a {direction} effect"

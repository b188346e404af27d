"""Each criterion's success region, with the pair marked."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import SubFigure

from replimetrics.criteria import Criterion
from replimetrics.effects import z_from_p
from replimetrics.typing import FloatArray

from ..engine.request import Request
from ..engine.single import answer
from ..findings.cautions import in_words
from ..findings.criteria import criterion_of
from ..findings.judgement import JUDGEMENT, Judgement
from ..limits import Limits
from ..wording.numbers import exact, fixed, number, p_equals
from .axes import Span, set_ticks, span
from .canvas import BLUE, GREY, INK, PALE_BLUE, VERMILION, Plot
from .panels import Grid, in_grid

_MARKS = {True: ("o", BLUE), False: ("X", VERMILION), None: ("s", GREY)}
_POINTS = 200


def render(request: Request, format: str, limits: Limits) -> bytes:
    judgement = Judgement(answer(JUDGEMENT, request.cells, limits, request.warnings))
    study, notes = judgement.inputs.get("study"), in_words(judgement.warnings)
    return regions_plot(judgement).standalone(format, study, notes)


def regions_plot(judgement: Judgement) -> Plot:
    z_o, z_r = map(fixed, _pair(judgement))
    c = judgement.results["c"]
    caption = (
        f"Results in the shaded region succeed at one-sided α = {exact(judgement.alpha)}"
        f"{'' if c is None else f' and c = {number(c)}'}. The mark is this pair, with z = {z_o} "
        f"and {z_r} in the tested direction. The p-values are on the scale of α."
    )
    if judgement.claim.null:
        caption += f" The tests are for {judgement.claim.against_null}, where z is 0."
    caption = " ".join([caption, *judgement.claim.relevance_rule])
    layout = in_grid(partial(_draw, judgement), len(judgement.verdicts), most_columns=4)
    return Plot("Success regions", caption, layout)


def _pair(judgement: Judgement) -> list[float]:
    return [judgement.results["tested_sign"] * judgement.results[f"z_{study}"] for study in "or"]


def _draw(judgement: Judgement, grid: Grid, figure: SubFigure) -> None:
    z_o, z_r = _pair(judgement)
    far = 2.3 * z_from_p(judgement.alpha).item()
    c = np.asarray(judgement.results["c"] or np.nan)
    z_relevant = judgement.claim.z_relevant
    floor = abs(z_relevant) * float(np.sqrt(c)) if z_relevant else -np.inf
    across, up = span([0, max(far, 3), z_o]), span([0, max(far, 3, 1.2 * floor), z_r], padding=0.1)
    for axes, (method, verdict) in zip(
        grid.panels(figure), judgement.verdicts.items(), strict=True
    ):
        marker, colour = _MARKS[verdict.success]
        if verdict.p is None:
            finding = "No verdict without c"
        else:
            finding = f"{verdict.word}, {p_equals(verdict.p, judgement.alpha)}"
            _shade(axes, criterion_of(method, judgement.inputs), c, floor, z_o, across, up)
        axes.plot(z_o, z_r, marker, color=colour, markersize=6.5, markeredgewidth=0)
        grid.head(axes, verdict.criterion.title, finding, colour)
        set_ticks(axes.xaxis, across, 5 if across[1] - across[0] < 1000 else 3)
        set_ticks(axes.yaxis, up, 5)
    grid.label(figure, "z-value of the original", "z-value of the replication")


def _shade(
    axes: Axes,
    criterion: Criterion,
    c: FloatArray,
    floor: float,
    z_o: float,
    across: Span,
    up: Span,
) -> None:
    """``floor`` is the least z-value of a replication whose estimate is relevant."""
    with np.errstate(all="ignore"):
        criterion = criterion.at(c)
        # A boundary is steepest just beyond the weakest original that can succeed.
        steep = criterion.z_o_min(c) + np.append(-1e-9, np.geomspace(1e-9, 3, _POINTS // 3))
        x = np.unique(np.clip([*np.linspace(*across, _POINTS), *steep, z_o], *across))
        beyond = span(up)
        y = np.clip(np.broadcast_to(np.maximum(criterion.z_r_min(x, c), floor), x.shape), *beyond)
    axes.fill_between(x, y, beyond[1], color=PALE_BLUE, linewidth=0)
    axes.plot(x, y, color=INK, linewidth=0.9)

"""The plots, as jobs. Nothing here loads a table or plot library."""

from dataclasses import replace

from pydantic import Field

from replimetrics._criteria import DEFAULT_ALPHA, METHODS
from replimetrics._criteria.significance import Significance

from ..calculators._criterion import CriterionOptions, Method, Methods, OneSidedOnly, read_criterion
from ..calculators.assess import Echo
from ..calculators.multi_assess import MultiAssessInput, multi_assess
from ..calculators.p_value import PValueInput, p_value
from ..calculators.sample_size_compare import CompareInput
from ..engine.calculator import Calculator, Columns
from ..engine.fields import REPORTS, Direction, OneSidedAlpha
from ..engine.given import Given, explain
from ..engine.job import Document, TableJob
from ..report.findings.effects import shown_as
from ..report.findings.judgement import JUDGEMENT
from ..report.findings.names import NameField, note_name
from ..report.findings.plan import PLAN
from ..studies.fields import PairFields
from ..studies.reading import read_pair

_FORMATS = ("svg", "png")
_MOST_POINTS = 20_000
MOST_PANELS = 24
MOST_REPLICATIONS = 200


class PairPlotInput(NameField, PairFields):
    alpha: OneSidedAlpha = DEFAULT_ALPHA


class RegionsPlotInput(CriterionOptions, PairPlotInput):
    alpha: OneSidedAlpha = DEFAULT_ALPHA
    alternative: OneSidedOnly = "one_sided"
    methods: Methods = list(METHODS)  # noqa: RUF012 - pydantic copies defaults
    direction: Direction = "original"


class PowerPlotInput(NameField, CompareInput):
    pass


class ForestPlotInput(NameField, MultiAssessInput):
    pass


class EffectsPlotInput(PValueInput):
    method: Method = Field(Significance.name, description="The criterion that marks the points.")


class Point(Echo):
    shown_as: str = Field(description="The measure in which the effects are shown.")
    success: bool = Field(description="The criterion's verdict.")
    judged_by: str = Field(description="The criterion, with its level.")


def _forest(given: Given) -> Columns:
    note_name(given)
    return multi_assess.function(given)


def _point(given: Given) -> Columns:
    pair, success = read_pair(given), p_value.function(given)["success"]
    criterion = read_criterion(given)
    sides = given.choice("alternative").replace("_", "-")
    judged_by = f"{criterion.title}, at {sides} α = {{alpha}}"
    return {
        **pair.echo(),
        "shown_as": shown_as(pair.o, pair.r),
        "success": success,
        "judged_by": explain(True, judged_by, alpha=criterion.alpha),
    }


def _plot(name: str, calculator: Calculator, description: str) -> Document:
    function = f"replimetrics_service.plots.{name}:render"
    return Document(f"plots/{name}", calculator, function, _FORMATS, REPORTS, description)


PAIR = _plot(
    "pair",
    replace(JUDGEMENT, input=PairPlotInput),
    "How do the two estimates compare?\n\nBoth with their intervals, and the sceptical prior.",
)
REGIONS = _plot(
    "regions",
    replace(JUDGEMENT, input=RegionsPlotInput),
    "Which results would have succeeded?\n\nEach criterion's success region, with the pair marked.",
)
POWER = _plot(
    "power",
    replace(PLAN, input=PowerPlotInput),
    "How does power grow with the sample size?\n\n"
    "Each criterion's curve, with its size from `sample-size/compare` marked.",
)
FOREST = _plot(
    "forest",
    replace(multi_assess, input=ForestPlotInput, function=_forest),
    "How do several replications compare with the original?\n\n"
    f"A forest plot of at most {MOST_REPLICATIONS} replications, with their pooled estimates.",
)
EFFECTS = TableJob(
    "plots/effects",
    replace(
        p_value,
        name="plots/effects",
        input=EffectsPlotInput,
        output=Point,
        function=_point,
        example=JUDGEMENT.example,
        max_rows=_MOST_POINTS,
    ),
    "replimetrics_service.plots.effects:run",
    _FORMATS,
    REPORTS,
    "How do the replications' effects compare with the originals'?\n\n"
    f"One point for each pair of a table of at most {_MOST_POINTS:,} rows, and one panel for each "
    f"measure and group, up to {MOST_PANELS}.",
    by="The column whose values make the panels.",
)
PLOTS = (PAIR, REGIONS, POWER, FOREST, EFFECTS)

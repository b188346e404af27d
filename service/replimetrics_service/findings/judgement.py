"""The answer of ``assess``, with the extra results that a report or a plot shows."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from pydantic import Field, create_model

from replimetrics.criteria import CRITERIA, Criterion

from ..calculators.judge.assess import AssessInput, AssessOutput, assess, assessment
from ..calculators.judge.words import pair_headline
from ..calculators.shared.claim import read_claim
from ..calculators.shared.stated_claim import ClaimOutput, StatedClaim, claim_columns, shown_as
from ..calculators.shared.studies import read_pair
from ..calculators.shared.words import on_alpha_scale
from ..engine.calculator import Columns
from ..engine.given import Given
from ..engine.results import warning_codes
from ..engine.words import Finding, Headline
from ..studies.pair import Pair
from ..wording.effects import EFFECTS, Effect, Interval
from ..wording.numbers import p_value
from .criteria import NOT_AMONG_METHODS, PrespecifiedField, in_order
from .names import NameField, note_name


class JudgementInput(NameField, PrespecifiedField, AssessInput):
    pass


class Showing(ClaimOutput):
    shown_as: str = Field(description="The measure in which the effects are shown.")
    level: float = Field(description="Alpha, which in a table can differ from row to row.")
    prespecified: str = Field(description="The criterion that was chosen beforehand.")


def _judge(given: Given) -> Columns:
    note_name(given)
    if given.has("method") and given.choice("method") not in given.value("methods"):
        given.refuse("method", NOT_AMONG_METHODS)
    return judged(given, read_pair(given))


def judged(given: Given, pair: Pair) -> Columns:
    """The results of ``JUDGEMENT`` for a pair that has been read."""
    results, claim = assessment(given, pair), read_claim(given, pair.o, pair.r)
    return {
        **results,
        "shown_as": shown_as(pair.o, pair.r),
        **claim_columns(claim),
        "level": given.number("alpha"),
        "prespecified": given.peek("method"),
    }


JUDGEMENT = replace(
    assess,
    name="report",
    input=JudgementInput,
    output=create_model("JudgementOutput", __base__=(Showing, AssessOutput)),
    function=_judge,
)


@dataclass(frozen=True)
class Verdict:
    criterion: type[Criterion]
    p: float | None
    """On the scale of alpha."""
    success: bool | None

    @property
    def word(self) -> str:
        return {True: "Success", False: "No success", None: "No verdict"}[self.success]

    def p_text(self, alpha: float) -> str:
        return "–" if self.p is None else p_value(self.p, alpha)


@dataclass(frozen=True)
class Judgement:
    """One answer of ``JUDGEMENT``, or one row of its answer to a table."""

    results: Mapping[str, Any]

    @property
    def inputs(self) -> dict[str, Any]:
        return dict(self.results["inputs"])

    @property
    def alpha(self) -> float:
        return float(self.results["level"])

    @property
    def warnings(self) -> list[str]:
        return warning_codes(self.results["warnings"])

    @property
    def effect(self) -> Effect | None:
        """None if a study has only a z-value."""
        return EFFECTS.get(self.results["shown_as"])

    @property
    def claim(self) -> StatedClaim:
        return StatedClaim(self.results)

    @property
    def headline(self) -> Headline:
        return pair_headline(Finding(self.results, self.inputs))

    @property
    def irrelevance(self) -> str | None:
        """Why no criterion succeeds, if that is the relevance threshold."""
        if (relevance := self.claim.relevance) is None or self.results["relevant"]:
            return None
        threshold = self.claim.value(relevance)
        return f"The replication's estimate does not reach the relevance threshold of {threshold}."

    def interval(self, study: str) -> Interval:
        """That of the original (``o``) or the replication (``r``), if there is an ``effect``."""
        estimate, se = self.results[f"estimate_{study}"], self.results[f"se_{study}"]
        return Interval.around(estimate, se, self.alpha)

    @cached_property
    def verdicts(self) -> dict[str, Verdict]:
        """By method, the pre-specified one first."""
        asked = [method for method in CRITERIA if f"{method}_p" in self.results]
        return {name: self._verdict(name) for name in in_order(asked, self.results["prespecified"])}

    @property
    def prespecified(self) -> Verdict | None:
        return self.verdicts.get(self.results["prespecified"])

    def _verdict(self, method: str) -> Verdict:
        criterion = CRITERIA[method]
        p, success = self.results[f"{method}_p"], self.results[f"{method}_success"]
        if p is None:
            return Verdict(criterion, None, success)
        p = on_alpha_scale(p, criterion.level_exponent, success, self.alpha)
        return Verdict(criterion, p, success)

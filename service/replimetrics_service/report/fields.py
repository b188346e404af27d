"""The fields of a report on one request: those of a judgement, and those of a plan."""

from dataclasses import replace

from ..calculators.shared.fields import Alternative, SidedAlpha
from ..findings.judgement import JUDGEMENT, JudgementInput
from ..findings.plan import PlanInput
from ..studies.fields import OriginalFields


class ReportInput(JudgementInput, PlanInput):
    needs = OriginalFields.needs

    alpha: SidedAlpha = None  # type: ignore[assignment]
    alternative: Alternative = "one_sided"  # type: ignore[assignment]


JUDGEMENT_OR_PLAN = replace(JUDGEMENT, input=ReportInput)

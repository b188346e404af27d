"""The reports, as jobs. Nothing here loads a table, plot or template library."""

from dataclasses import replace

from ..engine.fields import REPORTS, Alternative, SidedAlpha
from ..engine.job import Document, TableJob
from ..studies.fields import OriginalFields
from .findings.judgement import JUDGEMENT, JudgementInput
from .findings.plan import PlanInput

_FORMATS = ("html", "markdown")
_MOST_ROWS = 5_000


class ReportInput(JudgementInput, PlanInput):
    needs = OriginalFields.needs

    alpha: SidedAlpha = None  # type: ignore[assignment]
    alternative: Alternative = "one_sided"  # type: ignore[assignment]


REPORT = Document(
    "report",
    replace(JUDGEMENT, input=ReportInput),
    "replimetrics_service.report.single:render",
    _FORMATS,
    REPORTS,
    "What can I attach to a decision, or put into a protocol?\n\n"
    "One self-contained page. A pair takes the fields of `assess`, and gets its verdicts and a "
    "sentence for the paper. An original alone takes those of `sample-size/compare`, and gets the "
    "sample sizes and a sentence for the protocol. The pre-specified `method` comes first.",
)
REPORT_BATCH = TableJob(
    "report/batch",
    replace(JUDGEMENT, max_rows=_MOST_ROWS),
    "replimetrics_service.report.table.report:run",
    _FORMATS,
    REPORTS,
    "What can I attach to a decision about a table of pairs?\n\n"
    f"One self-contained page for the table of `assess/batch`, of at most {_MOST_ROWS:,} rows: "
    "the rates of success, each row's verdicts, and the errors of those that failed. The column "
    "`study`, or else the first column of text, names the rows.",
    by="The column whose values make the groups.",
)

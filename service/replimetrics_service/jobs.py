"""Every job: the batch form of each calculator, the summary, the reports and the plots."""

from functools import cache

from .calculators import calculators
from .calculators._summary import SummaryOutput
from .calculators.assess import assess
from .engine.calculator import Calculator
from .engine.job import Job, TableJob
from .plots.declarations import PLOTS
from .report.declarations import REPORT, REPORT_BATCH
from .tables.formats import TABLE_FORMATS

SUMMARY = TableJob(
    "assess/summary",
    assess,
    "replimetrics_service.batch.summary:write_summary",
    TABLE_FORMATS,
    assess.group,
    "How often did these studies replicate?\n\n"
    "Takes the table of `assess/batch`, and gives each measure's rate with its Wilson limits.",
    by="The column whose values make the groups.",
    row=SummaryOutput,
)


def _batch_form(calculator: Calculator) -> TableJob:
    lists = " and ".join(f"`{name}`" for name in calculator.long)
    return TableJob(
        f"{calculator.name}/batch",
        calculator,
        "replimetrics_service.batch.output:write_rows",
        TABLE_FORMATS,
        calculator.group,
        f"{calculator.question} (each row of a table)\n\n"
        "Any field can be a column, and a query parameter fills the rows that leave it empty. "
        "A bad row gets its `error`, and the others their results.",
        by=f"The column whose rows belong together, and give {lists} one item each."
        if lists
        else None,
        row=calculator.output,
    )


@cache
def jobs() -> dict[str, Job]:
    batches = [_batch_form(c) for c in calculators().values() if not c.each]
    return {job.name: job for job in (*batches, SUMMARY, REPORT, REPORT_BATCH, *PLOTS)}

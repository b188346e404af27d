"""The jobs that answer a table with a table: each calculator's batch form, and the summary."""

from ..calculators.judge.assess import assess
from ..calculators.judge.expected import with_chances
from ..calculators.judge.summary import SummaryOutput
from ..engine.calculator import Calculator
from ..tables.formats import TABLE_FORMATS
from .job import TableJob

SUMMARY = TableJob(
    name="assess/summary",
    calculator=with_chances(assess),
    function="replimetrics_service.batch.summary:write_summary",
    function_explained="replimetrics_service.batch.summary:write_explained_summary",
    formats=TABLE_FORMATS,
    group=assess.group,
    description="How often did these studies replicate?\n\n"
    "Takes the table of `assess/batch`, and gives each measure's rate with its 95% limits, each "
    "criterion's rate against the one to be expected, and how far the effects shrank.",
    by="The column whose values make the groups.",
    row=SummaryOutput,
    has_rates=True,
)


def batch_form(calculator: Calculator) -> TableJob:
    lists = " and ".join(f"`{name}`" for name in calculator.long)
    return TableJob(
        name=f"{calculator.name}/batch",
        calculator=calculator,
        function="replimetrics_service.batch.output:write_rows",
        formats=TABLE_FORMATS,
        group=calculator.group,
        description=f"{calculator.question} (each row of a table)\n\n"
        "Any field can be a column, and a query parameter fills the rows that leave it empty. "
        "A bad row gets its `error`, and the others their results.",
        by=f"The column whose rows belong together, and give {lists} one item each."
        if lists
        else None,
        row=calculator.output,
    )

"""What can be asked, with or without HTTP: one request, a table, a report, a plot, a catalogue."""

from functools import cache

from ..calculators import calculators
from ..tables.formats import ANSWER_FORMATS
from .catalogues import CATALOGUES
from .job import Calculation, Job
from .plots import PLOTS
from .reports import REPORT, REPORT_BATCH
from .tables import SUMMARY, batch_form


@cache
def jobs() -> dict[str, Job]:
    """Every job, by its route below ``/v1``."""
    declared = calculators().values()
    single = [
        Calculation(
            name=calculator.name,
            calculator=calculator,
            formats=ANSWER_FORMATS,
            group=calculator.group,
            description=calculator.description,
        )
        for calculator in declared
    ]
    batches = [batch_form(calculator) for calculator in declared if not calculator.each]
    every = *single, *batches, SUMMARY, REPORT, REPORT_BATCH, *PLOTS, *CATALOGUES
    return {job.name: job for job in every}

"""What can be asked: one request, a table, a document, a report, a plot, a catalogue."""

from functools import cache

from ..calculators import calculators
from .forms import batch_form, single_form
from .job import Job


@cache
def jobs() -> dict[str, Job]:
    """Every job, by its route below ``/v1``."""
    # Imported only now, because a calculator's command starts sooner without them.
    from .catalogues import CATALOGUES
    from .documents import EXTRACT
    from .plots import PLOTS
    from .reports import REPORT, REPORT_BATCH
    from .review import REVIEW
    from .tables import SUMMARY

    declared = calculators().values()
    single = map(single_form, declared)
    batches = [batch_form(calculator) for calculator in declared if not calculator.each]
    others = SUMMARY, REVIEW, EXTRACT, REPORT, REPORT_BATCH, *PLOTS, *CATALOGUES
    every = *single, *batches, *others
    return {job.name: job for job in every}

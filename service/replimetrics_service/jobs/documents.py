"""Finding the results in a document, as a job. Nothing here loads a parser or a table library."""

from ..batch.extracted import MOST_RESULTS, Place
from ..calculators.judge.read import read
from ..tables.formats import TABLE_FORMATS
from .job import DocumentJob

EXTRACT = DocumentJob(
    name="extract",
    calculator=read,
    place=Place,
    formats=TABLE_FORMATS,
    group=read.group,
    description="Which results does this document report?\n\n"
    "Takes plain text, Markdown, HTML, JATS or TEI XML, DOCX or PDF. Each result in the running "
    "text that has a test statistic, or an estimate with an interval or a standard error, gets a "
    f"row, up to {MOST_RESULTS:,}: where it stands, and how `read` reads it. Tables and reference "
    "lists are not searched.",
)

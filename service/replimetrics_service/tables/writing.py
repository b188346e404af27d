"""From chunks of an answer to the bytes of a file."""

from collections.abc import Callable, Iterable
from typing import BinaryIO

from .csv.writer import write_csv
from .json.writer import write_json
from .table import Chunk


def write_table(
    sink: BinaryIO,
    format: str,
    chunks: Iterable[Chunk],
    *,
    summary: Callable[[], dict[str, object]],
    escape: bool,
    decimal_comma: bool = False,
) -> None:
    """Write one or more chunks, which all have the same columns.

    JSON ends with ``summary()``, called after the last chunk. ``escape`` keeps spreadsheets from
    running the text in a CSV file. ``decimal_comma`` says that the caller's ``0,5`` is a number.
    XLSX raises ``TooLarge`` for a cell that it cannot hold.
    """
    match format:
        case "json":
            write_json(sink, chunks, summary)
        case "csv":
            write_csv(sink, chunks, escape=escape)
        case "xlsx":
            from .xlsx.writer import write_xlsx

            write_xlsx(sink, chunks, decimal_comma=decimal_comma)
        case "dta":
            from .dta.writer import write_dta

            write_dta(sink, chunks)
        case _:
            raise ValueError(f"no such format: {format}")
    sink.flush()

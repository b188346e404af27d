"""The command that lists the results in a document."""

import sys
from collections.abc import Iterator, Mapping
from io import BytesIO
from itertools import groupby
from typing import Any, BinaryIO

import click
import orjson

from ..batch.options import BatchOptions
from ..jobs.job import DocumentJob
from ..wording.numbers import counted
from .console import printable
from .refusal import read_limits
from .running import READABLE, ROWS_FAILED, Target


def run_document(job: DocumentJob, file: BinaryIO, target: Target) -> None:
    limits = read_limits()
    with target.sink() as sink:
        data = file.read(limits.max_document + 1)
        if target.format == READABLE:
            read = job.run(data, answer := BytesIO(), BatchOptions(), limits)
            lines = _listed(orjson.loads(answer.getvalue())["rows"])
            sink.write("".join(f"{printable(line)}\n" for line in lines).encode())
        else:
            read = job.run(data, sink, BatchOptions(target.format, escape=target.escape), limits)
    found = f"{counted(read['n_rows'], 'result')}, of which {read['n_failed']:,} cannot be read"
    click.echo(f"{found}. Not searched: {read['not_searched']}.", err=True)
    if read["n_failed"]:
        sys.exit(ROWS_FAILED)


def _listed(rows: list[Mapping[str, Any]]) -> Iterator[str]:
    """Each result whole, to be copied, under its section and page."""
    for (section, page), alike in groupby(rows, lambda row: (row["section"], row["page"])):
        if place := ", ".join(filter(None, (section, page and f"page {page}"))):
            yield place
        for row in alike:
            yield f"  {row['text']}"
            if row["error"]:
                yield f"      cannot be read: {row['error'].removeprefix('statistic: ')}"
            elif row["warnings"]:
                yield f"      warnings: {row['warnings']}"

"""An earlier answer that is sent again. It must give its verdicts, and no new ones unawares."""

from collections.abc import Collection, Mapping

import polars as pl

from ..engine.calculator import Calculator
from ..engine.kinds import Number
from ..engine.schema import OutputField
from ..errors import shorten
from ..studies.reading import DIRECTION_ASSUMED
from ..tables.table import Cells, Table
from .source import Source, column_named, is_filled


def is_sent_back(table: Table) -> bool:
    """Whether the table has results beside what they came from."""
    return all(column_named(table, name) is not None for name in ("scale", "estimate_o", "z_o"))


def options_to_keep(calculator: Calculator, query: Mapping[str, object]) -> dict[str, OutputField]:
    """The query's options as columns of the answer, if that is one which can be sent back."""
    fields = (calculator.fields[name] for name in query if "scale" in calculator.outputs)
    return {
        field.name: OutputField(field.name, float if isinstance(field.kind, Number) else str, "")
        for field in fields
        if not (field.of_study or field.kind.is_list or query[field.name] == field.default)
    }


def earlier_options(
    table: Table, calculator: Calculator, known: Collection[str]
) -> dict[str, Source]:
    """A single answer has its options under ``inputs``; in CSV it shows only its alpha, squared."""
    if not (is_sent_back(table) and "scale" in calculator.outputs):
        return {}
    found = {}
    if inputs := column_named(table, "inputs"):
        for name, field in calculator.fields.items():
            if not (field.of_study or field.kind.is_list):
                found[name] = "inputs", inputs.text.str.json_path_match(f"$.{name}")
    elif level := column_named(table, "level_combined"):
        squared = level.text.str.replace(",", ".").cast(pl.Float64, strict=False)
        found["alpha"] = "level_combined", squared.sqrt().round_sig_figs(14).cast(pl.String)
    return {
        name: Source(header, Cells(text), Cells(text))
        for name, (header, text) in found.items()
        if name not in known and text.count()
    }


def earlier_faults(table: Table) -> dict[int, str]:
    """A row that failed must not pass on what is left of it."""
    errors, scales = column_named(table, "error"), column_named(table, "scale")
    if not (errors and scales and is_sent_back(table)):
        return {}
    failed = is_filled(errors) & ~is_filled(scales)
    return {
        row: f"this row failed in an earlier answer ({shorten(error)}); correct the original file"
        for row, error in zip(failed.arg_true(), errors.text.filter(failed), strict=True)
    }


def earlier_warnings(table: Table) -> pl.Series | None:
    """A direction that was assumed still is, although the estimates now show a sign."""
    warnings = column_named(table, "warnings")
    if not (warnings and is_sent_back(table)):
        return None
    return warnings.text.str.extract(f"({DIRECTION_ASSUMED.code})")

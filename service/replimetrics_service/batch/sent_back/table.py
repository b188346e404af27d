"""A table of answers, on its way out and on its way back."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np
import polars as pl

from replimetrics.typing import FloatArray

from ...calculators.judge.assess import assess
from ...engine.calculator import Calculator
from ...engine.kinds import Flag, Kind, Number
from ...engine.results import SEPARATOR
from ...engine.schema import OutputField
from ...errors import shorten
from ...studies.kinds import Sides
from ...tables.table import Cells, Table
from ..headers import Choices
from ..own_columns import is_own
from ..source import Source, column_named, is_filled
from ..spellings import as_name
from . import answers

_LASTING = "|".join(answers.LASTING_WARNINGS)
_VERDICTS = {"1": True, "true": True, "0": False, "false": False}


def options_to_keep(
    calculator: Calculator, table: Table, sources: Mapping[str, Source], query: Mapping[str, object]
) -> dict[str, OutputField]:
    """The options that become columns of the answer, since the table's own would not give them.

    They are those of the query, those mapped from another header, and those whose name is taken
    by a column that was not used.
    """
    options, headers = answers.options_of(calculator), set(map(as_name, table.header))
    used = {name: as_name(source.header) for name, source in sources.items()}
    mapped = [name for name in used if used[name] not in (name, *answers.RESULTS)]
    shadowed = [name for name in options if name in headers and used.get(name) != name]
    kept = [*answers.changed_options(calculator, query)]
    if answers.can_go_back(calculator):
        kept += [name for name in (*mapped, *shadowed) if name in options]
    return {name: OutputField(name, _type_of(options[name].kind), "") for name in kept}


def _type_of(kind: Kind) -> type:
    if isinstance(kind, Number):
        return int if kind.whole else float
    if isinstance(kind, Sides):
        return int
    return bool if isinstance(kind, Flag) else str


@dataclass(frozen=True)
class EarlierAnswer:
    """What a table of answers adds to the question that it asks."""

    table: Table
    calculator: Calculator

    @classmethod
    def within(cls, table: Table, calculator: Calculator) -> "EarlierAnswer | None":
        """None if the table is a question like any other."""
        columns = zip(table.header, table.columns, strict=True)
        fields = assess.fields
        names = {name.strip().lower() for name, cells in columns if not is_own(name, cells, fields)}
        return cls(table, calculator) if answers.is_answer(names) else None

    def choices(self, chosen: Choices) -> Choices:
        """Our own columns come before those of the caller's that have the same name."""
        names = [as_name(header) for header in self.table.header]
        taken = {name for pair in chosen for name in map(as_name, pair)}
        return [
            (name, name)
            for name in self.calculator.fields
            if names.count(name) > 1 and self.table.header.count(name) == 1 and name not in taken
        ]

    def options(self, known: Collection[str]) -> dict[str, Source]:
        """Those that are neither columns nor parameters: from ``inputs``, or from the results."""
        if not answers.can_go_back(self.calculator):
            return {}
        if inputs := self._column("inputs"):
            found = {
                name: ("inputs", inputs.text.str.json_path_match(f"$.{name}"))
                for name in answers.options_of(self.calculator)
            }
        else:
            found = {
                name: (header, pl.Series(values.astype(str)).replace("None", None))
                for name, (header, values) in answers.implied_options(self._numbers).items()
                if name not in known
            }
        return {
            name: Source(header, Cells(text), Cells(text))
            for name, (header, text) in found.items()
            if name not in known and text.count()
        }

    def faults(self) -> dict[int, str]:
        """A row that failed must not pass on what is left of it."""
        errors, scales = self._column("error"), self._column("scale")
        if not (errors and scales):
            return {}
        failed = is_filled(errors) & ~is_filled(scales)
        return {
            row: f"this row failed in an earlier answer ({shorten(why)}); correct the original file"
            for row, why in zip(failed.arg_true(), errors.text.filter(failed), strict=True)
        }

    def warnings(self, start: int, results: pl.DataFrame) -> list[pl.Series]:
        """For these new results: the warnings that last, and whether a verdict has changed."""
        changed = pl.repeat(False, results.height, eager=True)
        for name in results.select(pl.selectors.boolean()).columns:
            if earlier := self._column(name):
                text = earlier.text.slice(start, results.height).str.to_lowercase()
                verdicts = text.replace_strict(_VERDICTS, default=None, return_dtype=pl.Boolean)
                changed |= (verdicts != results[name]).fill_null(False)
        found = [changed.replace_strict({True: answers.VERDICT_CHANGED.code, False: None})]
        if earlier := self._column("warnings"):
            codes = earlier.text.slice(start, results.height).str.extract_all(_LASTING)
            found.insert(0, codes.list.join(SEPARATOR).replace("", None))
        return found

    def _column(self, name: str) -> Cells | None:
        return column_named(self.table, name, str.strip) or column_named(self.table, name)

    def _numbers(self, name: str) -> FloatArray:
        if not (cells := self._column(name)):
            return np.full(self.table.n_rows, np.nan)
        return cells.text.str.replace(",", ".").cast(pl.Float64, strict=False).to_numpy()

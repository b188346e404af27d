"""A calculator run on a whole table: each row gets its results or its error."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import polars as pl

from ..engine.calculator import Calculator
from ..engine.request import read_request
from ..engine.rows import Answered, Refused, Rows, compute, fault, unused_faults
from ..engine.schema import OutputField
from ..errors import Fault, InvalidInput, TooLarge
from ..limits import Limits
from ..tables.reading import read_table
from .columns import Column, rows_by_shape, tagged, untagged
from .field_cells import check_list_items, field_sources
from .headers import bind, find_column, names_field, read_choices
from .long_table import gather, group_labels
from .options import BatchOptions, Progress
from .results import Results, with_warnings
from .sent_back.table import EarlierAnswer
from .source import Source

_CHUNK, _SLOW_CHUNK = 16_384, 2_048


class Batch:
    """A table that has been read and matched to a calculator. Raises ``RequestError``."""

    def __init__(
        self,
        calculator: Calculator,
        data: bytes,
        options: BatchOptions,
        limits: Limits,
        progress: Progress | None = None,
    ) -> None:
        self.options, self._progress = options, progress
        self.calculator, self._query = calculator, read_request(calculator, options.cells, limits)
        if unreadable := self._query.unreadable.items():
            raise InvalidInput(*(self._query.fault(name, message) for name, message in unreadable))
        choices = read_choices(options.columns, calculator.fields)
        table = read_table(
            data,
            names_field=lambda header: names_field(header, calculator, choices),
            sheet=options.sheet,
            limits=limits,
        )
        self._earlier = earlier = EarlierAnswer.within(table, calculator)
        if earlier:  # its own columns are the input, whichever family the first file was of
            choices = [*choices, *earlier.choices(choices)]
            self._binding = bind(table, calculator, choices, self._query.values, profiles=())
        else:
            self._binding = bind(table, calculator, choices, self._query.values)
        self.shared = self._with_constants(self._query.values)
        """The values that fill the rows which leave them empty."""
        is_long = bool(calculator.long) and options.by is not None
        sources, mark = field_sources(table, self._binding, calculator, is_long=is_long)
        if earlier:
            sources |= earlier.options(known={*sources, *self.shared})
            table.faults.update(earlier.faults())
        check_list_items(sources, calculator, limits)
        table.found["decimal_mark"] = mark
        self.groups: pl.Series | None = None
        """With ``by``, each row's group."""
        if options.by is not None:
            by = find_column(table, options.by, "by")
            self.groups = group_labels(table.columns[by], limits)
            if is_long:
                table, sources = gather(table, sources, self.groups, table.header[by], calculator)
                self.groups, self._earlier = self.groups.unique(maintain_order=True), None
        self.table, self.sources = table, sources
        self.require_rows(calculator.max_rows, f"for {calculator.name}")
        # A row's own choice of methods needs every method's columns.
        self.outputs = calculator.outputs_for(
            {name: value for name, value in self.shared.items() if name not in sources}
        )
        self._n_failed = 0
        self._used: set[str] = set()

    def require_rows(self, most: int | None, why: str) -> None:
        if most is not None and self.table.n_rows > most:
            message = f"the table has more than {most:,} rows, the limit {why}; send it in parts"
            raise TooLarge(Fault("file", message))

    def results(self, options: Mapping[str, OutputField] | None = None) -> Iterator[pl.DataFrame]:
        """The values used for ``options``, the outputs, ``warnings`` and ``error``.

        They come in one chunk or more, and only once.
        """
        n_rows, step = self.table.n_rows, _SLOW_CHUNK if self.calculator.slow else _CHUNK
        faults: dict[int, dict[int, str]] = {}
        for row, message in self.table.faults.items():
            faults.setdefault(row // step, {})[row % step] = f"row: {message}"
        for start in range(0, max(n_rows, 1), step):
            size = min(step, n_rows - start)
            results = Results(options or {}, self.outputs, size)
            refused = faults.get(start // step, {})
            results.refuse(refused, refused.values())
            yield self._compute(results, start, size)
            if self._progress:
                self._progress(start + size, n_rows)
        if self._n_failed < n_rows:  # else no row got far enough to tell
            asked = {k: v for k, v in self._query.values.items() if k not in self._constants}
            if unused := unused_faults(self.calculator, asked, self._used):
                raise InvalidInput(*unused)

    def summary(self) -> dict[str, object]:
        """What was read, for ``input``. The counts are complete after the last chunk."""
        profile = self._binding.profile
        return {
            **self.table.found,
            "profile": profile.name if profile else None,
            "columns": {name: source.header for name, source in self.sources.items()},
            "parameters": {
                name: self.calculator.fields[name].kind.show(value, self._query.cells.get(name))
                for name, value in self.shared.items()
            },
            "n_rows": self.table.n_rows,
            "n_failed": self._n_failed,
        }

    @property
    def _constants(self) -> Mapping[str, str]:
        return self._binding.profile.constants if self._binding.profile else {}

    def _with_constants(self, values: dict[str, Any]) -> dict[str, Any]:
        for name, constant in self._constants.items():
            if values.get(name, constant) != constant:
                message = f"is {constant} in a file with these headers: choose others with columns"
                raise InvalidInput(self._query.fault(name, message))
        return {**self._constants, **values}

    def _compute(self, results: Results, start: int, size: int) -> pl.DataFrame:
        sources = {name: source.slice(start, size) for name, source in self.sources.items()}
        columns = {name: Column(self.calculator.fields[name], s) for name, s in sources.items()}
        for rows in rows_by_shape(columns, results.pending()):
            self._used.update(self._agreeing(rows))
            lacking = self.shared.keys() - rows.values.keys() - rows.unreadable.keys()
            for outcome in compute(self.calculator, rows, self.shared, single=False):
                if isinstance(outcome, Answered):
                    results.answer(outcome)
                    self._used |= lacking.intersection(outcome.given.used)
                else:
                    source = None if outcome.field in lacking else sources.get(outcome.field)
                    results.refuse(outcome.index_.tolist(), self._errors(outcome, source))
                    self._used |= lacking.intersection(outcome.used)
        self._n_failed += results.n_failed
        frame = results.frame()
        carried = self._earlier.warnings(start, frame) if self._earlier else []
        return with_warnings(frame, [*carried, *self._binding.warnings])

    def _agreeing(self, rows: Rows) -> Iterator[str]:
        """The parameters that some row repeats: nothing is ignored if those fill no cell."""
        for name in self.shared.keys() & rows.values.keys():
            if isinstance(value := self.shared[name], float | str) and np.any(
                rows.values[name] == value
            ):
                yield name

    def _errors(self, refused: Refused, source: Source | None) -> list[str]:
        name, messages = refused.field, refused.messages
        if source is None:
            errors = {message: str(self._query.fault(name, message)) for message in set(messages)}
            return [errors[message] for message in messages]
        cells = map(untagged, tagged(source.sent, refused.index_).to_list())
        return [
            str(fault(name, message, cell, source.header))
            for message, cell in zip(messages, cells, strict=True)
        ]

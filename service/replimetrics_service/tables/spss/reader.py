"""SPSS data sets, .sav and .zsav. A code that is declared missing is an empty cell."""

import re
from dataclasses import replace
from functools import partial
from typing import Any

import polars as pl
import pyreadstat

from ...limits import Limits
from ..data_sets import read_in_steps
from ..moments import DAY, dates, durations, times
from ..refusals import refusing_damage
from ..table import Cells, Table, Variable
from ..typed_cells import cells_of_series, labelled

_SECONDS_TO_1970 = 141_428 * DAY  # from 14 October 1582


def read_spss(data: bytes, encoding: str | None, limits: Limits) -> Table:
    with refusing_damage("SPSS file"):
        read = partial(pyreadstat.read_sav, encoding=encoding)
        names, columns = read_in_steps(read, data, _column, 1, limits)
        return Table(names, columns, len(columns[0]), {"format": "sav"})


def _column(items: list[Any], name: str, meta: Any) -> Cells:
    is_text = meta.readstat_variable_types[name] == "string"
    values = pl.Series(items, dtype=pl.String if is_text else pl.Float64)
    variable = Variable(meta.column_names_to_labels[name], meta.variable_value_labels.get(name, {}))
    match "" if is_text else re.sub(r"[\d.]", "", meta.original_variable_types[name] or ""):
        case "DATE" | "ADATE" | "EDATE" | "JDATE" | "SDATE" | "QYR" | "MOYR" | "WKYR":
            text = dates((values - _SECONDS_TO_1970) // DAY)
        case "DATETIME" | "YMDHMS":
            text = times(values - _SECONDS_TO_1970)
        case "TIME" | "DTIME" | "MTIME":
            text = durations(values)
        case _:
            return labelled(values, variable)
    return replace(cells_of_series(text), variable=Variable(variable.label))

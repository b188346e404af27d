"""An answer as a Stata data set, in format 118."""

import re
import shutil
import unicodedata
from collections.abc import Iterable
from typing import Any, BinaryIO

import polars as pl
import pyreadstat

from ..flat_columns import typed, whole_columns
from ..moments import DAY, seconds_of_dates, seconds_of_durations, seconds_of_times
from ..scratch import nameless_path
from ..table import Cells, Chunk, Variable
from .reader import DAYS_TO_1970

_STATA_14 = 14  # the release that brought format 118
_LONGEST_NAME = 32
_LONGEST_LABEL = 80
_LARGEST_BYTE = 100
_LABELLED = range(-(2**31) + 1, 2_147_483_621)
"""The numbers that Stata lets have a label."""
_FIRST_MISSING_CODE = 2.0**1023
_RESERVED = re.compile(
    r"_all|_b|byte|_coef|_cons|double|float|if|in|int|long|_n|_N|_pi|_pred|_rc|_se|_skip"
    r"|strL|str\d.*|using|with"
)


def write_dta(sink: BinaryIO, chunks: Iterable[Chunk]) -> None:
    columns = whole_columns(chunks)
    names = _legal_names(columns)
    stored = {names[name]: _stored(name, column) for name, column in columns.items()}
    variables = {name: variable for name, (_, variable) in stored.items()}
    frame = pl.DataFrame({name: values for name, (values, _) in stored.items()})
    missing: dict[str, Any] = {
        name: sorted({code for code in (*values, *variable.value_labels) if type(code) is str})
        for name, (values, variable) in stored.items()
        if values.dtype == pl.Object
    }
    with nameless_path() as path:
        pyreadstat.write_dta(
            frame,
            path,
            version=_STATA_14,
            column_labels=[variable.label for variable in variables.values()],
            variable_value_labels={
                name: dict(v.value_labels) for name, v in variables.items() if v.value_labels
            },
            variable_format={n: v.stata_format for n, v in variables.items() if v.stata_format},
            missing_user_values=missing,
        )
        with path.open("rb") as file:
            file.seek(0)  # on macOS it shares its position with the writer
            shutil.copyfileobj(file, sink)


def _stored(name: str, column: Cells | pl.Series) -> tuple[pl.Series, Variable]:
    """A column's values as Stata holds them, and what is declared of them."""
    own = column.variable if isinstance(column, Cells) else Variable()
    plain = Variable((own.label or name).replace("\0", " ")[:_LONGEST_LABEL])
    if isinstance(column, pl.Series) or column.literal is None or own.is_text:
        return _storable(typed(column)), plain
    labels = {k if isinstance(k, str) else _whole(k): v for k, v in own.value_labels.items()}
    if column.codes is not None and None not in labels:
        variable = plain._replace(value_labels=labels, stata_format=own.stata_format)
        return _with_missing_codes(column.codes, variable), variable
    if moments := _moments(column.text):
        return moments[0], plain._replace(stata_format=moments[1])
    return _storable(typed(column)), plain


def _whole(code: float | None) -> int | None:
    return int(code) if code is not None and code % 1 == 0 and int(code) in _LABELLED else None


def _with_missing_codes(codes: pl.Series, variable: Variable) -> pl.Series:
    values, is_letter = codes.cast(pl.Float64, strict=False), codes.str.contains("^[a-z]$")
    if not is_letter.any() and str not in map(type, variable.value_labels):
        return _storable(values)
    cells = zip(is_letter, codes, values, strict=True)
    return pl.Series([code if is_code else x for is_code, code, x in cells], dtype=pl.Object)


def _moments(text: pl.Series) -> tuple[pl.Series, str] | None:
    """Stata's numbers and format, if the column is one of dates, of times or of durations."""
    days, clock = seconds_of_dates(text), seconds_of_durations(text)
    # A worksheet's time at midnight is a date.
    since_1960 = seconds_of_times(text).fill_null(days) + DAYS_TO_1970 * DAY
    kinds = (
        (days / DAY + DAYS_TO_1970, "%td"),
        (since_1960 * 1000, "%tc"),
        (clock * 1000, "%tcHH:MM:SS"),
    )
    return next(((x.round(), format) for x, format in kinds if x.count() == text.count() > 0), None)


def _storable(column: pl.Series) -> pl.Series:
    if column.dtype == pl.String:
        return column.fill_null("").str.replace_all("\0", " ", literal=True)  # NUL ends a string
    if column.dtype == pl.Boolean:
        return column.cast(pl.Int32)
    column = column.cast(pl.Float64)  # Stata's integers have only 32 bits
    if ((column % 1 == 0) & (column.abs() <= _LARGEST_BYTE)).all(ignore_nulls=True):
        return column.cast(pl.Int8)  # the cells of the largest tables are this short
    return column.set((column.abs() >= _FIRST_MISSING_CODE).fill_null(False), None)


def _legal_names(columns: Chunk) -> dict[str, str]:
    """A distinct name for each column. Results keep theirs, then the names that are legal."""
    names: dict[str, str] = {}
    taken: set[str] = set()
    for name in sorted(columns, key=lambda n: (isinstance(columns[n], Cells), _legal(n) != n)):
        stem = candidate = _legal(name)
        number = 1
        while candidate in taken:
            number += 1
            candidate = f"{stem[: _LONGEST_NAME - len(str(number)) - 1]}_{number}"
        names[name] = candidate
        taken.add(candidate)
    return names


def _legal(name: str) -> str:
    unaccented = (c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    name = "_".join(re.findall(r"\w+", "".join(unaccented), re.ASCII))
    if not name or name[0].isdigit() or _RESERVED.fullmatch(name):
        name = "v" + "_" * bool(name) + name
    return name[:_LONGEST_NAME]

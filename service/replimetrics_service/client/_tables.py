"""The kinds of table: how each is sent, and how an answer becomes one of the same kind.

pandas and polars are imported only for a caller who has passed a frame of theirs.
"""

import os
import sys
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._errors import invalid
from ._values import as_json

if TYPE_CHECKING:
    import pandas as pd
    import polars as pl

Columns = dict[str, list[Any]]


class Upload(ABC):
    @abstractmethod
    def body(self) -> bytes:
        """What is sent."""

    def like(self, answer: Columns) -> Any:
        """The answer as a table of this kind."""
        return _rows_of(answer)

    def with_results(self, answer: Columns) -> Any:
        """The same, for an answer that repeats this table and adds the results of each row."""
        return self.like(answer)


def upload_of(source: object) -> Upload:
    if isinstance(source, str | os.PathLike):
        return _File(Path(source).read_bytes())
    if isinstance(source, bytes):
        return _File(source)
    if (pandas := sys.modules.get("pandas")) and isinstance(source, pandas.DataFrame):
        return _Pandas(source)
    if (polars := sys.modules.get("polars")) and isinstance(source, polars.DataFrame):
        return _Polars(source)
    if isinstance(source, Sequence) and all(isinstance(row, Mapping) for row in source):
        return _Records(source)
    raise TypeError(
        "a table is a pandas or polars DataFrame, a list of dicts, a path or bytes, "
        f"not this {type(source).__name__}"
    )


class _File(Upload):
    def __init__(self, content: bytes) -> None:
        self._content = content

    def body(self) -> bytes:
        return self._content


class _InMemory(Upload):
    """A table whose own columns come back as they are, not as JSON has them."""

    def __init__(self, columns: Sequence[tuple[object, list[Any]]], n_rows: int) -> None:
        self._columns = {str(name): values for name, values in columns}
        if len(self._columns) < len(columns):
            name, count = Counter(str(name) for name, _ in columns).most_common(1)[0]
            raise invalid("table", f"{count} columns are called {name!r}: rename all but one")
        if n_rows and not columns:
            raise invalid("table", "has no columns")

    def body(self) -> bytes:
        return as_json(_rows_of(self._columns) or self._columns)  # no rows still have a header

    def with_results(self, answer: Columns) -> Any:
        names, width = list(answer), len(self._columns)
        return self._beside(names[:width], {name: answer[name] for name in names[width:]})

    @abstractmethod
    def _beside(self, names: list[str], results: Columns) -> Any:
        """Its own columns under these names, since one may have a result's, then the results."""


class _Records(_InMemory):
    def __init__(self, rows: Sequence[Mapping[str, object]]) -> None:
        names = dict.fromkeys(name for row in rows for name in row)
        super().__init__([(name, [row.get(name) for row in rows]) for name in names], len(rows))

    def _beside(self, names: list[str], results: Columns) -> Any:
        return self.like(dict(zip(names, self._columns.values(), strict=True)) | results)


class _Pandas(_InMemory):
    def __init__(self, frame: "pd.DataFrame") -> None:
        super().__init__([(name, column.tolist()) for name, column in frame.items()], len(frame))
        self._frame = frame

    def like(self, answer: Columns) -> "pd.DataFrame":
        import pandas as pd

        # In numpy's own types a missing verdict would be NaN, which is true.
        dtypes = {bool: "boolean", int: "Int64", float: "float64", str: "string"}
        return pd.DataFrame(
            {
                name: pd.Series(values, dtype=dtypes.get(_type_of(name, values), "object"))
                for name, values in answer.items()
            }
        )

    def _beside(self, names: list[str], results: Columns) -> "pd.DataFrame":
        import pandas as pd

        pairs = zip(self._frame.columns, names, strict=True)
        own = self._frame.set_axis([old if str(old) == new else new for old, new in pairs], axis=1)
        return pd.concat([own, self.like(results).set_axis(own.index)], axis=1)


class _Polars(_InMemory):
    def __init__(self, frame: "pl.DataFrame") -> None:
        super().__init__([(column.name, column.to_list()) for column in frame], len(frame))
        self._frame = frame

    def like(self, answer: Columns) -> "pl.DataFrame":
        import polars as pl

        dtypes = {bool: pl.Boolean, int: pl.Int64, float: pl.Float64, str: pl.String}
        return pl.DataFrame(
            {
                name: pl.Series(values, dtype=dtypes.get(_type_of(name, values)), strict=False)
                for name, values in answer.items()
            }
        )

    def _beside(self, names: list[str], results: Columns) -> "pl.DataFrame":
        own = self._frame.rename(dict(zip(self._frame.columns, names, strict=True)))
        return own.hstack(self.like(results))


def _rows_of(columns: Columns) -> list[dict[str, Any]]:
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _type_of(name: str, values: list[Any]) -> type:
    """The type that a column's values share; ``object`` if they have none, or several."""
    types = set(map(type, values)) - {type(None)}
    if not types and name in ("warnings", "error"):
        return str
    if types == {int, float}:
        return float
    return types.pop() if len(types) == 1 else object

"""Work that ends in a file. Its routes, its command and its entry in the spec follow from these.

A job names its function instead of importing it, so that the process which serves requests
never loads the table and plot libraries.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import BinaryIO

from ..limits import Limits
from .batch_options import BatchOptions
from .calculator import Calculator
from .schema import Output

Progress = Callable[[int, int], None]
"""Is told how many rows are done, of how many."""


@dataclass(frozen=True, eq=False)
class Job:
    name: str
    """The route below ``/v1``."""
    calculator: Calculator
    """Whose input fields it takes."""
    function: str
    """As ``package.module:name``."""
    formats: tuple[str, ...]
    """The default comes first."""
    group: str
    description: str
    """Its first line is its title."""


@dataclass(frozen=True, eq=False)
class Document(Job):
    """A report or a plot from the fields of one request."""

    def render(self, cells: Mapping[str, object], format: str, limits: Limits) -> bytes:
        return bytes(resolve_name(self.function)(cells, format, limits))


@dataclass(frozen=True, eq=False)
class TableJob(Job):
    """A file from a table. Its function gets the ``Batch``, and a sink to write to."""

    by: str | None = None
    """What the parameter ``by`` does, if it has one."""
    row: type[Output] | None = None
    """The results in each row of its answer, if that is a table."""

    def run(
        self,
        data: bytes,
        sink: BinaryIO,
        options: BatchOptions,
        limits: Limits,
        progress: Progress | None = None,
    ) -> dict[str, object]:
        """Write the answer to ``sink``, and return what was read."""
        from ..batch import Batch

        batch = Batch(self.calculator, data, options, limits, progress)
        resolve_name(self.function)(batch, sink)
        return batch.summary()

"""The data frames in an .rds or .RData file, each as a sheet."""

from collections.abc import Iterator
from itertools import islice

from ...errors import SheetPreview
from ...limits import Limits
from ..refusals import check_list_items, check_shape, check_text, unreadable
from ..sheets import PREVIEWED_ROWS, Sheet, shortened
from ..table import Table
from .columns import cells, is_data_frame, n_rows, named_columns
from .objects import Vector, saved_objects

_DEEPEST = 4


def data_frames(data: bytes, encoding: str | None, limits: Limits) -> list[Sheet]:
    format, objects = saved_objects(data, encoding)
    sheets = [
        _sheet(path, frame, format, limits)
        for name, found in objects
        for path, frame in _frames_in(found, name or "", _DEEPEST)
    ]
    if not sheets:
        raise unreadable("this R file holds no data frame; save one, made with as.data.frame")
    return sheets


def _frames_in(found: object, path: str, depth: int) -> Iterator[tuple[str, Vector]]:
    """A data frame in a list is named as in R: ``results$sites``, or by its number."""
    if not isinstance(found, Vector) or found.type != "list":
        return
    if is_data_frame(found):
        yield path or "data", found
    elif depth:
        names = dict(enumerate(found.words("names")))
        for i, item in enumerate(found.items):
            name = names.get(i) or str(i + 1)
            yield from _frames_in(item, f"{path}${name}" if path else name, depth - 1)


def _sheet(name: str, frame: Vector, format: str, limits: Limits) -> Sheet:
    def columns() -> list[tuple[str, Vector]]:
        return list(islice(named_columns(frame), limits.max_columns + 1))

    def preview() -> SheetPreview | None:
        named, n = columns(), min(n_rows(frame), PREVIEWED_ROWS)
        rows = zip(*(cells(column, n).text for _, column in named), strict=True)
        return SheetPreview(name, [header for header, _ in named], shortened(rows))

    def read() -> Table:
        named, n = columns(), n_rows(frame)
        check_shape(n, len(named), limits)
        items = (item for _, c in named if c.type == "list" for item in c.items)
        check_list_items(sum(len(v) for v in items if isinstance(v, Vector) and len(v) > 1), limits)
        header, read = [header for header, _ in named], [cells(c, n) for _, c in named]
        check_text(header, read, limits)
        return Table(header, read, n if named else 0, {"format": format, "sheet": name})

    return Sheet(name, True, preview, read)

"""A long table, one row for each replication, as one row for each original."""

import polars as pl

from ..engine.calculator import Calculator
from ..engine.cells import UNREPORTED
from ..engine.items import Items
from ..engine.kinds import Kind
from ..engine.results import SEPARATOR
from ..errors import Fault, TooLarge, quote
from ..limits import Limits
from ..tables.table import Cells, Table
from .source import Source, is_filled

_DIFFERS = "differs between the rows of this group: repeat one value, or give it in one row only"


def labels_of(cells: Cells) -> pl.Series:
    """Each cell without outer spaces, or null if that leaves nothing."""
    return cells.text.set(~is_filled(cells), None).str.strip_chars().replace("", None)


def group_labels(cells: Cells, limits: Limits) -> pl.Series:
    """Each row's group."""
    labels = labels_of(cells)
    if labels.n_unique() > limits.max_groups:
        raise TooLarge(Fault("by", f"makes more than {limits.max_groups:,} groups"))
    return labels.rename("group")


def gather(
    table: Table, sources: dict[str, Source], labels: pl.Series, by: str, calculator: Calculator
) -> tuple[Table, dict[str, Source]]:
    """The table and its sources with one row for each label, in the order of first appearance."""
    groups = labels.unique(maintain_order=True)
    joints = {name: _joint(calculator.fields[name].kind) for name in calculator.long}
    listed = {source.header: joints[name] for name, source in sources.items() if name in joints}
    columns = [
        _shown(cells, labels, listed.get(header))
        for header, cells in zip(table.header, table.columns, strict=True)
    ]
    gathered = {
        name: _items(source, labels, joints[name]) if name in joints else _common(source, labels)
        for name, source in sources.items()
    }
    position = {label: i for i, label in enumerate(groups)}
    faults = {position[labels[row]]: fault for row, fault in table.faults.items()}
    if None in position:
        faults[position[None]] = f"these rows belong to no group: fill in {quote(by)}"
    return Table(table.header, columns, len(groups), table.found, faults), gathered


def _joint(kind: Kind) -> str:
    """What stands between the items of a list in one cell."""
    return f"{kind.separator.strip()} " if isinstance(kind, Items) else " "


def _by_group(cells: Cells, labels: pl.Series, **aggregates: pl.Expr) -> pl.DataFrame:
    literal = pl.lit(False if cells.literal is None else cells.literal)
    frame = pl.DataFrame({"group": labels, "text": cells.text}).with_columns(literal=literal)
    return frame.group_by("group", maintain_order=True).agg(**aggregates)


def _shown(cells: Cells, labels: pl.Series, joint: str | None = None) -> Cells:
    """A group's one value where its rows agree and are no list, and else all of them."""
    text = pl.col("text")
    agrees = pl.lit(joint is None) & (text.drop_nulls().n_unique() <= 1)
    every = text.fill_null("NA").str.join(joint or SEPARATOR)
    frame = _by_group(
        cells,
        labels,
        text=pl.when(agrees).then(text.drop_nulls().first()).otherwise(every),
        literal=agrees & pl.col("literal").all(),
    )
    return Cells(frame["text"], None if cells.literal is None else frame["literal"])


def _items(source: Source, labels: pl.Series, joint: str) -> Source:
    """As a JSON array, so that a cell with a space in it cannot pass for two items."""
    lists = _by_group(source.cells, labels, items=pl.col("text")).select("items")
    text = lists.to_struct().struct.json_encode().str.strip_prefix('{"items":').str.head(-1)
    cells = Cells(text, pl.repeat(True, len(text), eager=True))
    return Source(source.header, _shown(source.sent, labels, joint), cells, _doubts(source, labels))


def _common(source: Source, labels: pl.Series) -> Source:
    plain = pl.col("text").str.strip_chars().str.to_lowercase()
    value = pl.coalesce(plain.cast(pl.Float64, strict=False).cast(pl.String), plain)
    filled = ~plain.is_in(list(UNREPORTED)).fill_null(True)
    # A word such as "unknown" stays if it is all there is, for only a study's fields allow it.
    first = filled.cast(pl.Int8).add(plain.is_not_null()).arg_max()
    frame = _by_group(
        source.cells,
        labels,
        text=pl.col("text").get(first),
        literal=pl.col("literal").get(first),
        doubt=pl.when(value.filter(filled).n_unique() > 1).then(pl.lit(_DIFFERS)),
    )
    sent = _shown(source.sent, labels)
    doubts = frame["doubt"].fill_null(_doubts(source, labels))
    return Source(source.header, sent, Cells(frame["text"], frame["literal"]), doubts)


def _doubts(source: Source, labels: pl.Series) -> pl.Series:
    """The first doubt about a cell of each group."""
    frame = labels.to_frame("group").with_columns(doubt=pl.lit(source.doubts, pl.String))
    first = pl.col("doubt").drop_nulls().first()
    return frame.group_by("group", maintain_order=True).agg(first)["doubt"]

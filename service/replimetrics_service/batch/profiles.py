"""Families of files whose headers are recognised without ``columns``."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import polars as pl

from ..engine.cells import UNREPORTED
from ..studies.kinds import PValue
from ..tables.table import Cells
from .source import Source
from .spellings import squashed

Refine = Callable[[dict[str, Source], Callable[[str], Cells | None]], None]


@dataclass(frozen=True)
class Profile:
    name: str
    signature: Mapping[str, str]
    """The headers that every file of the family has, with their fields."""
    optional: Mapping[str, str] = field(default_factory=dict)
    others: tuple[str, ...] = ()
    """Headers that name no field, however much they look like one."""
    constants: Mapping[str, str] = field(default_factory=dict)
    refine: Refine | None = None
    """Changes the sources where a column's meaning depends on another column."""
    yields: bool = False
    """Whether it is left aside if other columns, named or mapped, give the studies' results."""

    @property
    def fields(self) -> dict[str, str]:
        return {squashed(h): name for h, name in {**self.signature, **self.optional}.items()}


def _refine_fred(sources: dict[str, Source], column: Callable[[str], Cells | None]) -> None:
    for study in "or":
        value, kind = sources.get(f"estimate_{study}"), column(f"es_type_{study}")
        if value and kind and f"statistic_{study}" not in sources:
            is_typed = kind.text.str.contains(r"(?i)^\s*test[ _-]?statistics?\s*$").fill_null(False)
            sources[f"estimate_{study}"] = replace(value, cells=_only(value.cells, ~is_typed))
            sources[f"statistic_{study}"] = replace(value, cells=_only(value.sent, is_typed))
        p = sources.get(f"p_{study}")
        if p and squashed(p.header) == f"pvalvalue{study}":
            relation = f"pval_type_{study}"
            sources[f"p_{study}"] = replace(p, doubts=_unless_exact(p, column(relation), relation))


def _only(cells: Cells, keep: pl.Series) -> Cells:
    return Cells(cells.text.set(~keep, None), cells.literal)


def _unless_exact(p: Source, relations: Cells | None, header: str) -> pl.Series:
    """Half of FReD's p-values are bounds that look like numbers."""
    relation = pl.lit(relations.text if relations else None, pl.String)
    relation = relation.str.strip_chars(" \"'").str.to_lowercase()
    doubt = (
        pl.when(pl.col("p").str.strip_chars().str.to_lowercase().is_in(list(UNREPORTED)))
        .then(None)
        .when(pl.col("p").is_null() | relation.is_in(["e (=)", "e", "=", "exact"]))
        .then(None)
        .when(relation.str.contains("[<>≤≥]|^[lg]e?$|^(less|greater)"))
        .then(pl.lit(f"is a bound by {header}, not a p-value: {PValue.remedy}"))
        .otherwise(pl.lit(f"may be a bound, since {header} does not say e (=): {PValue.remedy}"))
    )
    return pl.DataFrame({"p": p.cells.text}).select(doubt).to_series()


def _both(template: Mapping[str, str]) -> dict[str, str]:
    return {h.format(s): f"{name}_{s}" for s in "or" for h, name in template.items()}


PROFILES = (
    Profile(
        "ReplicationSuccess",
        _both({"fis{}": "estimate", "se_fis{}": "se"}),
        others=("ro", "rr", "po", "pr", "po1", "pr1", "no", "nr"),
        constants={"effect_type": "fisher_z"},
    ),
    # Its effect sizes are free text, and would pre-empt the test statistics.
    Profile(
        "Reproducibility Project: Psychology",
        _both({"Test statistic ({})": "statistic"}),
        _both({"N ({})": "n", "# Tails ({})": "p_sides"})
        | {"Reported P-value (O)": "p_o", "P-value (R)": "p_r", "Direction (R)": "same_direction"},
        others=("Effect size (O)", "Effect size (R)"),
    ),
    Profile(
        "FReD",
        _both({"es_value_{}": "estimate", "es_type_{}": "effect_type"}),
        _both({"pval_value_{}": "p", "pval_tails_{}": "p_sides"}),
        others=("pval_type_o", "pval_type_r", "effect_id"),
        refine=_refine_fred,
    ),
)

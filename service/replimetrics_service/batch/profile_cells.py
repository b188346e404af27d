"""Fields that a family of files spreads over several columns, put together row by row."""

from collections.abc import Callable
from dataclasses import replace

import polars as pl

from ..engine.cells import UNREPORTED
from ..studies.kinds import PValue
from ..tables.table import Cells
from .source import Source
from .spellings import squashed

Column = Callable[[str], Cells | None]
"""The cells under a header, if the table has it."""


def refine_fred(sources: dict[str, Source], column: Column) -> None:
    for study in "or":
        value, kind = sources.get(f"estimate_{study}"), column(f"es_type_{study}")
        if value and kind and f"statistic_{study}" not in sources:
            is_typed = kind.text.str.contains(r"(?i)^\s*test[ _-]?statistics?\s*$").fill_null(False)
            sources[f"estimate_{study}"] = replace(value, cells=_only(value.cells, ~is_typed))
            sources[f"statistic_{study}"] = replace(value, cells=_only(value.sent, is_typed))
        p = sources.get(f"p_{study}")
        if p and squashed(p.header) == f"pvalvalue{study}":
            sources[f"p_{study}"] = _with_relation(p, column, f"pval_type_{study}", "e (=)")


def refine_score(sources: dict[str, Source], column: Column) -> None:
    for study, prefix in (("o", "orig"), ("r", "repli")):
        test = sources.get(f"statistic_{study}")
        if test and squashed(test.header) == f"{prefix}statvalue":
            typed = Cells(_typed_test(test.cells, column, prefix))
            sources[f"statistic_{study}"] = Source(test.header, typed, typed)
        p, relation = sources.get(f"p_{study}"), f"{prefix}_p_value_type"
        if p and squashed(p.header) == f"{prefix}pvalue" and (study == "o" or column(relation)):
            sources[f"p_{study}"] = _with_relation(p, column, relation, "exact")


def _typed_test(values: Cells, column: Column, prefix: str) -> pl.Series:
    """``t(38) = 2.5`` from its parts. Without them, a coefficient over its standard error is z."""

    def number(cells: Cells | None) -> pl.Expr:
        text = pl.lit(cells.text if cells else None, pl.String).str.strip_chars()
        return text.str.replace(",", ".").cast(pl.Float64, strict=False)

    def shown(number: pl.Expr) -> pl.Expr:
        return number.cast(pl.String).str.strip_suffix(".0")

    kinds = column(f"{prefix}_stat_type")
    kind = pl.lit(kinds.text if kinds else None, pl.String).str.strip_chars().str.to_lowercase()
    df1, df2 = (shown(number(column(f"{prefix}_stat_dof_{i}"))) for i in (1, 2))
    value = shown(number(values))
    wald = number(column(f"{prefix}_coef_value")) / number(column(f"{prefix}_coef_se"))
    typed = pl.coalesce(
        pl.when(kind == "t").then(pl.format("t({}) = {}", df1, value)),
        pl.when(kind == "f").then(pl.format("F({}, {}) = {}", df1, df2, value)),
        pl.when(kind == "chi_squared").then(pl.format("χ2({}) = {}", df1, value)),
        pl.when(kind == "z").then(pl.format("z = {}", value)),
        pl.when(wald.is_finite()).then(pl.format("z = {}", shown(wald))),
    )
    return values.text.to_frame().select(typed).to_series()


def _only(cells: Cells, keep: pl.Series) -> Cells:
    return Cells(cells.text.set(~keep, None), cells.literal)


def _with_relation(p: Source, column: Column, header: str, exact: str) -> Source:
    """Half of FReD's and SCORE's p-values are bounds that look like numbers."""
    relations = column(header)
    relation = pl.lit(relations.text if relations else None, pl.String)
    relation = relation.str.strip_chars(" \"'").str.to_lowercase()
    text = pl.col("p")
    is_unreported = text.is_null() | text.str.strip_chars().str.to_lowercase().is_in(
        list(UNREPORTED)
    )
    mark = (
        pl.when(is_unreported | relation.is_in(["e (=)", "e", "=", "exact"]))
        .then(pl.lit(""))
        .when(relation.str.contains("[<≤]|^le?$|^less"))
        .then(pl.lit("<"))
        .when(relation.str.contains("[>≥]|^ge?$|^greater"))
        .then(pl.lit(">"))
    )
    message = f"may be a bound, since {header} does not say {exact}: {PValue.remedy}"
    found = p.cells.text.to_frame("p").select(
        text=pl.when(text.str.contains("[<>]")).then(text).otherwise(mark.fill_null("") + text),
        doubt=pl.when(mark.is_null()).then(pl.lit(message)),
    )
    return replace(p, cells=Cells(found["text"]), doubts=found["doubt"])

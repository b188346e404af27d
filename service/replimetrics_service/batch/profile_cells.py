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


def numbers(cells: Cells) -> pl.Series:
    """With either decimal mark; null for any other cell."""
    return cells.text.str.strip_chars().str.replace(",", ".").cast(pl.Float64, strict=False)


def derived(header: str, text: pl.Series) -> Source:
    """Cells that follow from the column under this header."""
    return Source(header, Cells(text), Cells(text))


def refine_brazilian(sources: dict[str, Source], column: Column, *, suffix: str) -> None:
    """The log ratio of means with Welch's (1947) df, as the project's own scripts have it.

    Its rows do not fit the fields of two groups: a size may be 11.5, the middle of a range, and a
    control that is the other group's unit has no spread. Faulty rows stay there, for their errors.
    """
    own = {n + i: sources.get(n + i + suffix) for n in ("mean", "sd", "n") for i in "12"}
    groups = {name: source for name, source in own.items() if source}
    kinds = column("Error Type")
    kind = pl.lit(kinds.text if kinds else None, pl.String).str.strip_chars().str.to_uppercase()
    rows = pl.DataFrame({name: numbers(each.cells) for name, each in groups.items()})
    if "sd1" not in groups:
        return
    doubt = pl.lit("may be an SD or an SEM: say which under Error Type")
    is_known = kind.is_in(["SD", "SEM"]).fill_null(False)
    doubts = rows.with_columns(doubt=pl.when(~is_known).then(doubt))["doubt"]
    sources[f"sd1{suffix}"] = groups["sd1"] = replace(groups["sd1"], doubts=doubts)
    m1, e1, n1, m2, e2, n2 = (pl.col(n + i) for i in "12" for n in ("mean", "sd", "n"))
    v1, v2 = (e**2 / pl.when(kind == "SD").then(n).otherwise(1) for e, n in ((e1, n1), (e2, n2)))
    figures = {
        "estimate": (m1 / m2).log(),
        "se": (v1 / m1**2 + v2 / m2**2).sqrt(),
        "df": (v1 + v2) ** 2 / (v1**2 / (n1 - 1) + v2**2 / (n2 - 1)),
        "effect_type": pl.lit("log_ratio_of_means"),
    }
    rows = rows.with_columns(**dict.fromkeys(own.keys() - groups.keys(), pl.lit(None, pl.Float64)))
    is_sound = pl.all_horizontal(is_known, m1 > 0, m2 > 0, e1 > 0, e2 >= 0, n1 >= 2, n2 >= 2)
    rows = rows.with_columns(is_sound=is_sound.fill_null(False), **figures)
    for name in figures:
        text = rows[name].cast(pl.String).set(~rows["is_sound"], None)
        sources[name + suffix] = derived(groups["sd1"].header, text)
    for name, source in groups.items():
        whole = Cells(source.cells.text.str.replace(r"\.5$", ""))
        cells = whole if name.startswith("n") else _only(source.cells, ~rows["is_sound"])
        sources[name + suffix] = replace(source, cells=cells)


def refine_cancer_biology(sources: dict[str, Source], column: Column) -> None:
    """A study's p-value stands alone, as the project's other figures are large-sample formulas."""
    for study, word in (("o", "Original"), ("r", "Replication")):
        if not (p := sources.get(f"p_{study}")):
            continue
        has_p = numbers(p.cells).is_between(0, 1, closed="none").fill_null(False)
        for name in sources.keys() & {f"{n}_{study}" for n in ("se", "ci_lower", "ci_upper")}:
            sources[name] = replace(sources[name], cells=_only(sources[name].cells, ~has_p))
        version = " (SMD)" * squashed(p.header).endswith("smd")
        df, kinds = sources.get(f"df_{study}"), column(f"{word} test statistic type{version}")
        if df and kinds:
            is_t = kinds.text.str.strip_chars().eq_missing("t")
            sources[f"df_{study}"] = replace(df, cells=_only(df.cells, is_t))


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
            typed = _typed_test(test.cells, column, prefix)
            sources[f"statistic_{study}"] = derived(test.header, typed)
        p, relation = sources.get(f"p_{study}"), f"{prefix}_p_value_type"
        if p and squashed(p.header) == f"{prefix}pvalue" and (study == "o" or column(relation)):
            sources[f"p_{study}"] = _with_relation(p, column, relation, "exact")


def _typed_test(values: Cells, column: Column, prefix: str) -> pl.Series:
    """``t(38) = 2.5`` from its parts. Without them, a coefficient over its standard error is z."""

    def number(cells: Cells | None) -> pl.Expr:
        return pl.lit(numbers(cells) if cells else None, pl.Float64)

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

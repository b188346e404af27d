"""How often a table's studies replicated, by each measure and in each group."""

from typing import BinaryIO

import polars as pl

from replimetrics.multi import wilson_limits

from ..calculators.judge.summary import OUTCOME_SHARES, QUARTILES, measures
from ..engine.results import SEPARATOR
from .batch import Batch
from .output import with_version, write_chunks


def write_summary(batch: Batch, sink: BinaryIO) -> None:
    needed = [*measures(batch.outputs).values(), "relative_effect", "correspondence", "warnings"]
    failed = pl.col("error").is_not_null().replace(False, None)
    results = pl.concat(frame.select(*needed, failed) for frame in batch.results())
    write_chunks(batch, sink, [{**with_version(summarise(results, batch.groups), batch).to_dict()}])


def summarise(results: pl.DataFrame, labels: pl.Series | None = None) -> pl.DataFrame:
    """One row for each label, from the results of ``assess``. Without labels, one in all."""
    rates = measures(results.columns)
    successes = pl.col("^.*_success$")
    codes = pl.col("warnings").unique(maintain_order=True).str.split(SEPARATOR).explode()
    groups = (
        results.with_columns(
            group=pl.lit(labels, pl.String),
            discordant=pl.any_horizontal(successes) & pl.any_horizontal(~successes),
        )
        .group_by("group", maintain_order=True)
        .agg(
            *(pl.col(column).mean().alias(f"{name}_rate") for name, column in rates.items()),
            *(pl.col(column).count().alias(f"{name}_n") for name, column in rates.items()),
            **{name: pl.col("correspondence").eq(o).mean() for name, o in OUTCOME_SHARES.items()},
            **{k: pl.col("relative_effect").quantile(q, "linear") for k, q in QUARTILES.items()},
            n=pl.len(),
            n_failed=pl.col("error").count(),
            n_discordant=pl.col("discordant").sum(),
            warnings=codes.drop_nulls().unique(maintain_order=True).str.join(SEPARATOR),
        )
    )
    columns = [groups["group"], groups["n"], groups["n_failed"]]
    for name in rates:
        rate, n = groups[f"{name}_rate"], groups[f"{name}_n"]
        low, high = wilson_limits(rate.to_numpy(), n.to_numpy())
        limits = {f"{name}_rate_low": low, f"{name}_rate_high": high}
        columns += [n, rate, *(pl.Series(k, v, nan_to_null=True) for k, v in limits.items())]
    columns += groups.select(*OUTCOME_SHARES, *QUARTILES, "n_discordant").get_columns()
    frame = pl.DataFrame([*columns, groups["warnings"].replace("", None)])
    return frame.cast({pl.UInt32: pl.Int64})

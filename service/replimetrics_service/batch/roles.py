"""The values of a column of roles that are neither the original's nor plainly a replication's."""

import polars as pl

from ..engine.cells import nearest

_REPLICATION = r"^rep\b|^rep[\d_]|repl"
_SUMMING_UP = r"\b(?:meta|metaanalysis|pooled|combined|overall|total)\b"
_RARE = 0.1
_MOST_COMPARED = 1_000


def stray_roles(others: pl.Series, original: str) -> pl.Series:
    """Those among ``others``, the roles of all rows but the originals', that must not count.

    Names of sites are all about as rare as each other, so a value is rare only beside one that most
    rows have.
    """
    counts = others.rename("role").value_counts(sort=True)
    if counts.height < 2:
        return counts["role"].clear()
    role, share = pl.col("role"), pl.col("count") / len(others)
    is_named = role.str.contains(_REPLICATION)
    is_rare = (share <= _RARE) & (share.max() >= 1 - 2 * _RARE)
    is_other = (share.filter(is_named).sum() >= 0.5) | is_rare
    alike = [own for own in counts["role"].head(_MOST_COMPARED) if _nearly(own, original)]
    is_stray = role.is_in(alike) | role.str.contains(_SUMMING_UP) | (is_other & ~is_named)
    return counts.filter(is_stray)["role"]


def _nearly(role: str, original: str) -> bool:
    """Numbered values, such as study 1 and study 2, are meant to differ."""
    if len(original) < 4 or len(role) < 4 or any(map(str.isdigit, original)):
        return False
    is_part = role.startswith(original) or original.startswith(role)
    return is_part or (role[0] == original[0] and bool(nearest(role, [original], cutoff=0.8)))

"""What each source of a study's precision would make of the pair, for a report to show."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from pydantic import Field

from replimetrics.criteria import CRITERIA

from ..calculators.judge.assess import judge_of
from ..calculators.shared.claim import Claim
from ..engine.calculator import Columns
from ..engine.given import Given
from ..engine.schema import Output
from ..studies.other_readings import readings_by_source
from ..studies.reading import Pair
from ..studies.source import SOURCE_NAMES

_Z = "The z-value by each source, in the order of `se_from`."
_MET = "For each source the criteria that are met, as the bits of a number."


class Readings(Output):
    z_by_source_o: list[float] = Field(description=_Z)
    z_by_source_r: list[float] = Field(description=_Z)
    met_by_source_o: list[float] = Field(description=_MET)
    met_by_source_r: list[float] = Field(description=_MET)


class Reading(NamedTuple):
    source: str
    z: float
    """Against the claim's null."""
    met: frozenset[str]


def reading_columns(given: Given, pair: Pair, claim: Claim) -> Columns:
    """Only a single request has them: a table's report has no room."""
    if not given.single:
        return {}
    judge = judge_of(given, claim)
    columns: dict[str, Any] = {}
    for side, study in (("o", pair.o), ("r", pair.r)):
        z, met = np.full((2, given.size, len(SOURCE_NAMES)), np.nan)
        for name, other in readings_by_source(study):
            verdicts = judge(replace(pair, o=other) if side == "o" else replace(pair, r=other))
            bits = (
                np.ma.filled(verdicts.get(m, False), False) << i for i, m in enumerate(CRITERIA)
            )
            at = SOURCE_NAMES.index(name)
            z[:, at], met[:, at] = claim.shifted(other).z, sum(bits)
        columns |= {f"z_by_source_{side}": z, f"met_by_source_{side}": met}
    return columns


def readings_of(results: Mapping[str, Any], side: str) -> list[Reading]:
    """Those of the original (``o``) or the replication (``r``), the one in use first."""
    found = zip(
        SOURCE_NAMES, results[f"z_by_source_{side}"], results[f"met_by_source_{side}"], strict=True
    )
    readings = [
        Reading(name, z, frozenset(m for i, m in enumerate(CRITERIA) if int(met) >> i & 1))
        for name, z, met in found
        if z is not None
    ]
    return sorted(readings, key=lambda reading: reading.source != results[f"se_from_{side}"])

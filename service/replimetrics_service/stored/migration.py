"""The readings of an answer from release 0.1.0 or 0.2.0, which at most warned of its doubts.

Its figures stay as they were saved. Its other readings are those of its first input, read today.
Where that input is lost, each warning stands for the widest doubt that it can have meant.
"""

from collections.abc import Collection, Iterator, Mapping
from math import copysign, isclose, log, nan
from typing import Any

from ..engine.results import warning_codes
from ..studies.doubts import DIRECTION, RATIO, SOURCES, SPREAD
from ..studies.kinds import SavedReadings

SUFFIXES = "_o", "_r"
FIGURES = tuple(name + suffix for suffix in SUFFIXES for name in ("estimate", "se", "z"))
READINGS = tuple(f"readings{suffix}" for suffix in SUFFIXES)
DOUBT_CODES = tuple(doubt.code for doubt in (DIRECTION, SOURCES, SPREAD, RATIO))
"""An answer with none of these warnings, whose first input has one reading, needs no migration."""

_WIDE = 100
"""A standard error this many times as large, or as small, stands for any."""
_SAME_STUDY = 0.25
"""Two releases' z-values for one result differ by less than this share."""

Row = Mapping[str, Any]
_Figures = tuple[float, float, float]
_Reading = tuple[str, float, float, float]


def lacks_readings(names: Collection[str]) -> bool:
    """Whether an answer with these keys or headers is that of a pair, from such a release."""
    return "z_r" in names and not any(name in names for name in READINGS)


def migrated_readings(saved: Row, afresh: Row | None) -> dict[str, str | None]:
    """``saved`` has the ``FIGURES`` and ``warnings``; ``afresh`` is today's for the first input."""
    codes = set(warning_codes(saved["warnings"]))
    own = {suffix: _figures(saved, suffix) for suffix in SUFFIXES}
    if afresh and all(_is_same_study(own[s], _figures(afresh, s)) for s in SUFFIXES):
        found = {s: list(_of_first_input(own[s], afresh, s)) for s in SUFFIXES}
    else:
        found = {s: list(_of_warnings(own[s], codes)) for s in SUFFIXES}
    if DIRECTION.code in codes:
        # A replication without a sign was given the original's, so one against it had its own.
        is_signed = own["_o"][2] * own["_r"][2] < 0 or (
            afresh and DIRECTION.code not in (afresh["readings_r"] or DIRECTION.code)
        )
        estimate, se, z = own[unsigned := "_o" if is_signed else "_r"]
        found[unsigned].append((DIRECTION.code, -estimate, se, -z))
    return {
        f"readings{suffix}": ", ".join(" ".join(map(str, each)) for each in readings) or None
        for suffix, readings in found.items()
    }


def _figures(row: Row, suffix: str) -> _Figures:
    """An answer's z-value is against its null value, and a reading's against no effect."""
    cells = (row[name + suffix] for name in ("estimate", "se", "z"))
    estimate, se, z = (nan if cell is None else float(cell) for cell in cells)
    return estimate, se, estimate / se if se > 0 else z


def _is_same_study(saved: _Figures, afresh: _Figures) -> bool:
    has_like_z = isclose(abs(saved[2]), abs(afresh[2]), rel_tol=_SAME_STUDY, abs_tol=_SAME_STUDY)
    return has_like_z or isclose(abs(saved[0]), abs(afresh[0]), rel_tol=1e-9)


def _of_first_input(saved: _Figures, afresh: Row, suffix: str) -> Iterator[_Reading]:
    """With the saved sign and on the saved scale: a query that is lost may have set both."""
    own, readings = _figures(afresh, suffix), _listed(afresh, suffix)
    # Beside a doubt in either study, today's own figures are one more reading.
    doubts = [code for s in SUFFIXES for code, *_ in _listed(afresh, s) if code != RATIO.code]
    sign = copysign(1, saved[2] * own[2])
    for code, estimate, _, z in (*readings, *((code, *own) for code in doubts[:1])):
        size = abs(estimate / own[0]) if abs(own[0]) > 0 else 1
        moved = copysign(size * saved[0], sign * z)
        yield code, moved, abs(moved / z) if moved and z else saved[1], sign * z


def _listed(afresh: Row, suffix: str) -> list[tuple[Any, ...]]:
    """But for those of direction, which the lost query may have settled."""
    text = afresh[f"readings{suffix}"]
    readings = SavedReadings().read(text) if text else ()
    return [each for each in readings if each[0] in (SOURCES.code, SPREAD.code, RATIO.code)]


def _of_warnings(saved: _Figures, codes: Collection[str]) -> Iterator[_Reading]:
    estimate, se, z = saved
    if SOURCES.code in codes and SOURCES.if_open and SOURCES.if_open.code in codes:
        yield SOURCES.code, estimate, se * _WIDE, z / _WIDE
        yield SOURCES.code, estimate, se / _WIDE, z * _WIDE
    if SPREAD.code in codes:
        yield SPREAD.code, estimate, se * _WIDE, z / _WIDE
    if RATIO.code in codes and estimate > 0 and se > 0:
        yield RATIO.code, log(estimate), se / estimate, log(estimate) * z

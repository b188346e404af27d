"""A pair as it would be read from the other sources of its studies' precision."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from replimetrics.typing import FloatArray

from .bounds import Z_MAX
from .reading import Pair
from .source import Source, SourceName
from .study import Study

_SAME = 1e-12
_LEAST_GAIN = 1e-12


def gain(study: Study, source: Source, z: FloatArray) -> FloatArray:
    """The factor by which a source that has this z-value is more precise than the one in use."""
    assert study.z_read is not None, "a study with sources has been read from one"
    at_null = np.where(source.se > 0, study.se / source.se, np.nan)
    return np.where(study.z_read > 0, np.minimum(z, Z_MAX) / study.z_read, at_null + 0 * source.z)


def with_gain(study: Study, factor: FloatArray) -> Study:
    factor = np.maximum(factor, _LEAST_GAIN)
    return replace(study, se=study.se / factor, z=study.z * factor)


def extreme_gains(study: Study) -> list[FloatArray]:
    """The least and the largest, each source having the benefit of its rounding.

    A verdict that holds for both holds for all in between.
    """
    least = most = np.ones(study.z.shape)
    for source in study.sources if len(study.sources) > 1 else ():
        low, high = source.range
        least = np.fmin(least, gain(study, source, high))
        most = np.fmax(most, gain(study, source, low))
    return [np.where(np.abs(f - 1) > _SAME, np.maximum(f, _LEAST_GAIN), 1) for f in (least, most)]


def extreme_readings(study: Study) -> Iterator[Study]:
    if len(study.sources) > 1:
        yield from (with_gain(study, f) for f in extreme_gains(study) if (f != 1).any())


def other_pairs(pair: Pair) -> Iterator[Pair]:
    """One study at a time is read otherwise, and c is held fixed."""
    yield from (replace(pair, o=study) for study in extreme_readings(pair.o))
    yield from (replace(pair, r=study) for study in extreme_readings(pair.r))


def readings_by_source(study: Study) -> Iterator[tuple[SourceName, Study]]:
    """By each name, as ``se_from`` would read it. It is NaN in the rows that lack the source."""
    for name in dict.fromkeys(source.name for source in study.sources):
        factor = np.full(study.z.shape, np.nan)
        for source in (source for source in study.sources if source.name == name):
            is_first = np.isnan(factor) & np.isfinite(source.z)
            factor = np.where(is_first, gain(study, source, source.z), factor)
        yield name, with_gain(study, factor)

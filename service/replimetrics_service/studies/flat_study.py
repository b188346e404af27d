"""A study as plain columns, so that rows which reported it in different ways can be joined."""

from dataclasses import fields
from functools import partial
from itertools import count, takewhile

import numpy as np

from ..engine.mixed_rows import Reading
from .source import Source
from .study import Study

_AS_THEY_ARE = [f.name for f in fields(Study) if f.name not in ("se_from", "sources", "z_read")]


def flattened(study: Study) -> Reading:
    """Of its sources it keeps what the other readings of a study need."""
    flat = {name: getattr(study, name) for name in _AS_THEY_ARE}
    flat["se_from"] = np.broadcast_to(np.array(study.se_from, dtype=object), study.z.shape)
    flat["z_read"] = study.z * np.nan if study.z_read is None else study.z_read
    for i, source in enumerate(study.sources if len(study.sources) > 1 else ()):
        figures = np.broadcast_arrays(source.z, source.se, *source.range, study.z)
        flat |= zip(_names(i), (np.asarray(f, dtype=float) for f in figures), strict=False)
    return flat


def restored(flat: Reading) -> Study:
    sources = []
    for names in takewhile(lambda names: names[0] in flat, map(_names, count())):
        z, se, *limits = (flat[name] for name in names)
        sources.append(Source("se", flat["source"], z, se, partial(tuple, limits)))
    kept = {name: flat[name] for name in (*_AS_THEY_ARE, "se_from", "z_read")}
    return Study(**kept, sources=tuple(sources))


def _names(source: int) -> list[str]:
    return [f"{figure} {source}" for figure in ("z", "se", "low", "high")]

"""The measures in which effects are reported, and the scale on which each is about normal."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import finite, pick
from .._numerics.arrays import floats, quiet
from ..typing import FloatArray

_Transform = Callable[[FloatArray], FloatArray]
_CODE = 90
"""Just below 99 and 999, which stand for missing values."""


@dataclass(frozen=True)
class Measure:
    """A way to report an effect."""

    name: str
    scale: str
    """The analysis scale, on which an estimate is about normal and 0 is no effect."""
    _to_scale: _Transform = floats
    _from_scale: _Transform = floats
    valid: str = "finite"
    """Its range, in words."""
    signed: bool = True
    largest: float = np.inf
    """No study has an effect this large: it is a slip, or a code for a missing value."""

    @property
    def transformed(self) -> bool:
        """Whether a reported value differs from its value on the analysis scale."""
        return self._to_scale is not floats

    @property
    def is_ratio(self) -> bool:
        """Whether it is analysed as its logarithm."""
        return self._to_scale is np.log


def _ratio_measures(name: str) -> list[Measure]:
    scale = f"log_{name}"
    return [
        Measure(name, scale, np.log, np.exp, "greater than 0"),
        Measure(scale, scale, largest=_CODE),
    ]


MEASURES = {
    measure.name: measure
    for measure in (
        Measure("raw", "raw"),
        Measure("r", "fisher_z", np.arctanh, np.tanh, "between -1 and 1"),
        Measure("fisher_z", "fisher_z", largest=9),
        Measure(
            "eta_squared",
            "fisher_z",
            lambda share: np.arctanh(np.sqrt(share)),
            lambda y: np.tanh(y) ** 2,
            "at least 0 and below 1",
            signed=False,
        ),
        Measure("d", "smd", largest=_CODE),
        Measure("g", "smd", largest=_CODE),
        Measure("dz", "smd_paired", largest=_CODE),
        *_ratio_measures("odds_ratio"),
        *_ratio_measures("risk_ratio"),
        *_ratio_measures("hazard_ratio"),
        *_ratio_measures("rate_ratio"),
        Measure("spearman", "fisher_z", np.arctanh, np.tanh, "between -1 and 1"),
        Measure("glass_delta", "smd", largest=_CODE),
        Measure("beta", "raw", largest=_CODE),
        Measure("cliffs_delta", "raw", largest=1.001),
        Measure("cohens_h", "raw", largest=3.2),
        Measure("risk_difference", "raw"),
    )
}
"""Each :class:`Measure`, by the name that ``effect_type`` takes."""
SCALES = tuple(dict.fromkeys(measure.scale for measure in MEASURES.values()))
"""The analysis scales."""
FISHER_Z_LOST = 3
"""Fisher's z has the precision of n minus this many observations."""


@quiet
def to_scale(value: ArrayLike, effect_type: str) -> FloatArray:
    """A reported effect on its analysis scale: a ratio's logarithm, a correlation's Fisher z.

    Parameters
    ----------
    value : array_like
        An estimate or a confidence limit. Outside the measure's range the result is NaN.
    effect_type : str
        One of :data:`MEASURES`.

    References
    ----------
    Borenstein, Hedges, Higgins and Rothstein (2009), chapters 5 and 6.

    Examples
    --------
    >>> to_scale([0.5, 2, -1], "odds_ratio").round(3)
    array([-0.693,  0.693,    nan])
    """
    return finite(pick("effect_type", effect_type, MEASURES)._to_scale(floats(value)))


@quiet
def from_scale(estimate: ArrayLike, effect_type: str) -> FloatArray:
    """An effect on the analysis scale, back in the measure in which it is reported.

    Parameters
    ----------
    estimate : array_like
        An estimate or a confidence limit, on the measure's analysis scale.
    effect_type : str
        One of :data:`MEASURES`.

    References
    ----------
    Borenstein, Hedges, Higgins and Rothstein (2009), chapters 5 and 6.

    Examples
    --------
    >>> from_scale(0.5, "r").round(3).item()
    0.462
    """
    return floats(pick("effect_type", effect_type, MEASURES)._from_scale(floats(estimate)))

"""Effect sizes: from how they are reported to a scale on which they are about normal.

The formulas are those of Borenstein, Hedges, Higgins and Rothstein (2009), chapters 4 to 7.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import poch

from ._numerics.arrays import FloatArray, floats
from ._numerics.normal import upper_quantile

_Transform = Callable[[FloatArray], FloatArray]


@dataclass(frozen=True)
class Measure:
    """A way to report an effect. Values outside its range transform to NaN or infinity."""

    name: str
    scale: str
    to_scale: _Transform = floats
    from_scale: _Transform = floats
    valid: str = "finite"
    signed: bool = True

    @property
    def transformed(self) -> bool:
        return self.to_scale is not floats


def _ratio_measures(name: str) -> list[Measure]:
    scale = f"log_{name}"
    return [Measure(name, scale, np.log, np.exp, "greater than 0"), Measure(scale, scale)]


MEASURES = {
    measure.name: measure
    for measure in (
        Measure("raw", "raw"),
        Measure("r", "fisher_z", np.arctanh, np.tanh, "between -1 and 1"),
        Measure("fisher_z", "fisher_z"),
        Measure(
            "eta_squared",
            "fisher_z",
            lambda share: np.arctanh(np.sqrt(share)),
            lambda y: np.tanh(y) ** 2,
            "at least 0 and below 1",
            signed=False,
        ),
        Measure("d", "smd"),
        Measure("g", "smd"),
        Measure("dz", "smd_paired"),
        *_ratio_measures("odds_ratio"),
        *_ratio_measures("risk_ratio"),
        *_ratio_measures("hazard_ratio"),
    )
}
SCALES = tuple(dict.fromkeys(measure.scale for measure in MEASURES.values()))
FISHER_Z_LOST = 3
"""Fisher's z has the precision of n minus this many observations."""


def se_fisher_z(n: FloatArray) -> FloatArray:
    return floats(1 / np.sqrt(n - FISHER_Z_LOST))


def se_smd(d: FloatArray, n1: FloatArray, n2: FloatArray) -> FloatArray:
    return np.sqrt(1 / n1 + 1 / n2 + d**2 / (2 * (n1 + n2)))


def se_smd_paired(dz: FloatArray, n: FloatArray) -> FloatArray:
    return np.sqrt(1 / n + dz**2 / (2 * n))


def se_from_interval(lower: FloatArray, upper: FloatArray, level: FloatArray) -> FloatArray:
    return (upper - lower) / (2 * upper_quantile((1 - level) / 2))


def z_from_p(p: FloatArray, sides: int) -> FloatArray:
    return upper_quantile(p / sides) + 0.0  # never the -0 of a quantile at one half


def fisher_z_from_t(t: FloatArray, df: FloatArray) -> FloatArray:
    """atanh of r = t / sqrt(t**2 + df), without rounding r to 1 on the way."""
    return np.arcsinh(t / np.sqrt(df))


def fisher_z_from_chi(chi: FloatArray, n: FloatArray) -> FloatArray:
    """atanh of phi, from the root of a chi-squared with one degree of freedom."""
    return np.arctanh(chi / np.sqrt(n))


def smd_from_t(t: FloatArray, n1: FloatArray, n2: FloatArray) -> FloatArray:
    return t * np.sqrt(1 / n1 + 1 / n2)


def smd_paired_from_t(t: FloatArray, n: FloatArray) -> FloatArray:
    return t / np.sqrt(n)


def hedges_correction(df: FloatArray) -> FloatArray:
    """J = Gamma(df/2) / (sqrt(df/2) Gamma((df - 1)/2)) (Hedges 1981), safe at any df.

    Examples
    --------
    >>> hedges_correction(floats(398)).round(5).item()
    0.99811
    """
    return floats(poch((df - 1) / 2, 0.5) / np.sqrt(df / 2))


def smd_from_log_odds_ratio(y: FloatArray, se: FloatArray) -> tuple[FloatArray, FloatArray]:
    factor = np.sqrt(3) / np.pi
    return factor * y, factor * se


def fisher_z_from_smd(
    d: FloatArray, se: FloatArray, share: FloatArray | float
) -> tuple[FloatArray, FloatArray]:
    """With the delta method's standard error; ``share`` of the sample is in the first group."""
    a = 1 / (share * (1 - share))
    return np.arcsinh(d / np.sqrt(a)), se / np.sqrt(d**2 + a)

"""The measures in which effects are reported, and the scale on which each is about normal."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import finite, pick
from .._numerics.arrays import floats, quiet
from ..typing import FloatArray
from ._precision import se_fisher_z, se_smd, se_spearman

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
    _: KW_ONLY
    title: str = ""
    symbol: str = ""
    """As in "r = 0.38"."""
    spellings: tuple[str, ...] = ()
    """What else people call it, besides its name and its title."""
    se_of_size: Callable[..., FloatArray] | None = None
    """If a size gives its standard error: that, from the estimate on its scale and the size. On the
    scale ``smd`` the size is two arguments, one for each group.
    """

    @property
    def transformed(self) -> bool:
        """Whether a reported value differs from its value on the analysis scale."""
        return self._to_scale is not floats

    @property
    def is_ratio(self) -> bool:
        """Whether it is analysed as its logarithm."""
        return self._to_scale is np.log


def _ratio_measures(name: str, symbol: str, *spellings: str) -> list[Measure]:
    """A ratio, and its logarithm."""
    scale, words = f"log_{name}", name.replace("_", " ")
    ratio = partial(Measure, name, scale, np.log, np.exp, "greater than 0")
    log = partial(Measure, scale, scale, largest=_CODE)
    return [
        ratio(title=words.capitalize(), symbol=symbol, spellings=(symbol, *spellings)),
        log(title=f"Log {words}", symbol=f"log {symbol}", spellings=(f"log {symbol}",)),
    ]


def _se_of_pearson(_: ArrayLike, n: ArrayLike) -> FloatArray:
    return se_fisher_z(n)


_correlation = partial(
    Measure, scale="fisher_z", _to_scale=np.arctanh, _from_scale=np.tanh, valid="between -1 and 1"
)
_standardised = partial(Measure, largest=_CODE)

MEASURES = {
    measure.name: measure
    for measure in (
        Measure(
            "raw",
            "raw",
            title="Difference or coefficient",
            symbol="estimate",
            spellings=(
                *("b", "b (unstd)", "mean difference", "MD", "difference"),
                *("regression coefficient", "unstandardized coefficient"),
            ),
        ),
        _correlation(
            "r",
            title="Correlation r",
            symbol="r",
            spellings=("correlation", "pearson", "Pearson's r", "phi", "φ"),
            se_of_size=_se_of_pearson,
        ),
        Measure(
            "fisher_z",
            "fisher_z",
            largest=9,
            title="Fisher's z",
            symbol="Fisher's z",
            se_of_size=_se_of_pearson,
        ),
        Measure(
            "eta_squared",
            "fisher_z",
            lambda share: np.arctanh(np.sqrt(share)),
            lambda y: np.tanh(y) ** 2,
            "at least 0 and below 1",
            signed=False,
            title="Eta squared",
            symbol="η²",
            spellings=(
                *("etasq", "etasq (partial)", "partial eta squared", "η²", "ηp2", "η2p"),
                *("partial η²", "r-squared", "r2"),
            ),
            se_of_size=_se_of_pearson,
        ),
        _standardised(
            "d",
            "smd",
            title="Cohen's d",
            symbol="d",
            spellings=("SMD", "d_sample (indep)"),
            se_of_size=se_smd,
        ),
        _standardised("g", "smd", title="Hedges' g", symbol="g", se_of_size=se_smd),
        _standardised(
            "dz",
            "smd_paired",
            title="Cohen's dz (paired)",
            symbol="dz",
            spellings=("Cohen's dz", "d_sample (dep)", "d_sample (one)"),
            se_of_size=se_smd,
        ),
        *_ratio_measures("odds_ratio", "OR"),
        *_ratio_measures("risk_ratio", "RR", "relative risk", "prevalence ratio", "PR"),
        *_ratio_measures("hazard_ratio", "HR", "hazards ratio"),
        *_ratio_measures("rate_ratio", "IRR", "incidence rate ratio"),
        *_ratio_measures("ratio_of_means", "RoM", "response ratio", "mean ratio"),
        _correlation(
            "spearman",
            title="Spearman's ρ",
            symbol="ρ",
            spellings=("rho", "ρ", "rs", "Spearman's rho", "Spearman correlation"),
            se_of_size=lambda _, n: se_spearman(n),
        ),
        _standardised(
            "glass_delta",
            "smd",
            title="Glass's Δ",
            symbol="Glass's Δ",
            spellings=("Glass's delta", "Glass' Δ"),
        ),
        _standardised(
            "beta",
            "raw",
            title="Standardised coefficient β",
            symbol="β",
            spellings=("β", "beta (std)", "standardized coefficient", "standardised coefficient"),
        ),
        Measure("cliffs_delta", "raw", largest=1.001, title="Cliff's δ", symbol="Cliff's δ"),
        Measure("cohens_h", "raw", largest=3.2, title="Cohen's h", symbol="h"),
        Measure("risk_difference", "raw", title="Risk difference", symbol="RD", spellings=("RD",)),
    )
}
"""Each :class:`Measure`, by the name that ``effect_type`` takes. A new scale needs a measure that
has the scale's name and no transform."""
SCALES = tuple(dict.fromkeys(measure.scale for measure in MEASURES.values()))
"""The analysis scales."""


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

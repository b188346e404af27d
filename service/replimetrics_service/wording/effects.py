"""Effects in the measure in which they were reported."""

from dataclasses import dataclass
from typing import NamedTuple

from numpy.typing import ArrayLike

from replimetrics.effects import MEASURES, from_scale, z_from_p
from replimetrics.typing import FloatArray

from .numbers import fixed, number, percent


class Interval(NamedTuple):
    """An estimate and its limits, on the analysis scale."""

    estimate: float
    lower: float
    upper: float

    @classmethod
    def around(cls, estimate: float, se: float, alpha: float) -> "Interval":
        reach = se * z_from_p(alpha).item()
        return cls(estimate, estimate - reach, estimate + reach)


def confidence(alpha: float) -> str:
    """The level of an interval that leaves ``alpha`` in each tail."""
    return percent(1 - 2 * alpha)


@dataclass(frozen=True)
class Effect:
    """A measure as it is shown. It is given values on the analysis scale."""

    title: str
    symbol: str
    measure: str = "raw"
    """The one of the ``MEASURES`` that transforms them back."""

    @property
    def is_ratio(self) -> bool:
        return MEASURES[self.measure].is_ratio

    @property
    def is_transformed(self) -> bool:
        return MEASURES[self.measure].transformed

    def reported(self, values: ArrayLike) -> FloatArray:
        return from_scale(values, self.measure)

    def texts(self, interval: Interval) -> list[str]:
        """The estimate and the limits, with the decimals that the interval's width calls for."""
        _, lower, upper = values = self.reported(interval).tolist()
        precision = min(upper - lower, lower) if self.is_ratio else upper - lower
        return [fixed(value, precision) for value in values]

    def with_limits(self, interval: Interval) -> str:
        return "{} ({} to {})".format(*self.texts(interval))

    def stated(self, value: float) -> str:
        """As in "r = 0.38"."""
        text = number(self.reported(value).item())
        return text if self is EFFECTS["raw"] else f"{self.symbol} = {text}"

    def in_words(self, estimate: float, se: float, alpha: float, *more: str) -> str:
        """As in "the study found r = 0.38 (95% CI 0.07 to 0.61; n = 40)"."""
        interval = Interval.around(estimate, se, alpha)
        return self.with_interval(interval, f"{confidence(alpha)} CI", *more)

    def with_interval(self, interval: Interval, name: str, *more: str) -> str:
        """The same for any interval, which is called ``name``."""
        value, lower, upper = self.texts(interval)
        lead = "an estimate of" if self is EFFECTS["raw"] else f"{self.symbol} ="
        details = "; ".join([f"{name} {lower} to {upper}", *more])
        return f"{lead} {value} ({details})"


EFFECTS = {
    "raw": Effect("Effect estimate", "estimate"),
    "r": Effect("Correlation r", "r", "r"),
    "fisher_z": Effect("Fisher's z", "Fisher's z"),
    "d": Effect("Cohen's d", "d"),
    "g": Effect("Hedges' g", "g"),
    "smd": Effect("Standardised mean difference", "SMD"),
    "dz": Effect("Cohen's dz", "dz"),
    "odds_ratio": Effect("Odds ratio", "OR", "odds_ratio"),
    "risk_ratio": Effect("Risk ratio", "RR", "risk_ratio"),
    "hazard_ratio": Effect("Hazard ratio", "HR", "hazard_ratio"),
    "rate_ratio": Effect("Rate ratio", "IRR", "rate_ratio"),
    "spearman": Effect("Spearman's ρ", "ρ", "spearman"),
    "glass_delta": Effect("Glass's Δ", "Glass's Δ"),
    "beta": Effect("Standardised coefficient", "β"),
    "cliffs_delta": Effect("Cliff's δ", "Cliff's δ"),
    "cohens_h": Effect("Cohen's h", "h"),
    "risk_difference": Effect("Risk difference", "RD"),
    "log_rate_ratio": Effect("Log rate ratio", "log IRR"),
    "log_odds_ratio": Effect("Log odds ratio", "log OR"),
    "log_risk_ratio": Effect("Log risk ratio", "log RR"),
    "log_hazard_ratio": Effect("Log hazard ratio", "log HR"),
}


_OF_SCALE = {"fisher_z": "r", "smd_paired": "dz"}


def on_scale(scale: str) -> Effect:
    """How to show values on an analysis scale: a logarithm as a ratio, and Fisher's z as r."""
    return EFFECTS[_OF_SCALE.get(scale, scale.removeprefix("log_"))]

"""The priors of a Bayesian plan, and what they make of a new study's estimate."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import at_least, finite, pick, positive
from .._numerics.arrays import floats, sign
from .._numerics.noncentral import t_tail
from .._numerics.normal import tail
from ..criteria._choice import SIDES
from ..typing import FloatArray
from ._jzs import critical_t
from ._options import Alternative


class Forecast(NamedTuple):
    """A new study, whose true effect is drawn from a normal design prior."""

    se: FloatArray
    df: FloatArray
    mean: FloatArray
    sd: FloatArray

    def above(self, estimate: ArrayLike) -> FloatArray:
        return tail((floats(estimate) - self.mean) / np.hypot(self.se, self.sd))

    def below(self, estimate: ArrayLike) -> FloatArray:
        return tail((self.mean - floats(estimate)) / np.hypot(self.se, self.sd))

    def t_above(self, t: FloatArray) -> FloatArray:
        total = np.hypot(self.se, self.sd)
        return t_tail(t * self.se / total, self.df, self.mean / total)

    def t_below(self, t: FloatArray) -> FloatArray:
        return self._replace(mean=-self.mean).t_above(-t)


@dataclass(frozen=True)
class Normal:
    """A normal prior; flat if its sd is infinite."""

    mean: FloatArray
    sd: FloatArray
    scan_ratio: ClassVar[float] = 1.03
    """The steps in which to search for n. A prior at odds with the truth makes for ripples."""

    def posterior_sd(self, se: FloatArray) -> FloatArray:
        return floats(1 / np.hypot(1 / se, 1 / self.sd))

    def estimate_for(self, posterior_mean: FloatArray, se: FloatArray) -> FloatArray:
        """The estimate that moves the posterior's mean there."""
        return posterior_mean + (posterior_mean - self.mean) * (se / self.sd) ** 2

    def evidence(self, study: Forecast, log_bf: FloatArray) -> FloatArray:
        """P(ln BF10 >= log_bf). It is quadratic in z, so z must lie outside two roots."""
        g, m = (self.sd / study.se) ** 2, self.mean / study.se
        level = 2 * log_bf + np.log1p(g)
        discriminant = m**2 + g * level
        # Of g z**2 + 2 m z - m**2 - (1 + g) level, in the form that does not cancel.
        q = -m - sign(m) * np.sqrt(1 + g) * np.sqrt(discriminant)
        roots = q / g * study.se, -(m**2 + (1 + g) * level) / q * study.se
        outside = study.below(np.minimum(*roots)) + study.above(np.maximum(*roots))
        return np.where(discriminant <= 0, 1, np.minimum(outside, 1))


@dataclass(frozen=True)
class Cauchy:
    """A Cauchy prior around 0, or its positive half. The variance is then unknown too."""

    scale: FloatArray
    one_sided: bool
    scan_ratio: ClassVar[float] = 4 / 3

    def evidence(self, study: Forecast, log_bf: FloatArray) -> FloatArray:
        """P(ln BF10 >= log_bf)."""
        t = critical_t(log_bf, study.df, self.scale / study.se, one_sided=self.one_sided)
        p = study.t_above(t)
        return p if self.one_sided else np.minimum(p + study.t_below(-t), 1)


def from_original(*, estimate_o: ArrayLike, se_o: ArrayLike, tau: ArrayLike = 0.0) -> Normal:
    """Heterogeneity counts twice: each study's effect strays from the common one."""
    return Normal(finite(estimate_o), np.hypot(positive(se_o), np.sqrt(2) * at_least(tau, 0)))


def assumed(*, design_mean: ArrayLike, design_sd: ArrayLike = 0.0) -> Normal:
    return Normal(finite(design_mean), at_least(design_sd, 0))


# The analysis priors. Each gets the design prior, and is turned so that that prior's mean is
# positive.


def flat(design: Normal) -> Normal:
    return Normal(floats(0), floats(np.inf))


def normal(design: Normal, *, prior_sd: ArrayLike, prior_mean: ArrayLike = 0.0) -> Normal:
    return Normal(sign(design.mean) * finite(prior_mean), positive(prior_sd))


def original(design: Normal) -> Normal:
    return Normal(np.abs(design.mean), design.sd)


def cauchy(
    design: Normal, *, prior_scale: ArrayLike = 0.5**0.5, alternative: Alternative = "two_sided"
) -> Cauchy:
    return Cauchy(positive(prior_scale), one_sided=pick("alternative", alternative, SIDES) == 1)


PRIORS: dict[str, Callable[..., Normal | Cauchy]] = {
    "flat": flat,
    "normal": normal,
    "original": original,
    "cauchy": cauchy,
}

"""The six goals of a Bayesian plan. Effects are measured in the design prior's direction."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import finite, positive
from .._numerics.arrays import floats, within
from .._numerics.noncentral import t_quantile
from .._numerics.normal import tail, upper_quantile
from ..typing import FloatArray
from ._options import Alternative, interval_z, tail_level
from ._priors import Cauchy, Forecast, Normal

_Prior = TypeVar("_Prior", bound=Normal | Cauchy)
_NONE = floats(np.nan)


class Goal(ABC, Generic[_Prior]):
    """What the analysis of a new study should show. Its options are arrays."""

    priors: ClassVar[tuple[str, ...]] = ("flat", "normal", "original")
    """The analysis priors that it takes; the first is its default."""
    needs_design_prior: ClassVar[bool] = True

    @abstractmethod
    def probability(self, study: Forecast, prior: _Prior) -> FloatArray:
        """That of meeting the goal."""

    def limit(self, design: Normal, prior: _Prior) -> FloatArray:
        """That probability in an endless study: the design prior's, that the claim is true."""
        return floats(1)

    def landmark(self, design: Normal, prior: _Prior) -> FloatArray:
        """A squared standard error around which the probability may have a narrow peak."""
        return _NONE

    def posterior_sd(self, study: Forecast, prior: _Prior) -> FloatArray:
        return _NONE

    def misleading(self, study: Forecast, prior: _Prior) -> FloatArray:
        """The probability of evidence as strong for the opposite claim."""
        return _NONE


class Significance(Goal[Normal]):
    priors = ("flat",)

    def __init__(self, *, alpha: ArrayLike = 0.05, alternative: Alternative = "two_sided") -> None:
        self.a = tail_level(alpha, alternative)

    def probability(self, study: Forecast, prior: Normal) -> FloatArray:
        return study.t_above(t_quantile(self.a, study.df))

    def limit(self, design: Normal, prior: Normal) -> FloatArray:
        return _share_above(0, design)


class _PosteriorGoal(Goal[Normal]):
    def posterior_sd(self, study: Forecast, prior: Normal) -> FloatArray:
        return prior.posterior_sd(study.se)


class Posterior(_PosteriorGoal):
    def __init__(self, *, threshold: ArrayLike = 0.0, posterior_prob: ArrayLike = 0.95) -> None:
        self.threshold, self.z = finite(threshold), -upper_quantile(within(posterior_prob, 0, 1))

    def probability(self, study: Forecast, prior: Normal) -> FloatArray:
        least_mean = self.threshold + self.z * prior.posterior_sd(study.se)
        return study.above(prior.estimate_for(least_mean, study.se))

    def limit(self, design: Normal, prior: Normal) -> FloatArray:
        return _share_above(self.threshold, design)


class Rope(_PosteriorGoal):
    """The credible interval lies in a region of practical equivalence."""

    def __init__(self, *, margin: ArrayLike, conf_level: ArrayLike = 0.95) -> None:
        self.margin, self.z = positive(margin), interval_z(conf_level)

    def probability(self, study: Forecast, prior: Normal) -> FloatArray:
        room = self.margin - self.z * prior.posterior_sd(study.se)
        low, high = prior.estimate_for(-room, study.se), prior.estimate_for(room, study.se)
        return np.maximum(study.below(high) - study.below(low), 0)

    def limit(self, design: Normal, prior: Normal) -> FloatArray:
        return _share_above(-self.margin, design) - _share_above(self.margin, design)

    def landmark(self, design: Normal, prior: Normal) -> FloatArray:
        # On its way from a prior of the other sign to the truth, the posterior crosses zero.
        return -design.mean / prior.mean * prior.sd**2


class Precision(_PosteriorGoal):
    needs_design_prior = False

    def __init__(self, *, width: ArrayLike, conf_level: ArrayLike = 0.95) -> None:
        self.width, self.z = positive(width), interval_z(conf_level)

    def probability(self, study: Forecast, prior: Normal) -> FloatArray:
        return np.heaviside(self.width - 2 * self.z * prior.posterior_sd(study.se), 1)


class _BayesFactorGoal(Goal[Normal | Cauchy]):
    priors = ("cauchy", "normal", "original")

    def __init__(self, *, bf_threshold: ArrayLike = 10.0) -> None:
        self.log_bf = np.log(within(bf_threshold, 1, np.inf))

    def _for_effect(self, study: Forecast, prior: Normal | Cauchy) -> FloatArray:
        return prior.evidence(study, self.log_bf)

    def _for_null(self, study: Forecast, prior: Normal | Cauchy) -> FloatArray:
        return 1 - prior.evidence(study, -self.log_bf)


class BayesFactorAlternative(_BayesFactorGoal):
    def probability(self, study: Forecast, prior: Normal | Cauchy) -> FloatArray:
        return self._for_effect(study, prior)

    def misleading(self, study: Forecast, prior: Normal | Cauchy) -> FloatArray:
        return self._for_null(study, prior)

    def limit(self, design: Normal, prior: Normal | Cauchy) -> FloatArray:
        if isinstance(prior, Cauchy) and prior.one_sided:
            return np.nan_to_num(_share_above(0, design))
        return floats((design.mean > 0) | (design.sd > 0))


class BayesFactorNull(_BayesFactorGoal):
    """Whatever the design prior, the effect is exactly 0."""

    needs_design_prior = False

    def probability(self, study: Forecast, prior: Normal | Cauchy) -> FloatArray:
        return self._for_null(_without_effect(study), prior)

    def misleading(self, study: Forecast, prior: Normal | Cauchy) -> FloatArray:
        return self._for_effect(_without_effect(study), prior)


def _without_effect(study: Forecast) -> Forecast:
    return study._replace(mean=floats(0), sd=floats(0))


def _share_above(effect: ArrayLike, design: Normal) -> FloatArray:
    return tail((floats(effect) - design.mean) / design.sd)


GOALS: dict[str, type[Goal[Any]]] = {
    "significance": Significance,
    "posterior": Posterior,
    "rope": Rope,
    "precision": Precision,
    "bf_alternative": BayesFactorAlternative,
    "bf_null": BayesFactorNull,
}

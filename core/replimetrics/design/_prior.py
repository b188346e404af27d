"""Design priors: what the original leads us to expect of the replication's z-value."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from .._numerics.arrays import floats
from .._numerics.normal import tail
from ..typing import FloatArray

PriorName = Literal["conditional", "predictive", "empirical_bayes"]

PRIOR_OPTIONS: dict[str, tuple[str, ...]] = {
    "conditional": ("shrinkage",),
    "predictive": ("shrinkage", "heterogeneity"),
    "empirical_bayes": ("heterogeneity",),
}
"""The keywords that each design prior takes."""


@dataclass(frozen=True)
class DesignPrior:
    """The replication's true effect is normal; mean and variance are in units of se_o."""

    mean: FloatArray
    variance: FloatArray
    weight: FloatArray | float = 1.0
    """Its share of a :data:`Mixture`."""

    def z_score(self, z_r: FloatArray, c: FloatArray) -> FloatArray:
        """How many predictive standard deviations ``z_r`` lies above what is expected."""
        return (z_r - self.mean * np.sqrt(c)) / np.sqrt(1 + c * self.variance)


Mixture = Sequence[DesignPrior]
"""A track record has several components, and a design prior is the case of one."""


def chance_above(mixture: Mixture, z_r: FloatArray, c: FloatArray) -> FloatArray:
    """The probability that a replication of relative size ``c`` reaches ``z_r``."""
    chance = sum(part.weight * tail(part.z_score(z_r, c)) for part in mixture)
    return floats(np.minimum(chance, 1))  # the weights add up to 1 only within rounding


def as_columns(mixture: Mixture) -> list[FloatArray]:
    """A mixture as plain arrays, from which a search can take items."""
    return [floats(x) for part in mixture for x in (part.mean, part.variance, part.weight)]


def from_columns(*columns: FloatArray) -> Mixture:
    return [DesignPrior(*columns[at : at + 3]) for at in range(0, len(columns), 3)]


def design_prior(
    name: str, z_o: FloatArray, shrinkage: FloatArray, heterogeneity: FloatArray
) -> DesignPrior:
    """The prior of that name (Pawel and Held 2020); ``heterogeneity`` is tau**2 / se_o**2."""
    prior = mean_effect_prior(name, z_o, shrinkage, heterogeneity)
    if name == "conditional":
        return prior
    return DesignPrior(prior.mean, prior.variance + heterogeneity)


def mean_effect_prior(
    name: str, z_o: FloatArray, shrinkage: FloatArray, heterogeneity: FloatArray
) -> DesignPrior:
    """The same for the mean of all studies' true effects, around which a replication's varies."""
    if name == "conditional":
        return DesignPrior((1 - shrinkage) * z_o, np.zeros(()))
    if name == "predictive":
        return DesignPrior((1 - shrinkage) * z_o, 1 + heterogeneity)
    if name == "empirical_bayes":
        kept = np.maximum(1 - (1 + heterogeneity) / np.square(z_o), 0)
        return DesignPrior(kept * z_o, kept * (1 + heterogeneity))
    raise ValueError(f"design_prior must be one of {', '.join(get_args(PriorName))}, not {name!r}")

"""The sceptical p-value, at its nominal, golden and controlled level."""

from abc import abstractmethod

import numpy as np

from .._numerics.arrays import floats
from .._numerics.normal import log_tail
from ..typing import FloatArray
from ._base import HELD_2022, MICHELOUD_2023, NONE, Criterion, Option
from ._sceptical_null import log_null_tail, null_quantile

GOLDEN_RATIO = (1 + 5**0.5) / 2


def z_sceptical_squared(z_o: FloatArray, z_r: FloatArray, c: FloatArray) -> FloatArray:
    """The smallest y >= 0 with ``(z_o**2/y - 1) * (z_r**2/y - 1) = c``.

    Micheloud, Balabdaoui and Held (2023), Eq. 3.

    Examples
    --------
    >>> np.sqrt(z_sceptical_squared(floats(3), floats(4), c=floats(1))).item()
    2.4
    """
    a, b = z_o * z_o, z_r * z_r
    smaller = np.minimum(a, b)
    ratio = np.fmin(smaller / np.maximum(a, b), 1)
    # The usual root divides by c - 1, and so loses its digits near c = 1.
    return floats(2 * smaller / (1 + ratio + np.sqrt(np.square(1 - ratio) + 4 * c * ratio)))


class Sceptical(Criterion):
    """Success is a sceptical z-value of at least z_gamma, with both studies in the direction."""

    level_exponent = 1
    uses_c = True
    has_two_sided = True
    controls_overall_error = False

    @abstractmethod
    def log_p_concordant(self, y: FloatArray, c: FloatArray) -> FloatArray:
        """The one-sided log p of a squared sceptical z-value ``y``, both z being positive."""

    def log_p(self, z_o: FloatArray, z_r: FloatArray, c: FloatArray) -> FloatArray:
        log_p = self.log_p_concordant(z_sceptical_squared(z_o, z_r, c), c)
        if self.sides == 2:
            return floats(np.minimum(log_p + np.log(2), 0))
        return np.where(np.minimum(z_o, z_r) > 0, log_p, np.log1p(-np.exp(log_p)))

    def z_r_min(self, z_o: FloatArray, c: FloatArray) -> FloatArray:
        """Held, Micheloud and Pawel (2022), Eq. 5."""
        z_gamma = self.z_gamma(c)
        k = np.square(z_o / z_gamma)
        return np.where(z_o <= z_gamma, np.inf, z_gamma * np.sqrt(1 + c / (k - 1)))

    def z_o_min(self, c: FloatArray) -> FloatArray:
        return self.z_gamma(c)


class ScepticalNominal(Sceptical):
    """The sceptical z-value is judged like any other: z_gamma = z_alpha."""

    name = "sceptical_nominal"
    title = "Sceptical p-value, nominal"
    assumptions = (
        "The replication must convince a sceptic whom the original just fails to convince. "
        "Stricter than the two-trials rule, and hard on shrunken effects."
    )
    citation = HELD_2022

    @property
    def recalibration(self) -> FloatArray:
        """K = z_alpha**2 / z_gamma**2."""
        return floats(1)

    def log_p_concordant(self, y: FloatArray, c: FloatArray) -> FloatArray:
        return log_tail(np.sqrt(self.recalibration * y))

    def z_gamma(self, c: FloatArray) -> FloatArray:
        return floats(self.z_alpha / np.sqrt(self.recalibration))

    def relative_effect_limit(self, z_o: FloatArray) -> FloatArray:
        """Held, Micheloud and Pawel (2022), Eq. 7."""
        ratio = z_o / self.z_gamma(NONE)
        return np.where(ratio > 1, 1 / (ratio * np.sqrt(np.square(ratio) - 1)), np.nan)


class ScepticalGolden(ScepticalNominal):
    """A just significant original needs ``limiting_effect`` times its effect (2022, Eq. 8)."""

    name = "sceptical_golden"
    title = "Sceptical p-value, golden"
    assumptions = (
        "A borderline original succeeds only if the effect does not shrink. At alpha 0.025 the "
        "overall type-I error is below alpha squared for c above 0.85."
    )
    limiting_effect = Option(
        1,
        "the relative effect that a just significant original needs",
        (1e-6, 1e6),
        valid=lambda effect: effect > 0,
    )

    @property
    def recalibration(self) -> FloatArray:
        return floats(0.5 + np.sqrt(0.25 + 1 / np.square(self.limiting_effect)))

    def alpha_equivalent(self) -> FloatArray:
        """Held, Micheloud and Pawel (2022), Eq. 9."""
        return self.p_of(self.z_gamma(NONE) * GOLDEN_RATIO**0.5)


class ScepticalControlled(Sceptical):
    """The sceptical z-value against its own null distribution (2023, section 3)."""

    name = "sceptical_controlled"
    title = "Sceptical p-value, controlled"
    assumptions = (
        "Uses the effect sizes and the sample sizes, with the overall type-I error of the "
        "two-trials rule for every c. An original that narrowly missed can still succeed."
    )
    citation = MICHELOUD_2023
    level_uses_c = True
    controls_overall_error = True

    def log_p_concordant(self, y: FloatArray, c: FloatArray) -> FloatArray:
        return floats(log_null_tail(y, c) / 2 - np.log(2))

    def z_gamma(self, c: FloatArray) -> FloatArray:
        # One-sided, only one of the four pairs of signs is a success.
        return floats(np.sqrt(null_quantile(c, np.square(2 * self.alpha / self.sides))))

    def p_limit(self, z_o: FloatArray, z_r: FloatArray) -> FloatArray:
        """Micheloud, Balabdaoui and Held (2023), Eq. 15, which c = 1e100 gives to every digit."""
        if self.sides == 2:
            return NONE
        p = np.exp(self.log_p(z_o, z_r, np.full(z_o.shape, 1e100)))
        return np.where(np.minimum(z_o, z_r) > 0, p, np.nan)

    def at(self, c: FloatArray) -> Criterion:
        return _Solved(self.alpha, self.sides, {"z_gamma": self.z_gamma(c)})


class _Solved(ScepticalControlled):
    """The controlled criterion at one c, with the level that was solved for it."""

    def z_gamma(self, c: FloatArray) -> FloatArray:
        return self.settings["z_gamma"]

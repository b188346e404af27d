"""The probability that k equal sites pass the test that :func:`assess_replications` gives them.

In units of se_o, a site's estimate has the variance 1/c + h, of which 1/c is its own. The sites'
mean is normal, and independent of their sample variance s**2. The squared standard error that the
test gives the mean is 1/(kc) with a fixed effect, and max(s**2, 1/c)/k with Knapp and Hartung's
modified t. So the power is a normal probability, averaged over s.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.polynomial.legendre import leggauss
from scipy.special import chdtr

from .._arguments import pick
from .._numerics.arrays import floats
from .._numerics.noncentral import sd_ratio_limits
from .._numerics.normal import between, tail
from .._numerics.roots import find_root
from ..criteria._base import Criterion
from ..design._items import select
from ..effects._tests import z_from_t
from ..typing import BoolArray, FloatArray
from ._assess import RandomTest

Pooling = Literal["random", "fixed"]

_NODES, _WEIGHTS = leggauss(32)
_EDGES = np.array([-7, -1.5, -0.5, 0.5, 1.5, 7])
"""The sites' mean is taken to turn from failure to success, or back, at most once between two."""
_NEGLIGIBLE = 1e-9
"""The integral over s leaves out tails of this probability."""


@dataclass(frozen=True)
class Sites:
    """A block of plans, but for the number and size of the sites. Effects are in units of se_o."""

    criterion: Criterion
    z_o: FloatArray
    z_relevant: FloatArray
    mean: FloatArray
    """The mean and the variance of the design prior of the sites' mean effect."""
    variance: FloatArray
    h: FloatArray
    pooling: Pooling | None
    random_test: RandomTest

    @property
    def estimates_tau(self) -> bool:
        by_t = pick("random_test", self.random_test, {"t": True, "z": False})
        return pick("pooling", self.pooling or "random", {"random": by_t, "fixed": False})

    def power(self, k: FloatArray, c: FloatArray, item: FloatArray) -> FloatArray:
        """That of these items of the block, with k sites of relative size c."""
        k, c, item = (x[..., None] for x in np.broadcast_arrays(k, c, item))
        at = item.astype(int)
        criterion, z_o = select(self.criterion, at), self.z_o[at]
        of_site = 1 / c + self.h[at]

        def least_mean(se: FloatArray) -> FloatArray:
            return floats(se * criterion.z_r_min(z_o, se**-2))

        by_fixed, relevant = least_mean(np.sqrt(1 / (k * c))), self.z_relevant[at]
        if self.pooling == "fixed":
            least = by_fixed
        elif self.estimates_tau:
            least = np.where(k == 1, by_fixed, -np.inf)
        else:
            least = least_mean(np.sqrt(of_site / k))
        least = np.maximum(least, by_fixed) if self.pooling is None else least
        least = np.where(relevant > least, relevant, least)
        mean, sd = self.mean[at], np.sqrt(self.variance[at] + of_site / k)
        floor = (least - mean) / sd
        if not self.estimates_tau:
            return tail(floor[..., 0])
        df = np.where(k > 1, k - 1, np.nan)
        s, weights = _spreads(np.sqrt(1 / (c * of_site)), df)
        se = s * np.sqrt(of_site / k)
        by_t = (weights * self._chance_by_t(floor, mean, sd, se, df, item)).sum(axis=-1)
        return np.where(k[..., 0] == 1, tail(floor[..., 0]), np.minimum(by_t, 1))

    def _chance_by_t(self, floor: FloatArray, *test: FloatArray) -> FloatArray:
        """That the sites' mean, in standard units, is above ``floor`` and passes with this se.

        A larger t has a z that falls ever further short of it, which the criterion sees as a
        smaller replication. Beside a weak original the means that pass can so have an upper end.
        """

        def excess(x: FloatArray, *test: FloatArray) -> FloatArray:
            mean, sd, se, df, item = test
            at, y = item.astype(int), mean + x * sd
            z = z_from_t(y / se, df)
            c = np.where(z == 0, se**-2, (z / y) ** 2)
            return floats(z - select(self.criterion, at).z_r_min(self.z_o[at], c))

        floor, *rest = (x[..., None] for x in np.broadcast_arrays(floor, *test))
        edges = np.clip(floor, _EDGES, _EDGES[-1])
        # The edges below the floor coincide, and only the last of them needs a look.
        is_last = np.diff(edges, append=np.inf) != 0
        passes = np.zeros(edges.shape, dtype=bool)
        passes[is_last] = excess(*_where(is_last, edges, *rest)) >= 0
        left, right = passes[..., :-1], passes[..., 1:]
        low, high, turns = edges[..., :-1], edges[..., 1:], (left != right) & is_last[..., :-1]
        turn = low.copy()
        turn[turns] = find_root(excess, *_where(turns, low, high, *rest), atol=1e-9)
        chances = between(np.where(left, low, turn), np.where(right, high, turn))
        return floats(chances.sum(axis=-1))


def _where(chosen: BoolArray, *arrays: FloatArray) -> list[FloatArray]:
    return [np.broadcast_to(x, chosen.shape)[chosen] for x in arrays]


def _spreads(floor: FloatArray, df: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Nodes and weights for max(S, floor), S being the ratio of a sample's sd to the true one.

    The nodes crowd towards small S, where a test on one or two df turns from success to failure.
    """
    low, high = sd_ratio_limits(_NEGLIGIBLE, df)
    low, root = np.maximum(low, floor), (1 + _NODES) / 2
    s = low + (high - low) * root**2
    # The density is scaled by its own sum: at large df its constant would cancel badly.
    mass = _WEIGHTS * root * np.exp((df - 1) * np.log(s) - df * (s - 1) * (s + 1) / 2)
    below = chdtr(df, df * low**2)
    weights = (1 - below) * mass / mass.sum(axis=-1, keepdims=True)
    return np.concatenate([low, s], axis=-1), np.concatenate([below, weights], axis=-1)

"""The power of a replication that is under way."""

from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import finite, jointly, positive
from .._numerics.arrays import floats, quiet, sign, within
from .._numerics.normal import tail, upper_quantile
from ..design._prior import DesignPrior
from ..typing import FloatArray
from ._inputs import one_sided_level


class InterimPower(NamedTuple):
    """The result of :func:`interim_power`."""

    z_remaining_min: FloatArray
    """The z-value that the data still to come need, in the original's direction."""
    power_conditional: FloatArray
    """If the original's estimate is the truth."""
    power_informed_predictive: FloatArray
    """Given what the original and the interim data say together."""
    power_predictive: FloatArray
    """Given the interim data alone."""


@quiet
def interim_power(
    z_o: ArrayLike,
    z_interim: ArrayLike,
    c: ArrayLike,
    fraction: ArrayLike,
    *,
    shrinkage: ArrayLike = 0,
    alpha: ArrayLike | None = None,
    alternative: Literal["one_sided", "two_sided"] = "one_sided",
) -> InterimPower:
    """The chance that a replication ends significant in the original's direction.

    Parameters
    ----------
    z_o, z_interim : array_like
        The z-values of the original and of the replication so far, with their own signs.
    c : array_like
        Variance ratio ``se_o**2 / se_r**2`` of the complete replication.
    fraction : array_like
        The share of the replication that has been observed, in (0, 1).
    shrinkage : array_like
        The share of the original effect, in [0, 1), that is expected to vanish.
    alpha : array_like
        Level of the final test, which is not adjusted for the interim look: 0.025 by default,
        or 0.05 if two-sided.
    alternative : {"one_sided", "two_sided"}

    Returns
    -------
    InterimPower
        The three interim powers of Micheloud and Held (2022).

    References
    ----------
    Micheloud and Held (2022).

    Examples
    --------
    >>> interim_power(2, 2, c=1, fraction=0.5).power_conditional.round(2).item()
    0.74
    """
    z_o, z_interim, c, f, shrinkage, a = jointly(
        finite(z_o),
        finite(z_interim),
        positive(c),
        within(fraction, 0, 1),
        within(shrinkage, 0, 1, closed=True),
        one_sided_level(alpha, alternative)[0],
    )
    z_i, expected = sign(z_o) * z_interim, (1 - shrinkage) * np.abs(z_o)
    needed = (upper_quantile(a) - np.sqrt(f) * z_i) / np.sqrt(1 - f)

    # The data to come are a replication of their own, of relative size c (1 - f).
    c_seen, c_left = c * f, c * (1 - f)
    conditional = DesignPrior(expected, floats(0))
    informed = DesignPrior((expected + np.sqrt(c_seen) * z_i) / (1 + c_seen), 1 / (1 + c_seen))
    return InterimPower(
        z_remaining_min=needed,
        power_conditional=tail(conditional.z_score(needed, c_left)),
        power_informed_predictive=tail(informed.z_score(needed, c_left)),
        # The same with mean z_i / sqrt(c f) and variance 1 / (c f), in which c cancels.
        power_predictive=tail(np.sqrt(f) * needed - np.sqrt(1 - f) * z_i),
    )

"""The replication of a null result: evidence of absence, or only no evidence?"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import checked_pair, jointly, positive
from .._numerics.arrays import quiet, within
from .._numerics.normal import upper_quantile
from ..correspondence._measures import difference_p, equivalence_p
from ..typing import FloatArray
from ._bayes import log_bf_null


class NullReplication(NamedTuple):
    """The result of :func:`null_replication`: the same five for each study, then the weaker."""

    tost_p_o: FloatArray
    """The larger p-value of the two one-sided tests: small supports the null."""
    lower_o: FloatArray
    """The interval at level 1 - 2 alpha, which lies within the margin if both tests reject."""
    upper_o: FloatArray
    bf_o: FloatArray
    """The Bayes factor of no effect against the prior: large supports the null."""
    p_two_sided_o: FloatArray
    tost_p_r: FloatArray
    lower_r: FloatArray
    upper_r: FloatArray
    bf_r: FloatArray
    p_two_sided_r: FloatArray
    tost_p: FloatArray
    """The larger of the two studies', to be compared with alpha."""
    bf_min: FloatArray
    """The smaller of the two studies'."""


@quiet
def null_replication(
    estimate_o: ArrayLike,
    se_o: ArrayLike,
    estimate_r: ArrayLike,
    se_r: ArrayLike,
    *,
    margin: ArrayLike,
    alpha: ArrayLike = 0.05,
    prior_sd: ArrayLike = 2,
) -> NullReplication:
    """Do an original that found no effect, and its replication, both show that there is none?

    Parameters
    ----------
    estimate_o, se_o, estimate_r, se_r : array_like
        The studies' estimates and standard errors.
    margin : array_like
        Effects within plus and minus this do not matter.
    alpha : array_like
        Level of each one-sided test.
    prior_sd : array_like
        Standard deviation of the effect, around 0, if there is one. The default is the
        unit-information prior of a standardised mean difference.

    Returns
    -------
    NullReplication
        The equivalence tests and Bayes factors of Pawel, Heyard, Micheloud and Held (2024).

    References
    ----------
    Pawel, Heyard, Micheloud and Held (2024).

    Examples
    --------
    >>> null_replication(0.05, 0.12, -0.03, 0.08, margin=0.3).tost_p.round(3).item()
    0.019
    """
    y_o, se_o, y_r, se_r, margin, alpha, prior_sd = jointly(
        *checked_pair(estimate_o, se_o, estimate_r, se_r),
        positive(margin),
        within(alpha, 0, 0.5),
        positive(prior_sd),
    )
    y, se = np.array([y_o, y_r]), np.array([se_o, se_r])
    tost_p, bf = equivalence_p(y, se, margin), np.exp(log_bf_null(y / se, prior_sd / se))
    reach = upper_quantile(alpha) * se
    original, replication = np.stack([tost_p, y - reach, y + reach, bf, difference_p(y, se)], 1)
    return NullReplication._make([*original, *replication, tost_p.max(axis=0), bf.min(axis=0)])

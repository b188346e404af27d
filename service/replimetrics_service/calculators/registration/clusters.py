"""A replication beside a plan that randomises clusters. Its test's df show what it counted."""

from dataclasses import dataclass, replace

import numpy as np

from replimetrics.typing import BoolArray, FloatArray

from ...studies.pair import Pair
from ...studies.study import Study

_MOST_EXTRA = 2
"""A test may count this many times the clusters that are known, and still be one of clusters."""


@dataclass(frozen=True)
class Clusters:
    """Without clusters the numbers are NaN, and nothing below holds of any row."""

    planned: FloatArray
    """In the arms that the test compares."""
    size: FloatArray
    """The number analysed in each."""
    icc: FloatArray

    def are_ignored(self, study: Study) -> BoolArray:
        known = np.fmax(self.planned, study.sizes.reported / self.size)
        # With very small clusters, twice their number is already the number of people.
        return _units(study) > known * np.minimum(_MOST_EXTRA, np.sqrt(np.maximum(self.size, 1)))

    def counted(self, study: Study) -> FloatArray:
        """The clusters of a test that respects them, and else NaN."""
        return np.where(self.are_ignored(study), np.nan, _units(study) + 0 * self.size)

    def people(self, study: Study) -> FloatArray:
        """The study's size. One that only repeats the number of its clusters is multiplied out."""
        n, clusters = study.sizes.checked().n, self.counted(study)
        return np.where(n < clusters * np.sqrt(self.size), np.round(n * self.size), n)

    def are_the_unit(self, study: Study) -> BoolArray:
        """Whether a d is in standard deviations of the clusters' means, as that from their t is.

        Such a d has a variance of about 4 over the clusters, and one in people's far less.
        """
        as_of_means = study.se**2 * self.counted(study) / 4
        return (as_of_means > self._sd_of_means) & (study.scale == "smd")

    def per_person(self, pair: Pair) -> Pair:
        """The pair with such a d in people's standard deviations, as the original's is."""
        if not (rows := self.are_the_unit(pair.r)).any():
            return pair
        factor = np.where(rows, self._sd_of_means, 1)
        r = pair.r.changed(lambda x: x._replace(estimate=factor * x.estimate, se=factor * x.se))
        return replace(pair, r=r, c=pair.c / factor**2)

    @property
    def _sd_of_means(self) -> FloatArray:
        """Over that of people (Hedges 2007)."""
        return np.asarray(np.sqrt(self.icc + (1 - self.icc) / self.size))


def _units(study: Study) -> FloatArray:
    return study.sizes.df + 2

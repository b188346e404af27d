"""A whole replication project: how often its studies replicated, and how far effects shrank."""

from ._clusters import Weighting
from ._project import Gap, Project, Rate
from ._shrinkage import Shrinkage

__all__ = ["Gap", "Project", "Rate", "Shrinkage", "Weighting"]

"""Which keywords each design, parameter, goal and prior of a plan takes."""

from collections.abc import Callable, Mapping
from inspect import Parameter
from typing import Any

from .._arguments import pick
from ._estimators import ESTIMATORS
from ._goals import GOALS
from ._layouts import LAYOUTS
from ._options import keywords
from ._precision import PARAMETERS
from ._priors import PRIORS

_VARIANTS: dict[str, Mapping[str, Callable[..., Any]]] = {
    "design": LAYOUTS,
    "parameter": PARAMETERS,
    "sequential_parameter": ESTIMATORS,
    "goal": GOALS,
    "prior": PRIORS,
}

GOAL_PRIORS = {name: goal.priors for name, goal in GOALS.items()}
"""The analysis priors that each goal of :func:`plan_bayesian` takes, its default first."""
GOALS_WITH_DESIGN_PRIOR = tuple(name for name, goal in GOALS.items() if goal.needs_design_prior)
"""The goals whose probability depends on the true effect."""


def keywords_of(choice: str, word: str) -> Mapping[str, Parameter]:
    """The keywords that go with one choice in a plan, with their defaults.

    Parameters
    ----------
    choice : {"design", "parameter", "sequential_parameter", "goal", "prior"}
        The ``design`` of :func:`plan_bias_corrected`, the ``parameter`` of :func:`plan_precision`
        or of :func:`plan_sequential_precision`, or an argument of :func:`plan_bayesian`.
    word : str
        What is chosen.

    References
    ----------
    Anderson and Kelley (2022), Goals 1 to 3.

    Examples
    --------
    >>> list(keywords_of("design", "split_plot"))
    ['groups', 'levels_within', 'term']
    """
    return dict(keywords(pick(choice, word, pick("choice", choice, _VARIANTS))))

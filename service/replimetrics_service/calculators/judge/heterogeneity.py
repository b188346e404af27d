"""A verdict that lets the two studies' true effects differ."""

from dataclasses import replace

import numpy as np
from pydantic import Field

from replimetrics.typing import FloatArray

from ...engine.given import Given
from ...engine.schema import Input
from ...studies.bounds import C_MAX
from ...studies.pair import Pair
from ...studies.study import Study


class TauField(Input):
    tau: float = Field(
        0,
        ge=0,
        description="Between-study standard deviation of the true effect, on the analysis scale. "
        "The verdicts add its square to both studies' variances.",
    )


def read_tau(given: Given, pair: Pair) -> FloatArray:
    """0 unless it was sent, and so on a route that has no such field, as for a registered plan."""
    if not given.has("tau"):
        return np.zeros(given.size)
    tau = given.number("tau")
    if pair.scale == "z":
        message = "needs estimates, and a study has only a z-value or a p-value"
        given.require(tau == 0, "tau", message)
    message = "is more than a million times a standard error: check that the units agree"
    given.require(~((tau / np.minimum(pair.o.se, pair.r.se)) ** 2 > C_MAX), "tau", message)
    return tau


def with_tau(given: Given, pair: Pair) -> Pair:
    """The pair as its verdicts see it."""
    if not (tau := read_tau(given, pair)).any():
        return pair

    def widened(study: Study) -> Study:
        se = np.hypot(study.se, tau)
        return replace(study, se=se, z=study.z * (study.se / se), readings=())

    o, r = widened(pair.o), widened(pair.r)
    return Pair(o, r, (o.se / r.se) ** 2)

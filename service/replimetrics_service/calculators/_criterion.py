"""The fields that choose a success criterion, and those that every design question shares."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from replimetrics._criteria import CRITERIA, DEFAULT_METHOD, METHODS
from replimetrics._criteria.base import Criterion
from replimetrics._design.prior import PRIOR_OPTIONS, DesignPrior, PriorName, design_prior
from replimetrics._effects import FISHER_Z_LOST
from replimetrics._numerics.arrays import FloatArray, floats

from ..engine.fields import (
    SIZE_MAX,
    Alternative,
    Direction,
    SidedAlpha,
    VarianceRatio,
    require_c,
    sided_alpha,
)
from ..engine.given import Given
from ..engine.schema import Input
from ..level_cache import cached_level
from ..studies.fields import OriginalFields
from ..studies.reading import DIRECTION_ASSUMED, read_original
from ..studies.study import Reported, Study

Method = Literal[METHODS]  # type: ignore[valid-type]
Methods = Annotated[list[Method], Field(description="The success criteria; by default all.")]
OneSidedOnly = Annotated[
    Literal["one_sided"], Field(description="This question has no two-sided form.")
]
RelativeSize = Annotated[
    VarianceRatio | None, Field(description="Relative sample size se_o²/se_r², about n_r/n_o.")
]


class CriterionOptions(Input):
    alpha: SidedAlpha = None
    alternative: Alternative = "one_sided"
    weight_ratio: float = Field(
        2,
        ge=1,
        le=1e12,
        description="For `edgington_weighted`: the replication's weight over the original's.",
    )
    limiting_effect: float = Field(
        1,
        ge=1e-6,
        le=1e6,
        description="For `sceptical_golden`: the relative effect that a just significant "
        "original needs.",
    )


class MethodField(Input):
    method: Method = Field(DEFAULT_METHOD, description="The success criterion.")


class CriterionFields(CriterionOptions, MethodField):
    pass


class DirectedOriginalFields(OriginalFields):
    direction: Direction = "original"


class PlannedSizeFields(Input):
    c: RelativeSize = None
    n_r: int | None = Field(
        None, ge=1, le=SIZE_MAX, description="The replication's total size, in place of `c`."
    )


class DesignPriorFields(Input):
    design_prior: PriorName = Field(
        "conditional",
        description="What to expect of the true effect: the original estimate (`conditional`), "
        "that with its uncertainty (`predictive`), or that shrunk by its own weakness.",
    )
    shrinkage: float = Field(
        0, ge=0, lt=1, description="The share of the original effect that is expected to vanish."
    )
    heterogeneity: float = Field(
        0, ge=0, le=1e12, description="Between-study variance over the original's, τ²/se_o²."
    )


def read_criterion(given: Given, method: str | None = None, *, cached: bool = True) -> Criterion:
    """The criterion of :class:`CriterionFields`. A root-find over c must not be ``cached``."""
    kind = CRITERIA[method or given.choice("method")]
    if given.choice("alternative") == "two_sided" and not kind.has_two_sided:
        given.refuse("alternative", f"must be one_sided: {kind.name} has no two-sided form")
    options = {name: given.number(name) for name in kind.options}
    alpha, sides = sided_alpha(given)
    criterion = kind(alpha, sides, **options)
    return criterion.solving_with(cached_level) if cached and given.single else criterion


def read_direction(given: Given, original: Study, sides: int = 1) -> str:
    """A two-sided test has none."""
    direction = given.choice("direction") if sides == 1 else "original"
    if direction != "original" and not original.signed:
        given.warn(DIRECTION_ASSUMED)
    return direction


def read_directed_original(given: Given, criterion: Criterion) -> tuple[Study, FloatArray]:
    """The original, and its z-value in the tested direction."""
    original = read_original(given)
    (z_o,) = criterion.directed(read_direction(given, original, criterion.sides), original.z)
    return original, z_o


def read_design_prior(given: Given, z_o: FloatArray) -> DesignPrior:
    name = given.choice("design_prior")
    options = dict.fromkeys(("shrinkage", "heterogeneity"), floats(0))
    options |= {option: given.number(option) for option in PRIOR_OPTIONS[name]}
    return design_prior(name, z_o, **options)


def read_original_size(given: Given, original: Study | None) -> tuple[FloatArray | None, int]:
    """The original's n, if known, and how many of its observations add no precision."""
    lost = FISHER_Z_LOST if original and original.scale == "fisher_z" else 0
    fields = Reported(given, "_o")
    implied = original.implied_n if original else None
    return fields.size(least=lost + 1) if fields.has_size else implied, lost


def read_planned_c(given: Given, original: Study | None, *, needed: bool) -> FloatArray:
    """The c of :class:`PlannedSizeFields`; NaN if it is neither sent nor needed."""
    sent = given.one_of("c", "n_r")
    if sent == "n_r":
        n_o, lost = read_original_size(given, original)
        if n_o is None:
            given.refuse("n_o", "is required with n_r: send it, or c in place of both")
        n_r = given.number("n_r")
        given.require(n_r > lost, "n_r", f"must be at least {lost + 1} for a correlation")
        c = (n_r - lost) / (n_o - lost)
        require_c(given, c, "n_r")
        return c
    if sent is None and needed:
        given.refuse("c", f"is required{given.context()}: send it, or n_o and n_r")
    return given.number("c") if sent else np.full(given.size, np.nan)

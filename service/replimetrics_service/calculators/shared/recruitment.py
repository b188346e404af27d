"""The fields that turn a relative sample size into people to recruit, and back."""

from collections.abc import Iterable
from typing import Annotated, Any, NamedTuple

import numpy as np
from pydantic import Field

from replimetrics.design import (
    OUTCOME_OPTIONS,
    UNGROUPED_SCALES,
    Recruitment,
    SizeUnit,
    recruitment,
)
from replimetrics.effects import FISHER_Z_LOST
from replimetrics.typing import BoolArray, FloatArray

from ...engine.given import Given
from ...engine.notices import Notice
from ...engine.schema import Input
from ...studies.bounds import SIZE_MAX, StandardError, require_c
from ...studies.reading.from_test import N_FROM_DF
from ...studies.study import Study
from .criterion import RelativeSize
from .fields import Probability
from .studies import sizes_of_original

SIZE_CONTRADICTS_SE = Notice(
    "size_contradicts_se",
    "The original's standard error does not fit its sample size, which was scaled all the same. "
    "Check that n_o is the total, not one group's. Adjustment or clusters can also explain it.",
)
_OUTCOMES = {
    "sd": "a raw difference",
    "control_risk": "an odds ratio or a risk ratio",
    "event_probability": "a hazard ratio",
}
_OF_ARMS = "allocation", "cluster_size", "icc"
_DEFAULTS = {"allocation": 1, "dropout": 0, "groups": 1}

Unit = Annotated[
    SizeUnit,
    Field(description="What `n_r` counts. `same_as_n_o`: whatever `n_o` does, perhaps events."),
]


class RecruitmentFields(Input):
    allocation: float = Field(
        1, ge=0.01, le=100, description="The replication's group 1 (treated) over its group 2."
    )
    sd: StandardError | None = Field(
        None, description="For a raw difference: the outcome's standard deviation."
    )
    control_risk: Probability | None = Field(
        None, description="For an odds ratio or a risk ratio: the risk in group 2 (control)."
    )
    event_probability: float | None = Field(
        None,
        gt=0,
        le=1,
        description="For a hazard ratio: the share of all analysed participants who have an "
        "event. With 1, `n_r` counts events.",
    )
    cluster_size: int | None = Field(
        None, ge=2, le=10**6, description="The number recruited in each randomised cluster."
    )
    icc: float | None = Field(
        None, ge=0, le=1, description="With `cluster_size`: the intraclass correlation."
    )
    dropout: float = Field(0, ge=0, lt=1, description="The share of recruits not analysed.")


class _SizeFields(Input):
    c: RelativeSize = None
    n_r: int | None = Field(
        None, ge=1, le=SIZE_MAX, description="The total number to recruit, in place of `c`."
    )


class PlannedSizeFields(RecruitmentFields, _SizeFields):
    pass


class PlannedSize(NamedTuple):
    c: Any
    """None if it is neither sent nor needed."""
    unit: SizeUnit | None
    """That of ``n_r``, if that was sent."""


def read_planned_size(given: Given, original: Study | None, *, needed: bool) -> PlannedSize:
    """The replication's size in :class:`PlannedSizeFields`."""
    sent = given.one_of("c", "n_r")
    if sent == "n_r":
        design = read_recruitment(given, original)
        return PlannedSize(read_c_of_n_r(given, design, _ways_to_a_size(original)), design.unit)
    if sent is None and needed:
        given.refuse("c", f"is required{given.context()}: send it, or n_o and n_r")
    why = "describes how n_r is recruited: send n_r in place of c, or leave it out"
    _refuse_idle(given, RecruitmentFields.model_fields, why)
    return PlannedSize(given.number("c") if sent else None, None)


def read_c_of_n_r(given: Given, design: Recruitment, ways: str = "n_o") -> FloatArray:
    """The relative size of a replication that recruits ``n_r``, given one of the ``ways``."""
    message = f"is required with n_r: send {ways}, or c in place of n_r"
    given.require(~np.isnan(design.equal_size), "n_o", message)
    n_r, least = given.number("n_r"), np.floor(design.total(0)) + 1
    given.require(~(n_r < least), "n_r", "must be at least {least:.0f} in this design", least=least)
    c = design.relative_size(n_r)
    require_c(given, c, "n_r")
    return c


def read_original_size(given: Given, original: Study | None) -> FloatArray | None:
    """The original's n, if it is known: never much less than the one behind its precision."""
    sizes = sizes_of_original(given, original)
    if not given.agree(~np.isnan(sizes.n)):
        return None
    least = FISHER_Z_LOST + 1 if _scale(original) == "fisher_z" else 1
    message = f"must be at least {least} for this kind of result"
    given.require(~(sizes.reported < least), "n_o", message)
    is_short = sizes.reported < sizes.implied - 1
    given.warn(N_FROM_DF, is_short)
    return np.where(is_short, sizes.implied, sizes.n)


def read_recruitment(given: Given, original: Study | None, *, options: bool = True) -> Recruitment:
    """The design in :class:`RecruitmentFields` and ``groups``; without ``options``, a plain one."""
    scale, sizes = _scale(original), {}
    outcome = OUTCOME_OPTIONS.get(scale, "")
    for name in _OUTCOMES.keys() - {outcome}:
        _refuse_idle(given, [name], f"is only for {_OUTCOMES[name]}: leave it out")
    if given.has(outcome):
        sizes[outcome] = given.number(outcome)
    elif (n_o := read_original_size(given, original)) is not None:
        sizes["n_o"] = n_o
        own = sizes_of_original(given, original)
        if given.agree(~np.isnan(own.n1)):
            sizes["allocation_o"] = own.n1 / own.n2
    has_size = bool(sizes) or scale in ("smd", *UNGROUPED_SCALES)
    keywords = sizes | (_read_options(given, original, has_size) if options else {})
    study = (original.estimate, original.se) if original else ()
    design = recruitment(scale, *study, **keywords)

    if given.has("groups") and has_size:
        _require_equal_arms(given, design, keywords)
    if "control_risk" in sizes:
        message = "gives the treated group a risk that is not between 0 and 1, at this original"
        given.require(~np.isnan(design.equal_size), "control_risk", message)
    given.warn(SIZE_CONTRADICTS_SE, (design.size_ratio_o < 2 / 3) | (design.size_ratio_o > 3 / 2))
    return design


def _read_options(given: Given, original: Study | None, has_size: bool) -> dict[str, Any]:
    """Those that have an effect. A hazard ratio has its events even without a size."""
    scale, names = _scale(original), []
    if scale in UNGROUPED_SCALES:
        _refuse_idle(given, _OF_ARMS, "needs two groups, which a correlation and dz do not have")
    elif has_size or scale == "log_hazard_ratio":
        names.append("allocation")
        if given.has("cluster_size") or given.has("icc"):
            for name, other in ("cluster_size", "icc"), ("icc", "cluster_size"):
                if not given.has(name):
                    given.refuse(name, f"is required with {other}: send both, or neither")
                names.append(name)
    if has_size or "icc" in names:
        names.append("dropout")
    if has_size and given.has("groups"):
        names.append("groups")
    idle = [name for name in (*_OF_ARMS, "dropout", "groups") if name not in names]
    why = f"has no effect without a size to start from: send {_ways_to_a_size(original)}"
    _refuse_idle(given, idle, why)
    return {name: given.number(name) for name in names}


def _require_equal_arms(given: Given, design: Recruitment, keywords: dict[str, Any]) -> None:
    """More than two groups are copies of the original's."""
    few = keywords["groups"] <= 2
    for name in filter(keywords.__contains__, (*_OF_ARMS, *_OUTCOMES)):
        message = "is for two groups: leave it out, or groups"
        given.require(few | (keywords[name] == _DEFAULTS.get(name)), name, message)
    why = "has no effect with more than two groups, unless n_o is sent"
    _refuse_idle(given, ("dropout", "groups"), why, unless=~np.isnan(design.equal_size) | few)


def _refuse_idle(
    given: Given, names: Iterable[str], why: str, unless: BoolArray | bool = False
) -> None:
    """Refuse options that do nothing. The query of a table may hold some for its other rows."""
    for name in sorted(names):
        if given.own(name) or (given.single and given.has(name)):
            given.require(unless | (given.peek(name) == _DEFAULTS.get(name)), name, why)


def _ways_to_a_size(original: Study | None) -> str:
    outcome = OUTCOME_OPTIONS.get(_scale(original))
    return f"n_o or {outcome}" if outcome else "n_o"


def _scale(original: Study | None) -> str:
    return original.scale if original else "z"

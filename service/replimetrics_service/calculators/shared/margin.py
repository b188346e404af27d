"""The margin of an equivalence test, on the analysis scale or as it is reported."""

import numpy as np
from pydantic import Field

from replimetrics.typing import FloatArray

from ...engine.given import Given
from ...engine.notices import Notice
from ...studies.reading import Pair
from .as_reported import ReportedAsField, is_converted, read_as_reported

ON_ANALYSIS_SCALE = Notice(
    "margin_on_analysis_scale",
    "`margin` and `magnitude` are read on the analysis scale, which is not the reported one here: "
    "beside ratios, 1.3 is a logarithm and means a ratio of 3.67. To state a margin as the "
    "original is reported, send `reported_margin`.",
)


class ReportedMarginField(ReportedAsField):
    reported_margin: float | None = Field(
        None,
        gt=0,
        description="In place of `margin`: the same in the original's measure. Ratios of 1.25 and "
        "0.8 are one margin.",
    )


def read_margin(given: Given, pair: Pair) -> FloatArray | None:
    """``margin`` or ``reported_margin``, on the analysis scale; None if neither was sent."""
    name = given.one_of("margin", "reported_margin")
    if name != "reported_margin":
        return read_on_analysis_scale(given, name, pair) if name else None
    margin = np.abs(read_as_reported(given, name, pair.o))
    given.require(margin > 0, name, "is a ratio of 1, which leaves no margin: send one like 1.25")
    return margin


def read_on_analysis_scale(given: Given, name: str, pair: Pair) -> FloatArray:
    """The field as it is, with a warning if the studies were reported on another scale."""
    transformed = any(study.measure and study.measure.transformed for study in (pair.o, pair.r))
    if not given.has("scale") and (transformed or is_converted(given, pair.scale)):
        given.warn(ON_ANALYSIS_SCALE)
    return given.number(name)

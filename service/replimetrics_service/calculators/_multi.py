"""Reading an original and a list of replications."""

import numpy as np

from replimetrics._numerics.arrays import FloatArray

from ..engine.fields import require_c, require_z
from ..engine.given import Given
from ._evidence import read_original_on_scale


def read_estimates(given: Given) -> tuple[FloatArray, FloatArray]:
    """The estimates and standard errors, one study a column, the original first."""
    estimate_o, se_o = read_original_on_scale(given)
    if not (given.has("estimate_r") or given.has("se_r")):
        return estimate_o[:, None], se_o[:, None]
    estimate_r, se_r = given.numbers("estimate_r"), given.numbers("se_r")
    if estimate_r.shape != se_r.shape:
        lengths = f"{estimate_r.shape[1]}, not {se_r.shape[1]}"
        given.refuse("se_r", f"must have as many items as estimate_r: {lengths}")
    require_z(given, np.abs(estimate_r / se_r).max(axis=1), "se_r")
    for extreme in se_r.min(axis=1), se_r.max(axis=1):
        require_c(given, (se_o / extreme) ** 2, "se_r")
    return np.column_stack([estimate_o, estimate_r]), np.column_stack([se_o, se_r])

"""A cell of a regression table, such as ``0.31** (0.13)``, and what its brackets hold."""

import numpy as np

from replimetrics import effects

from .printed.result import NUMBER_UNUSED, UNNAMED_SPREAD, Form

SE_OF_RATIO = "se_of_ratio"
FAR_FROM_A_STAR = 1.28
"""The z-value of the most lenient star, a one-sided p of 0.1."""
_LEVELS = (0.1, 0.05, 0.01)
"""One, two and three stars, by the more lenient of the two customs."""


def z_of_stars(stars: int) -> float:
    """The least that so many stars claim."""
    return float(effects.z_from_p(np.array(_LEVELS[min(stars, len(_LEVELS)) - 1]), 2))


def with_brackets(form: Form, holds: str | None) -> Form:
    """The form that a cell would have if its bracket were named. Stars imply a standard error."""
    cell = form.cell
    assert cell, "only a cell has one"
    holds = holds or ("se" if cell.stars else None)
    name = {"t": "test", "z": "test", "p": "p"}.get(holds or "", f"{cell.label}.se")
    if holds is None or name in form.names:
        return form._replace(notes=form.notes | {NUMBER_UNUSED}, lacks=form.lacks or UNNAMED_SPREAD)
    names = tuple(name if own == f"{cell.label}.bracket" else own for own in form.names)
    form = form._replace(names=names, cell=cell._replace(holds=holds))
    if name == "test":
        return form._replace(test="t" if holds == "t" else "z")
    return form._replace(p="=") if name == "p" else form

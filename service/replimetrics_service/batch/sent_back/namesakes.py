"""Answers that do not hold their studies, but some of whose results have the names of fields."""

from ...engine.calculator import Calculator
from ...tables.table import Table
from ..headers import Choices
from ..source import column_named, is_filled

_NAMESAKES = {
    ("n_replications", "edgington_sum", "edgington_budget"): ("p_o", "p_r", "c"),
    ("intrinsic_held_p", "sceptical_g", "box_z"): ("p_o", "c"),
    ("small_telescopes_p", "detectable_effect", "too_small"): ("p_r",),
}
"""The results by which an answer is known, and those of its results that are not input."""


def own_columns_first(table: Table, calculator: Calculator, chosen: Choices) -> Choices:
    """The choices that read the caller's ``p_r_input`` again, and not our one-sided ``p_r``."""
    taken = {name for choice in chosen for name in choice}
    choices = []
    for name in _results_in(table):
        if name in calculator.fields and table.header.count(name) == 1 and name not in taken:
            choices.append((name, ""))
            if table.header.count(own := f"{name}_input") == 1 and own not in taken:
                choices.append((own, name))
    return choices


def _results_in(table: Table) -> list[str]:
    header = set(table.header)
    names = {name for marks, own in _NAMESAKES.items() if header >= set(marks) for name in own}
    box_z = column_named(table, "box_z")
    if box_z and not is_filled(box_z).any():
        names.discard("c")  # with no replication yet, c is the size that was planned
    return sorted(names)

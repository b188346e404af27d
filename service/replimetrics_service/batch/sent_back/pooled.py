"""An answer about several sites, some of whose results have the names of fields."""

from ...engine.calculator import Calculator
from ...tables.table import Table
from ..headers import Choices

_MARKS = {"n_replications", "edgington_sum", "edgington_budget"}


def own_columns_first(table: Table, calculator: Calculator, chosen: Choices) -> Choices:
    """The choices that read the caller's ``p_r_input`` again, and not our one-sided ``p_r``."""
    if not (calculator.long and _MARKS.issubset(table.header)):
        return []
    taken = {name for choice in chosen for name in choice}
    choices = []
    for name in ("p_o", "p_r", "c"):
        if table.header.count(name) == 1 and name not in taken:
            choices.append((name, ""))
            if table.header.count(own := f"{name}_input") == 1 and own not in taken:
                choices.append((own, name))
    return choices

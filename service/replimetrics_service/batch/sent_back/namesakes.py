"""Answers that do not hold their studies, but some of whose results have the names of fields."""

from ...engine.calculator import Calculator
from ...stored.records import namesakes
from ...tables.table import Table
from ..headers import Choices
from ..source import column_named, is_filled


def own_columns_first(table: Table, calculator: Calculator, chosen: Choices) -> Choices:
    """The choices that read the caller's ``p_r_input`` again, and not our one-sided ``p_r``."""
    taken = {name for choice in chosen for name in choice}
    choices = []
    box_z = column_named(table, "box_z")
    for name in namesakes(table.header, has_replication=not box_z or is_filled(box_z).any()):
        if name in calculator.fields and table.header.count(name) == 1 and name not in taken:
            choices.append((name, ""))
            if table.header.count(own := f"{name}_input") == 1 and own not in taken:
                choices.append((own, name))
    return choices

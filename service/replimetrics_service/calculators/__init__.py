"""The calculators, one declaration a file, in a folder for each group. All are served."""

from functools import cache
from importlib import import_module
from pkgutil import walk_packages

from ..engine.calculator import Calculator
from .shared.groups import GROUPS


@cache
def calculators() -> dict[str, Calculator]:
    """Every calculator by name, in the order of their groups."""
    modules = (import_module(module.name) for module in walk_packages(__path__, f"{__name__}."))
    found = {v for module in modules for v in vars(module).values() if isinstance(v, Calculator)}
    order = list(GROUPS.values())
    return {c.name: c for c in sorted(found, key=lambda c: (order.index(c.group), c.name))}

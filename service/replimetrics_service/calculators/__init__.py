"""The calculators, one declaration a file. Any declared in this folder is served."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from ..engine.calculator import Calculator
from ..engine.fields import GROUPS


@cache
def calculators() -> dict[str, Calculator]:
    """Every calculator by name, in the order of their groups."""
    modules = (import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__))
    found = {v for module in modules for v in vars(module).values() if isinstance(v, Calculator)}
    return {c.name: c for c in sorted(found, key=lambda c: (GROUPS.index(c.group), c.name))}

"""The calculators, one declaration a file, in a folder for each group. All are served."""

from collections.abc import Iterable, Iterator
from functools import cache
from importlib import import_module
from pkgutil import walk_packages

from ..engine.calculator import Calculator
from .shared.groups import GROUPS


@cache
def calculators() -> dict[str, Calculator]:
    """Every calculator by name, in the order of their groups."""
    found, order = set(_declared_in(_modules())), list(GROUPS.values())
    return {c.name: c for c in sorted(found, key=lambda c: (order.index(c.group), c.name))}


def calculators_filed_as(name: str) -> Iterator[Calculator]:
    """Those in the files that are named so, as ``plan/t_test.py`` is for ``plan-t-test``.

    It spares a command the time to import all the others.
    """
    ending = "_" + name.replace("-", "_")
    return _declared_in(
        module for module in _modules() if module.replace(".", "_").endswith(ending)
    )


@cache
def _modules() -> list[str]:
    return [module.name for module in walk_packages(__path__, f"{__name__}.")]


def _declared_in(modules: Iterable[str]) -> Iterator[Calculator]:
    values = (value for module in modules for value in vars(import_module(module)).values())
    return (value for value in values if isinstance(value, Calculator))

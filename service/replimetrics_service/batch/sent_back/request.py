"""A single answer, on its way out and on its way back."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from replimetrics.typing import FloatArray

from ...engine.calculator import Calculator
from ...engine.cells import MISSING, content
from ...engine.kinds import Number
from ...engine.request import Request, read_request
from ...limits import Limits
from . import answers


def with_options(calculator: Calculator, answer: Mapping[str, Any]) -> Mapping[str, Any]:
    """The answer for a format without ``inputs``: its options come first, as in a batch."""
    if not answers.can_go_back(calculator):
        return answer
    return {**answers.changed_options(calculator, answer.get("inputs", {})), **answer}


def names_taken(calculator: Calculator, cells: Mapping[str, object]) -> set[str]:
    """The names that a request may have: the fields, and the results if it is an answer."""
    return {*calculator.fields, *(_results(calculator) if _is_answer(calculator, cells) else ())}


def read_question(calculator: Calculator, cells: Mapping[str, object], limits: Limits) -> Request:
    """Read a request. An answer loses its results, and keeps its options and lasting warnings."""
    fields = calculator.fields
    if cells.keys() <= fields.keys() or not _is_answer(calculator, cells):
        return read_request(calculator, cells, limits)
    results = _results(calculator)
    question = {k: v for k, v in cells.items() if k in fields or k not in results}
    warnings = str(cells.get("warnings"))
    lasting = tuple(code for code in answers.LASTING_WARNINGS if code in warnings)
    return read_request(calculator, _earlier_options(calculator, cells) | question, limits, lasting)


def _results(calculator: Calculator) -> frozenset[str]:
    return answers.RESULTS.union(calculator.outputs)


def _is_answer(calculator: Calculator, cells: Mapping[str, object]) -> bool:
    # A table's other columns may be the caller's own, but a request has no such thing.
    return answers.can_go_back(calculator) and "scale" in cells


def _earlier_options(calculator: Calculator, cells: Mapping[str, object]) -> dict[str, object]:
    def result(name: str) -> FloatArray:
        number = Number().plain(content(cells.get(name), MISSING))
        return np.array(np.nan if number is None else number)

    implied = {name: x.item() for name, (_, x) in answers.implied_options(result).items()}
    options = cells.get("inputs")
    if not isinstance(options, dict):
        options = implied
    elif options.get("direction") == "original" and implied["direction"]:
        options = options | {"direction": implied["direction"]}  # a one-sided p above ½ named it
    fields = calculator.fields
    return {k: v for k, v in options.items() if k in fields and not fields[k].of_study}

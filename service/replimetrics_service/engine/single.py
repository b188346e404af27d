"""Answers to single requests: columns of length one, or longer where requests arrive together."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from ..errors import Fault, InvalidInput
from ..limits import Limits
from .calculator import Calculator
from .notices import NOTICES
from .request import Request, read_request
from .results import SEPARATOR, plain_values, warning_codes, warning_column
from .rows import Answered, Rows, compute, unused_faults
from .schema import OutputField

Answer = dict[str, Any]


def answer(
    calculator: Calculator,
    cells: Mapping[str, object],
    limits: Limits | None = None,
    warnings: tuple[str, ...] = (),
) -> Answer:
    """The results, ``warnings`` and ``inputs`` for one request. Raises ``RequestError``."""
    return answer_request(calculator, read_request(calculator, cells, limits or Limits(), warnings))


def answer_request(calculator: Calculator, request: Request) -> Answer:
    """The same, for a request that has been read."""
    (outcome,) = answer_all(calculator, [request])
    if isinstance(outcome, InvalidInput):
        raise outcome
    return outcome


def answer_all(calculator: Calculator, requests: Sequence[Request]) -> list[Answer | InvalidInput]:
    """Each request's answer or error. None depends on the others."""
    if calculator.each:
        return [_answer_with_rows(calculator, request) for request in requests]
    alike: dict[Hashable, list[int]] = {}
    for position, request in enumerate(requests):
        alike.setdefault(tuple(request.shape), []).append(position)

    answers: dict[int, Answer] = {}
    faults: dict[int, list[Fault]] = {}
    for positions in alike.values():
        rows = _stack(calculator, positions, [requests[position] for position in positions])
        for outcome in compute(calculator, rows, {}, single=True):
            index = outcome.index_.tolist()
            if isinstance(outcome, Answered):
                outputs = calculator.outputs_for(requests[index[0]].values)
                inputs = _inputs(calculator, [requests[at] for at in index], outcome.given.used)
                for at, row in zip(index, _rows(outputs, outcome, inputs=inputs), strict=True):
                    answers[at] = row
                    if more := requests[at].warnings:
                        _add_warnings(row, more)
            else:
                for at, message in zip(index, outcome.messages, strict=True):
                    faults.setdefault(at, []).append(requests[at].fault(outcome.field, message))
    return [answers.get(at) or InvalidInput(*faults[at]) for at in range(len(requests))]


def _add_warnings(row: Answer, codes: Sequence[str]) -> None:
    """Those that come after the calculator's. They ask for review as its own do."""
    row["warnings"] = SEPARATOR.join(sorted({*warning_codes(row["warnings"]), *codes}))
    if "needs_review" in row:
        row["needs_review"] |= any(NOTICES[code].level == "review" for code in codes)


def _answer_with_rows(calculator: Calculator, request: Request) -> Answer | InvalidInput:
    """An answer with several rows, such as one for each criterion. All share the options."""
    assert calculator.each
    variants = calculator.each(request.values)
    rows: list[Answer] = []
    used: dict[str, Any] = {}
    for variant in variants:
        one = _stack(calculator, [0], [Request({}, dict(variant), request.unreadable)])
        outcomes = list(compute(calculator, one, request.values, single=True))
        if not isinstance(outcomes[0], Answered):
            refusals = (outcome for outcome in outcomes if not isinstance(outcome, Answered))
            return InvalidInput(*(request.fault(r.field, r.messages[0]) for r in refusals))
        rows += _rows(calculator.outputs, outcomes[0])
        used |= outcomes[0].given.used
    options = {k: v for k, v in request.values.items() if not calculator.fields[k].of_study}
    if unused := unused_faults(calculator, options, used, single=True):
        return InvalidInput(*unused)
    spanned = {name: [item for v in variants for item in v[name]] for name in variants[0]}
    codes = (code for row in rows for code in warning_codes(row["warnings"]))
    return {
        "rows": rows,
        "warnings": SEPARATOR.join(dict.fromkeys(codes)) or None,
        "inputs": _inputs(calculator, [request], used | spanned)[0],
    }


def _stack(calculator: Calculator, positions: list[int], requests: list[Request]) -> Rows:
    fields = calculator.fields
    return Rows(
        np.array(positions),
        {k: fields[k].kind.stack([r.values[k] for r in requests]) for k in requests[0].values},
        {k: np.array([r.unreadable[k] for r in requests], object) for k in requests[0].unreadable},
    )


def _rows(
    outputs: Mapping[str, OutputField], answered: Answered, **more: list[Any]
) -> list[Answer]:
    size, results = answered.given.size, answered.results
    columns = [plain_values(field, results.get(name), size) for name, field in outputs.items()]
    columns += [warning_column(answered.given).tolist(), *more.values()]
    names = [*outputs, "warnings", *more]
    return [dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True)]


def _inputs(
    calculator: Calculator, requests: list[Request], used: dict[str, Any]
) -> list[dict[str, Any]]:
    """For requests of one shape, the values that were used: their own, or else the defaults."""
    inputs = [used.copy() for _ in requests]
    for name in used.keys() & requests[0].values.keys():
        show = calculator.fields[name].kind.show
        for own, request in zip(inputs, requests, strict=True):
            own[name] = show(request.values[name], request.cells[name])
    return inputs

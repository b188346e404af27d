"""Asking a calculator, with no server."""

import random

import pytest

from replimetrics_service.calculators import calculators
from replimetrics_service.engine.kinds import Choice, Flag, Number, Numbers
from replimetrics_service.engine.request import read_request
from replimetrics_service.engine.single import answer_all
from replimetrics_service.errors import InvalidInput
from replimetrics_service.jobs import jobs
from replimetrics_service.limits import Limits

EDGES = [0, 5e-324, 1e-100, 1e-12, 1e-4, 0.05, 0.4999, 0.5, 0.8, 1 - 1e-16, 1, 2, 4, 38, 1e3, 1e6]
NUMBERS = [sign * x for x in (*EDGES, 1e12, 1e100, 1e300) for sign in (1, -1)]


def ask(route, **fields):
    return jobs()[route].answer(fields, Limits())


def ask_together(route, requests):
    calculator = calculators()[route]
    return answer_all(calculator, [read_request(calculator, r, Limits()) for r in requests])


def refusal(route, **fields):
    """The message with which a request is refused. It starts with the field's name."""
    with pytest.raises(InvalidInput) as refused:
        ask(route, **fields)
    return str(refused.value)


def allowed(kind, rng):
    if isinstance(kind, Number):
        return rng.choice([x for x in NUMBERS if kind.accepts(x)])
    if isinstance(kind, Numbers):
        return [allowed(kind.item, rng) for _ in range(rng.choice([1, 2, 3]))]
    if isinstance(kind, Choice):
        return rng.choice(kind.words)
    return rng.choice([True, False]) if isinstance(kind, Flag) else None


def nearby_requests(route, count):
    """The route's example with a few fields changed, to values at the edges of what they allow."""
    calculator, rng = calculators()[route], random.Random(route)
    example = dict(calculator.example)
    likely = [*calculator.fields, *example, *ask(route, **example)["inputs"]]
    return [
        example | {k: allowed(calculator.fields[k].kind, rng) for k in rng.sample(likely, n)}
        for n in rng.choices([1, 1, 2, 3], k=count)
    ]

"""Asking a calculator, with no server."""

import pytest

from replimetrics_service.calculators import calculators
from replimetrics_service.engine.request import read_request
from replimetrics_service.engine.single import answer_all
from replimetrics_service.errors import InvalidInput
from replimetrics_service.jobs import jobs
from replimetrics_service.limits import Limits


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

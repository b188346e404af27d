"""Asking the planning calculators."""

import pytest

from replimetrics_service.calculators import calculators
from replimetrics_service.engine.single import answer
from replimetrics_service.errors import InvalidInput

MAX_N = 10**7


def ask(route, **fields):
    return answer(calculators()[f"plan/{route}"], fields)


def refusal(route, **fields):
    """The one fault of a request that is a 422."""
    with pytest.raises(InvalidInput) as caught:
        ask(route, **fields)
    (fault,) = caught.value.faults
    return fault

"""Asking the planning calculators."""

import pytest

from replimetrics_service.errors import InvalidInput
from tests import asking

MAX_N = 10**7


def ask(route, **fields):
    return asking.ask(f"plan/{route}", **fields)


def refusal(route, **fields):
    """The one fault of a request that is a 422."""
    with pytest.raises(InvalidInput) as caught:
        ask(route, **fields)
    (fault,) = caught.value.faults
    return fault

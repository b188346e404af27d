"""A declaration does what it says, or is refused."""

import subprocess
import sys
from typing import Annotated

import pytest
from pydantic import AfterValidator, Field, create_model, field_validator, model_validator

from replimetrics_service.engine.calculator import calculator
from replimetrics_service.engine.schema import Input, Output
from replimetrics_service.engine.single import answer
from replimetrics_service.errors import InvalidInput
from replimetrics_service.studies.kinds import PValue

Result = create_model("Result", __base__=Output, double=float)


def declare(model, function=lambda given: {"double": 2 * given.number("x")}):
    return calculator("double", model, Result, group="", example={})(function)


def with_x(annotation, **constraints):
    return create_model("Fields", __base__=Input, x=(annotation, Field(**constraints)))


class WithFieldValidator(Input):
    x: float
    check = field_validator("x")(lambda x: x)


class WithModelValidator(Input):
    x: float
    check = model_validator(mode="after")(lambda self: self)


@pytest.mark.parametrize(
    "model",
    [
        WithFieldValidator,
        WithModelValidator,
        with_x(float, multiple_of=2),
        with_x(list[Annotated[float, Field(multiple_of=2)]]),
        with_x(Annotated[float, AfterValidator(abs)]),
        with_x(Annotated[float, PValue()], lt=0.5),
        with_x(float, alias="y"),
    ],
)
def test_a_rule_that_would_not_be_enforced_is_refused(model):
    with pytest.raises(TypeError, match=r"never run|not enforced|aliases"):
        declare(model)


def test_a_misspelt_result_is_refused():
    with pytest.raises(TypeError, match="duoble"):
        answer(declare(with_x(float), lambda given: {"duoble": given.number("x")}), {"x": 1})


@pytest.mark.parametrize(("bound", "is_open"), [("gt", 1), ("ge", 0), ("lt", 1), ("le", 0)])
def test_a_bound_is_open_or_closed_as_declared(bound, is_open):
    doubling = declare(with_x(float, **{bound: 3}))
    if is_open:
        with pytest.raises(InvalidInput, match="x: must be"):
            answer(doubling, {"x": 3})
    else:
        assert answer(doubling, {"x": 3})["double"] == 6


HANDICAP = """
import numpy as np
import replimetrics
from replimetrics.criteria import CRITERIA, Option

class Handicap(CRITERIA["significance"]):
    name = "handicap"
    handicap = Option(0, "what is taken off the replication's z-value", (0, 5))

    def log_p(self, z_o, z_r, c):
        return super().log_p(z_o, z_r - self.handicap, c)

    def z_r_min(self, z_o, c):
        return self.z_alpha + self.handicap

CRITERIA["handicap"] = Handicap
from replimetrics_service.client import Client

ask, pair = Client.local().call, {"z_o": 3, "z_r": 3, "handicap": 3}
assert replimetrics.p_value(method="handicap", **pair) == 0.5
assert replimetrics.assess(3, 1, 3, 1, handicap=3).verdicts["handicap"].p == 0.5
assert ask("assess", **pair)["handicap_p"] == ask("p-value", method="handicap", **pair)["p"] == 0.5
c = ask("sample-size", z_o=3, method="handicap", handicap=3, power=0.5)["c"]
assert np.isclose(c, ((1.959964 + 3) / 3) ** 2)
"""


def test_a_criterion_with_its_own_option_is_one_class():
    done = subprocess.run([sys.executable, "-c", HANDICAP], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr

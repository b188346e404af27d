"""The answer of ``multi/assess``, for a plot that shows the study's name."""

from dataclasses import replace

from ..calculators.multi.assess import MultiAssessInput, multi_assess
from ..engine.calculator import Columns
from ..engine.given import Given
from .names import NameField, note_name


class SeveralInput(NameField, MultiAssessInput):
    pass


def _judge(given: Given) -> Columns:
    note_name(given)
    return multi_assess.function(given)


SEVERAL = replace(multi_assess, input=SeveralInput, function=_judge)

"""The answer of ``multi/assess``, with the studies that a forest plot shows."""

from dataclasses import replace

from pydantic import Field, create_model

from ..calculators.multi.assess import MultiAssessInput, assessment, multi_assess
from ..calculators.multi.sites import Sites
from ..calculators.multi.studies import read_studies
from ..calculators.shared.stated_claim import shown_as
from ..engine.calculator import Columns
from ..engine.given import Given
from ..engine.schema import Output
from .names import NameField, note_name


class SeveralInput(NameField, MultiAssessInput):
    pass


class Showing(Output):
    shown_as: str = Field(description="The measure in which the effects are shown.")
    estimates: list[float] = Field(description="On the analysis scale, the original's first.")
    standard_errors: list[float] = Field(description="Those of the `estimates`.")
    places: list[float] = Field(description="Each replication's place in the lists, from 0.")
    null: float = Field(description="`null_value`, on the analysis scale.")


def _judge(given: Given) -> Columns:
    note_name(given)
    studies = read_studies(given, Sites(given))
    if studies.scale == "z":
        source = next(study.source for study in studies.forms if study.scale == "z")
        given.refuse(source, "gives only a z-value, and a forest plot needs every study's estimate")
    return {
        **assessment(given, studies),
        "shown_as": shown_as(*studies.forms),
        "estimates": studies.estimate,
        "standard_errors": studies.se,
        "places": studies.sites.kept,
        "null": studies.claim.null,
    }


SEVERAL = replace(
    multi_assess,
    input=SeveralInput,
    output=create_model("SeveralOutput", __base__=(Showing, multi_assess.output)),
    function=_judge,
)

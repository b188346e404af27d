"""The results of ``assess/summary``, which follow from those of ``assess``."""

from collections.abc import Collection
from typing import Any

from pydantic import Field, create_model

from replimetrics.correspondence import OUTCOMES

from ...engine.schema import Output
from .assess import assess

OUTCOME_SHARES = {f"share_{outcome}": outcome for outcome in OUTCOMES}
QUARTILES = {"relative_effect_q1": 0.25, "relative_effect_median": 0.5, "relative_effect_q3": 0.75}


def measures(outputs: Collection[str]) -> dict[str, str]:
    """The yes-or-no measures among the outputs: ``two_trials`` is in ``two_trials_success``."""
    return {
        name.removesuffix("_success"): name
        for name, field in assess.outputs.items()
        if field.type is bool and name in outputs
    }


def _fields() -> dict[str, Any]:
    fields: dict[str, tuple[type, str]] = {
        "group": (str, "The value of the `by` column."),
        "n": (int, "Rows in the group."),
        "n_failed": (int, "Rows with an error, which count in no rate."),
    }
    for name, column in measures(assess.outputs).items():
        fields |= {
            f"{name}_n": (int, f"Rows where `{column}` is not null."),
            f"{name}_rate": (float, "The share of them where it is true."),
            f"{name}_rate_low": (float, "Its lower 95% Wilson limit."),
            f"{name}_rate_high": (float, "Its upper 95% Wilson limit."),
        }
    for name, outcome in OUTCOME_SHARES.items():
        fields[name] = float, f"The share of rows whose `correspondence` is `{outcome}`."
    for name, level in QUARTILES.items():
        fields[name] = float, f"The {level:.0%} quantile of `relative_effect`."
    fields["n_discordant"] = int, "Pairs on which the methods disagree."
    return {name: (kind, Field(description=text)) for name, (kind, text) in fields.items()}


SummaryOutput = create_model("SummaryOutput", __base__=Output, **_fields())

"""What is known of ``assess`` to read its answers: their results, and their first input."""

from dataclasses import replace

from ...calculators.judge.assess import assess
from ...calculators.shared.studies import read_pair
from ...engine.calculator import Columns
from ...engine.given import Given
from ...stored.answers import pair_columns
from ...stored.records import AROUND_RESULTS

RESULTS = AROUND_RESULTS.union(assess.outputs)
"""All that an answer holds besides the caller's own columns and the options."""
_OPTIONS = [name for name, field in assess.fields.items() if not field.of_study]


def _as_read(given: Given) -> Columns:
    given.used |= dict.fromkeys(_OPTIONS)  # nothing is judged, so most have no effect
    return pair_columns(read_pair(given))


AS_READ = replace(assess, function=_as_read)


def first_name(name: str) -> str | None:
    """What a key or a header of an answer was called in the first input; None for a result."""
    own = name.removesuffix("_input")
    return None if name in RESULTS else own if own in RESULTS else name

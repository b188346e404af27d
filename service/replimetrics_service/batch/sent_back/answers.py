"""How an answer is recognised, and which options it carries. This loads no table library."""

from collections.abc import Callable, Collection, Mapping

import numpy as np

from replimetrics.typing import FloatArray

from ...calculators.judge.assess import assess
from ...engine.calculator import Calculator
from ...engine.items import Items
from ...engine.kinds import Kind, Number
from ...engine.notices import Notice
from ...engine.schema import InputField
from ...studies.reading.from_test import OMNIBUS
from ...studies.reading.precision import DF_UNKNOWN, TWO_SIDED_ASSUMED

VERDICT_CHANGED = Notice(
    "verdict_changed",
    "This row is an earlier answer, and a verdict now differs from the one that it shows. An "
    "option has changed, or the file does not record it: send the options of the first request.",
)
LASTING_WARNINGS = tuple(notice.code for notice in (OMNIBUS, DF_UNKNOWN, TWO_SIDED_ASSUMED))
"""About how the studies were read, which the answer's estimates no longer show."""
_IN_WORDS = ("headline", "headline_verdict")
RESULTS = frozenset({*assess.outputs, *_IN_WORDS, "inputs", "warnings", "error", "version"})
"""All that an answer holds besides the caller's own columns and the options."""
_VERDICTS = ("verdict", "decision", "stop", "in_prediction_interval")
"""Those whose names do not end in ``success``."""
_MARKS = {"level_combined", *(name for name in assess.outputs if name.endswith(("_p", "_success")))}


def can_go_back(calculator: Calculator) -> bool:
    """Whether the calculator's answers hold the studies, and so are questions to it too."""
    return "scale" in calculator.outputs


def is_answer(names: Collection[str]) -> bool:
    """Whether these keys or headers show results beside what they came from."""
    has_both_forms = "estimate_o" in names and "z_o" in names
    return "scale" in names and (has_both_forms or not _MARKS.isdisjoint(names))


def options_of(calculator: Calculator) -> dict[str, InputField]:
    """The fields that an answer must record for its verdicts; none if it gives no verdict.

    An answer without converted estimates has its studies read afresh, so their fields count too.
    """
    if not any(name.endswith("success") or name in _VERDICTS for name in calculator.outputs):
        return {}
    return {
        name: field
        for name, field in calculator.fields.items()
        if _is_plain(field.kind) and name not in calculator.outputs
        if not (field.of_study and can_go_back(calculator))
    }


def _is_plain(kind: Kind) -> bool:
    """Whether its value is a number, a word or a flag, or one of those for each site."""
    kind = kind.item if isinstance(kind, Items) else kind
    return isinstance(kind, Number) or (kind.uniform and not kind.is_list)


def changed_options(calculator: Calculator, values: Mapping[str, object]) -> dict[str, object]:
    """The options among these values that are not at their defaults."""
    options = options_of(calculator)
    return {k: v for k, v in values.items() if k in options and v != options[k].default}


def implied_options(result: Callable[[str], FloatArray]) -> dict[str, tuple[str, np.ndarray]]:
    """The options that the results themselves show, each with the result that shows it.

    Single answers in CSV from release 0.1.0 have no other record of them. ``result`` gives a
    column as numbers. An option is None in the rows that do not show it.
    """
    with np.errstate(all="ignore"):
        alpha = np.sqrt(result("level_combined"))
        unit = 10 ** (13 - np.floor(np.log10(alpha)))  # a workbook has rounded the last digit
        alpha = np.round(alpha * unit) / unit
    is_ours, nothing = np.isfinite(alpha), np.array(None)
    other_way = np.where(result("z_o") < 0, "positive", "negative")
    return {
        "alpha": ("level_combined", np.where(is_ours, alpha, nothing)),
        "direction": ("p_o", np.where(is_ours & (result("p_o") > 0.5), other_way, nothing)),
    }

"""The rules that join parts into one result. No number that matters is passed over."""

from collections.abc import Sequence

from . import labels
from .draft import Draft
from .estimates import take_effects
from .parts import (
    Part,
)
from .quantities import quantities
from .refusals import refuse_run_ons, why_nothing
from .result import Form, Result
from .samples import take_groups, take_sizes
from .significance import take_p, take_test
from .tokeniser import find_parts


def read_result(text: str) -> Result:
    """The one result in ``text``. Raises :class:`Unreadable`."""
    return join(find_parts(text), text)


def join(parts: Sequence[Part], text: str) -> Result:
    """The one result that these parts of ``text`` make. Raises :class:`Unreadable`."""
    draft = Draft(parts, text, quantities(parts))
    refuse_run_ons(draft)
    test = take_test(draft)
    take_p(draft)
    effects = take_effects(draft)
    take_groups(draft)
    take_sizes(draft)
    if not (test or effects or draft.numbers.keys() & {"mean1", "events1"} or draft.has_exact_p):
        raise why_nothing(draft)
    leads = test is not None and not any(
        q.estimate and q.first.start < test.start and q.label not in labels.UNSIGNED
        for q in effects
    )
    form = Form(tuple(draft.numbers), test_leads=leads, notes=frozenset(draft.notes))
    return Result(form._replace(**draft.form), draft.numbers)

"""The rules that join parts into one result. No number that matters is passed over."""

from collections.abc import Sequence

from . import labels
from .draft import Draft
from .estimates import take_effects
from .neighbours import refuse_odd_neighbours
from .parts import Part, PValue
from .quantities import quantities
from .refusals import refuse_other_levels, refuse_run_ons, why_nothing
from .result import Form, Result
from .samples import take_df, take_groups, take_sizes
from .significance import sums_up, take_p, take_test
from .tokeniser import find_parts
from .typography import Plain, plain
from .wording import NOT_SIGNIFICANT, refuse_uncorrected, take_design, take_wording


def read_result(text: str) -> Result:
    """The one result in ``text``. Raises :class:`Unreadable`."""
    words = plain(text)
    return join(find_parts(words), text, words)


def join(parts: Sequence[Part], text: str, whole: Plain | None = None) -> Result:
    """The one result that these parts of ``text`` make. Raises :class:`Unreadable`.

    If they are all its parts, ``whole`` is its plain text, and what stands between them counts too.
    """
    words = whole.text if whole else ""
    draft = Draft(parts, text, words, quantities(parts))
    refuse_run_ons(draft)
    take_design(draft)
    test = take_test(draft)
    take_p(draft)
    effects = take_effects(draft)
    take_groups(draft, effects)
    take_wording(draft, effects)
    take_sizes(draft)
    take_df(draft, effects)
    if whole:
        refuse_odd_neighbours(draft, whole)
        refuse_other_levels(draft, effects)
        refuse_uncorrected(draft)
    has_groups = draft.numbers.keys() & {"mean1", "events1"}
    is_precise = test or has_groups or any(q.has_precision for q in effects)
    if not (is_precise or draft.all(PValue)) and NOT_SIGNIFICANT.search(words):
        draft.form["p"] = "ns"
    is_summary = any(sums_up(p, text) for p in draft.all(PValue)) and not draft.has_exact_p
    has_p = "p" in draft.form and not is_summary
    if not (test or effects or has_groups or has_p or "p_margin" in draft.numbers):
        raise why_nothing(draft)
    leads = test is not None and not any(
        q.estimate and q.first.start < test.start and q.label not in labels.UNSIGNED
        for q in effects
    )
    form = Form(tuple(draft.numbers), test_leads=leads, notes=frozenset(draft.notes))
    return Result(form._replace(**draft.form), draft.numbers, draft.goes_by_values)

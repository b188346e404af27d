"""How a result was read, in words."""

from ...engine.words import Finding, Headline, Words
from ...wording.effects import EFFECTS
from ...wording.numbers import fixed, p_equals

SOURCES = {
    "test": "the test",
    "se": "the standard error",
    "interval": "the interval's width",
    "limit": "the limit nearer to no effect",
    "size": "the sample size",
    "p": "the p-value",
    "groups": "the two groups",
}
"""Each value of ``se_from``, as it stands in a sentence."""


def _read(found: Finding) -> Headline:
    results = found.results
    test = f"z = {fixed(results['z'])}, two-sided {p_equals(results['p_two_sided'], 0.05)}"
    more = f"Its precision comes from {SOURCES[results['se_from']]}."
    if not results["signed"]:
        more += " It has no direction of its own."
    if results["effect_type"] is None:
        return Headline(f"This is read as {test}.", more)
    # An η² has no sign, so it cannot show an interval that spans zero. Its root can.
    effect = EFFECTS.get(results["effect_type"], EFFECTS["r"])
    estimate = effect.in_words(results["estimate"], results["se"], 0.025)
    return Headline(f"This is read as {estimate}, {test}.", more)


READ = Words(_read, keywords=("convert effect sizes", "printed result", "standard error", "parse"))

"""How a result was read, in words."""

from ...engine.words import Finding, Headline, Words
from ...wording.numbers import fixed, p_value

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
_SYMBOLS = {"raw": "an estimate of", "fisher_z": "Fisher's z =", "eta_squared": "η² ="}
_SYMBOLS |= {"spearman": "ρ =", "beta": "β =", "glass_delta": "Glass's Δ ="}
_SYMBOLS |= {"cliffs_delta": "Cliff's δ =", "cohens_h": "Cohen's h ="}


def _read(found: Finding) -> Headline:
    results = found.results
    p = p_value(results["p_two_sided"], 0.05)
    test = f"z = {fixed(results['z'], 1)}, two-sided p {p if p[0] in '<>' else f'= {p}'}"
    more = f"Its precision comes from {SOURCES[results['se_from']]}."
    if not results["signed"]:
        more += " It has no direction of its own."
    values = [results[f"reported_{name}"] for name in ("estimate", "lower", "upper")]
    if None in values:
        return Headline(f"This is read as {test}.", more)
    name = results["effect_type"]
    estimate, lower, upper = (fixed(value, values[2] - values[1]) for value in values)
    effect = f"{_SYMBOLS.get(name, name.replace('_', ' ') + ' =')} {estimate}"
    return Headline(f"This is read as {effect} (95% CI {lower} to {upper}), {test}.", more)


READ = Words(_read, keywords=("convert effect sizes", "printed result", "standard error", "parse"))

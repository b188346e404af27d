"""The ways in which a header may spell a field's name."""

import re
from collections.abc import Collection

from ..engine.cells import nearest, normalise

_STUDIES = {
    **dict.fromkeys(("o", "ori", "orig", "original", "original_study"), "o"),
    **dict.fromkeys(("r", "rep", "repl", "repli", "replication", "replication_study"), "r"),
}
_QUANTITIES = {
    "estimate": ("yi", "effect_estimate", "point_estimate", "coef"),
    "se": ("sei", "s_e", "standard_error", "std_error", "std_err"),
    "variance": ("vi",),
    "n": ("sample_size", "total_n"),
    "p": ("p_value", "pvalue", "pval", "p>|t|", "p>|z|", "pr_>|t|", "pr_>|z|"),
    "z": ("z_value",),
    "statistic": ("test_statistic",),
    "ci_lower": ("lower_ci", "ci_low", "ci_lb", "conf_low"),
    "ci_upper": ("upper_ci", "ci_high", "ci_ub", "conf_high"),
    "effect_type": ("effect_size_type",),
}
"""Other names that can mean nothing else, among them metafor's, broom's and statsmodels'."""
_LIMITS = {"[0.025": "ci_lower", "0.975]": "ci_upper"}
"""Without their brackets they would be numbers."""
_QUANTITY_OF = {other: name for name, others in _QUANTITIES.items() for other in others}
_STUDY = "|".join(sorted(_STUDIES, key=len, reverse=True))
_STUDY_FIRST = re.compile(rf"(?![or]_)(?P<study>{_STUDY})_(?P<quantity>.+)")
_STUDY_LAST = re.compile(rf"(?P<quantity>.+?)_(?P<study>{_STUDY})")
_TELLING_WORDS = {
    "direction": ("same_direction", "direction"),
    "alpha": ("alpha",),
    **dict.fromkeys(("scale", "measure", "metric", "es"), ("effect_type",)),
}
"""Words that people put over a column which may hold one of these fields."""
_SHORTEST_MISSPELT = 4


def as_name(header: str) -> str:
    """``Estimate (O)`` and R's ``estimate.o`` are ``estimate_o``."""
    return re.sub(r"[\s._()\[\]-]+", "_", normalise(header)).strip("_")


def loose_name(header: str) -> str:
    """``Original SE``, ``SE, original`` and ``sei_o`` are ``se_o``, and ``yi`` is ``estimate``."""
    name = as_name(re.sub("[,:]", " ", header))
    if match := _STUDY_FIRST.fullmatch(name) or _STUDY_LAST.fullmatch(name):
        quantity = match["quantity"]
        return f"{_QUANTITY_OF.get(quantity, quantity)}_{_STUDIES[match['study']]}"
    return _LIMITS.get(header.strip()) or _QUANTITY_OF.get(name, name)


def fields_suggested(header: str, fields: Collection[str]) -> list[str]:
    """The fields that a header may mean without naming them: by a word in it, or as misspelt.

    Too many headers are within a letter of a name as short as ``n_r``.
    """
    name = loose_name(header)
    found = [field for word in name.split("_") for field in _TELLING_WORDS.get(word, ())]
    near = nearest(name, fields, cutoff=0.8)
    if near and len(near) >= _SHORTEST_MISSPELT:
        found.append(near)
    return [field for field in dict.fromkeys(found) if field in fields]


def squashed(header: str) -> str:
    """``# Tails (O)``, R's ``X..Tails..O.`` and Stata's ``tailso`` are one header."""
    return re.sub(r"^x\.\.|[\W_]", "", header.strip().lower())

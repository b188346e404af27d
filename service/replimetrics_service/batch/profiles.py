"""Families of files whose headers are recognised without ``columns``."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from .coefficients import refine_coefficients
from .profile_cells import (
    Column,
    refine_brazilian,
    refine_cancer_biology,
    refine_fred,
    refine_score,
)
from .source import Source
from .spellings import squashed

Refine = Callable[[dict[str, Source], Column], None]


@dataclass(frozen=True)
class Profile:
    name: str
    signature: Mapping[str, str]
    """The headers that every file of the family has, with their fields."""
    optional: Mapping[str, str] = field(default_factory=dict)
    others: tuple[str, ...] = ()
    """Headers that name no field, however much they look like one."""
    constants: Mapping[str, Any] = field(default_factory=dict)
    defaults: Mapping[str, Any] = field(default_factory=dict)
    """Like ``constants``, unless the caller gives those fields."""
    refine: Refine | None = None
    """Changes the sources where a column's meaning depends on another column."""
    yields: bool = False
    """Whether it is left aside if the table's other columns, named or mapped, are enough."""

    @property
    def fields(self) -> dict[str, str]:
        return {squashed(h): name for h, name in {**self.signature, **self.optional}.items()}


def _both(template: Mapping[str, str], o: str = "o", r: str = "r") -> dict[str, str]:
    """The headers of both studies. ``o`` and ``r`` are the family's words for them."""
    words = {"o": o, "r": r}
    return {h.format(words[s]): f"{name}_{s}" for s in "or" for h, name in template.items()}


def _cancer_biology(version: str) -> Profile:
    """Its files give each effect in its own measure, and again with " (SMD)" after the header."""
    studies = "Original", "Replication"
    precision = {"standard error": "se", "lower CI": "ci_lower", "upper CI": "ci_upper"}
    precision |= {"p value": "p", "df2": "df"}
    return Profile(
        f"Reproducibility Project: Cancer Biology{version}",
        _both({f"{{}} effect size{version}": "estimate"}, *studies)
        | {f"Effect size type{version}": "effect_type"},
        _both({f"{{}} {words}{version}": name for words, name in precision.items()}, *studies)
        | _both({"{} sample size": "n"}, *studies),
        others=("Effect #", "Effect size type", "Effect size type (SMD)"),
        defaults={"se_from": "p", "p_sides": 2},
        refine=refine_cancer_biology,
        yields=True,
    )


def _score(results: Mapping[str, str]) -> Profile:
    """Its tables of originals and of replications, joined on ``claim_id``."""
    more = {"{}_sample_size_value": "n", "{}_p_value": "p", "{}_p_value_tails": "p_sides"}
    return Profile(
        "SCORE",
        _both(results, "orig", "repli"),
        _both(more, "orig", "repli") | {"repli_effect_direction": "same_direction"},
        refine=refine_score,
        yields=True,
    )


def _brazilian(suffix: str) -> Profile:
    """Its table of the originals. Without a suffix, replications may follow in further rows."""
    groups = {"Treated": f"1{suffix}", "Control": f"2{suffix}"}
    return Profile(
        "Brazilian Reproducibility Initiative",
        {
            f"{g} {h}": n + i
            for g, i in groups.items()
            for h, n in (("Mean", "mean"), ("Error", "sd"))
        },
        {f"{group} Sample Size for DFs": f"n{i}" for group, i in groups.items()},
        others=("Error Type", "SD Estimate"),
        defaults={"effect_type": "ratio_of_means"},
        refine=partial(refine_brazilian, suffix=suffix),
        yields=True,
    )


def coefficients(*, has_measure: bool) -> Profile:
    """It has no signature: it is known by its fields, however they are spelt."""
    refine = partial(refine_coefficients, has_measure=has_measure)
    return Profile("table of coefficients", {}, defaults={"p_sides": 2}, refine=refine)


PROFILES = (
    Profile(
        "ReplicationSuccess",
        _both({"fis{}": "estimate", "se_fis{}": "se"}),
        others=("ro", "rr", "po", "pr", "po1", "pr1", "no", "nr"),
        constants={"effect_type": "fisher_z"},
    ),
    # Its effect sizes are free text, and would pre-empt the test statistics.
    Profile(
        "Reproducibility Project: Psychology",
        _both({"Test statistic ({})": "statistic"}),
        _both({"N ({})": "n", "# Tails ({})": "p_sides"})
        | {"Reported P-value (O)": "p_o", "P-value (R)": "p_r", "Direction (R)": "same_direction"},
        others=("Effect size (O)", "Effect size (R)"),
    ),
    Profile(
        "FReD",
        _both({"es_value_{}": "estimate", "es_type_{}": "effect_type"}),
        _both({"pval_value_{}": "p", "pval_tails_{}": "p_sides"}),
        others=("pval_type_o", "pval_type_r", "effect_id"),
        refine=refine_fred,
    ),
    Profile(
        "FReD, to 2025",
        _both({"es_{}": "estimate", "n_{}": "n"}, "original", "replication"),
        others=("es_orig_estype", "es_rep_estype"),
        constants={"effect_type": "r"},
        yields=True,
    ),
    # Errington et al. (2021) report on the second version.
    _cancer_biology(" (SMD)"),
    _cancer_biology(""),
    _brazilian(""),
    _brazilian("_o"),
    # Tests come first, since a replication's coefficient is often in other units.
    _score({"{}_stat_value": "statistic"}),
    _score({"{}_coef_value": "estimate", "{}_coef_se": "se"}),
    # Correlations as they stand, with their variances, are what Klein et al. (2018) pooled.
    Profile(
        "Many Labs 2",
        _both({"{}ESCI.r": "estimate", "{}ESCI.var.r": "variance"}, "ori.", ""),
        {"study.source": "site"},
        constants={"effect_type": "raw"},
        yields=True,
    ),
    Profile(
        "Many Labs 2, all sites together",
        {"ESCI.d": "estimate_o", "ori_N": "n_o", "ML2_d": "estimate_r", "ML2_N": "n_r"},
        others=("n1", "n2"),
        constants={"effect_type": "d"},
        yields=True,
    ),
)

"""Every calculator over its whole range: an answer, no silent null, and no effect of neighbours."""

import re

import numpy as np
import pytest

from tests.asking import ask_together
from tests.core.support import every_form, every_method, z_of

Z = [0, 5e-324, 1e-8, 0.5, -1.3, z_of(0.025), 2.8, z_of(0.025**2), -6, 40, 1e6, -1e6]
C = [1e-12, 1e-6, 0.3, 1 - 1e-15, 1, 7, 1e6, 1e12]
LEVEL = [1e-12, 0.003, 0.025, 0.025, 0.025, 0.2, np.nextafter(0.5, 0)]
CHANCE = [1e-300, 0.01, 0.5, 0.8, 0.8, 0.999, np.nextafter(1, 0)]
SIZE = [1e-300, 1e-6, 0.3, 1, 1e12]
OWN = {
    "edgington_weighted": {"weight_ratio": [1, 2, 1e12]},
    "sceptical_golden": {"limiting_effect": [1e-6, 1, 1e6]},
}


def check(route, promised, rows=30, **choices):
    """Ask about random combinations. `promised(answer)` names the outputs that must exist."""
    rng = np.random.default_rng(7)
    questions = [{k: rng.choice(v).item() for k, v in choices.items()} for _ in range(rows)]
    together = ask_together(route, questions)
    for question, found in zip(questions, together, strict=True):
        assert isinstance(found, dict), (question, found)
        assert all(found[name] is not None for name in promised(found)), (question, found)
        assert not re.search(r"\b(nan|inf)\b", found.get("reason") or ""), (question, found)
    for question, found in zip(questions[::6], together[::6], strict=True):
        assert ask_together(route, [question]) == [found]


def criterion(method, alternative):
    alpha = np.multiply(LEVEL, 2 if alternative == "two_sided" else 1)
    return {"method": [method], "alternative": [alternative], "alpha": alpha, **OWN.get(method, {})}


def directed(method, alternative):
    direction = ["positive" if alternative == "one_sided" else "original"]
    return criterion(method, alternative) | {"z_o": Z, "direction": direction}


def everything(found):
    of_other_questions = {"relevant", "alpha_equivalent", "n_unit", "fragile"}
    of_other_questions |= {"readings_o", "readings_r", "reported_unit", "forecast", "track_record"}
    return found.keys() - {"warnings", *of_other_questions}


@every_form
def test_closed_forms(method, alternative):
    original = directed(method, alternative)
    check("p-value", lambda found: everything(found) - {"p_limit"}, z_r=Z, c=C, **original)
    check("success-level", lambda _: ["p_o_max", "p_r_max"], c=C, **criterion(method, alternative))
    check(
        "threshold",
        lambda found: ["p_r_max", "reason" if found["z_r_min"] is None else "z_r_min"],
        c=C,
        **original,
    )
    check(
        "power", everything, c=C, design_prior=["empirical_bayes"], heterogeneity=SIZE, **original
    )


@every_form
def test_sample_size(method, alternative):
    def promised(found):
        return ["c", "conditional_type1_error"] if found["achievable"] else ["reason"]

    original = directed(method, alternative)
    check("sample-size", promised, power=CHANCE, design_prior=["predictive"], **original)
    check("sample-size", promised, relative_effect_min=SIZE, **original)


@every_form
def test_type1_error(method, alternative):
    check("type1-error", everything, c=C, **directed(method, alternative))


@every_method
def test_project_power(method):
    options = criterion(method, "one_sided")
    check("project-power", everything, c=C, power_o=CHANCE, effect_ratio=Z, **options)


@pytest.mark.parametrize("unit", [1e-90, 1, 1e90])
def test_assess_and_correspondence_probability_in_any_unit(unit):
    effects, se, margin = (unit * np.array(x) for x in (Z, [1, 3, 1e5], [1e-9, 1, 1e9]))
    shared = {"se_o": se, "se_r": se, "margin": margin, "magnitude": effects}
    shared |= {"alpha": LEVEL, "alpha_correspondence": LEVEL}
    effects = 0.99 * effects  # so that rounding takes no z beyond the limit
    check(
        "assess",
        lambda found: everything(found) - {"relative_effect"},
        estimate_o=effects,
        estimate_r=effects,
        **shared,
    )
    check(
        "correspondence/probability",
        everything,
        effect_size_o=effects,
        effect_size_r=effects,
        **shared,
    )


@pytest.mark.parametrize(
    ("measure", "options"),
    [
        ("significance_pattern", {"effect_size": [*Z, 1e300], "alpha": LEVEL}),
        ("magnitude", {"effect_size": [*Z, 1e300], "magnitude": Z}),
        ("equivalence", {"margin": SIZE, "difference": Z[:5], "alpha_correspondence": LEVEL}),
        ("equivalence", {"margin": SIZE, "se_o": [1e-100, 0.05, 1e100]}),
    ],
)
def test_correspondence_sample_size(measure, options):
    def promised(found):
        return ["reason"] if found["n_total"] is None else ["se", "mdes", "n_per_group"]

    check("correspondence/sample-size", promised, measure=[measure], probability=CHANCE, **options)

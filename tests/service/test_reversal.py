"""A replication that is significant against the claim is said to be so, and no other is."""

import pytest

from replimetrics_service.jobs import jobs
from replimetrics_service.limits import Limits

OPPOSITE = "found a significant effect in the opposite direction"
NO_PROOF = "That alone does not show"
PAIRS = pytest.mark.parametrize("route", ["assess", "p-value", "multi/assess"])
SITES = {"estimate_o": 0.5, "se_o": 0.15, "se_r": [0.1, 0.11, 0.12, 0.13]}


def headline(route, **request):
    return jobs()[route].explained.answer(request, Limits())["headline"]


@PAIRS
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("z_r", "alpha", "is_said"),
    [(-1.97, 0.025, True), (-1.95, 0.025, False), (-1.7, 0.05, True), (-40, 0.025, True)],
)
def test_a_reversal_is_judged_at_alpha(route, sign, z_r, alpha, is_said):
    said = headline(route, z_o=3 * sign, z_r=z_r * sign, c=1, alpha=alpha)
    assert (OPPOSITE in said) == is_said
    assert not (is_said and NO_PROOF in said)


@pytest.mark.parametrize(("z_r", "is_said"), [(-1.97, True), (-1.9, False)])
def test_a_two_sided_level_is_split(z_r, is_said):
    options = {"method": "two_trials", "alternative": "two_sided", "alpha": 0.05}
    assert (OPPOSITE in headline("p-value", z_o=3, z_r=z_r, **options)) == is_said


@PAIRS
def test_an_unknown_direction_is_no_reversal(route):
    pair = {"statistic_o": "t(38) = 2.9", "statistic_r": "F(1, 98) = 12"}
    for direction in "original", "positive", "negative":
        assert OPPOSITE not in headline(route, **pair, direction=direction)
    assert OPPOSITE in headline(route, **pair, same_direction="opposite")


@PAIRS
def test_a_bound_counts_only_against_its_own_study(route):
    sizes = {"n_o": 40, "n_r": 100, "same_direction": "opposite"}
    assert OPPOSITE in headline(route, statistic_o="p < .01", statistic_r="t(98) = 3", **sizes)
    assert OPPOSITE not in headline(route, statistic_o="t(38) = 3", statistic_r="p < .2", **sizes)


@PAIRS
def test_against_a_margin_only_inferiority_is_a_reversal(route):
    trial = {"statistic_o": "HR 0.95 (95% CI 0.80-1.13)", "non_inferiority_margin": 1.3}
    harmful = headline(route, **trial, statistic_r="HR 1.25 (95% CI 1.10-1.42)")
    inferior = headline(route, **trial, statistic_r="HR 1.60 (95% CI 1.35-1.90)")
    assert "The replication found" not in harmful
    assert "significantly on the wrong side of the non-inferiority margin" in inferior


@PAIRS
def test_an_effect_short_of_a_null_value_is_not_called_opposite(route):
    pair = {"estimate_o": 0.8, "se_o": 0.1, "estimate_r": 0.2, "se_r": 0.05}
    said = headline(route, **pair, null_value=0.4, direction="positive")
    assert "wrong side of the null value" in said
    assert OPPOSITE not in said


@pytest.mark.parametrize(
    ("estimates", "sentence"),
    [
        ([-0.4, -0.45, -0.5, -0.42], f"All 4 of them {OPPOSITE}, and so did all of them pooled."),
        ([-0.4, 0.45, 0.5, 0.1], f"One of them {OPPOSITE}."),
        ([-0.18, -0.19, -0.2, -0.21], f"Pooled, they {OPPOSITE}."),
    ],
)
def test_sites_are_counted_and_pooled(estimates, sentence):
    said = headline("multi/assess", **SITES, estimate_r=estimates)
    assert sentence in said
    assert NO_PROOF not in said


def test_the_report_says_it(api):
    response = api.get("/v1/report?statistic_o=t(38)=2.9&statistic_r=t(98)=-3.1")
    assert OPPOSITE in response.text

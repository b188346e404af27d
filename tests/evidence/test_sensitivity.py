"""Selection and heterogeneity, against mpmath, scipy's optimisers and simulation."""

import csv
import io

import numpy as np
import pytest
from scipy import optimize, stats

import replimetrics
from tests.asking import ask, ask_together, refusal
from tests.report.support import report

from .support import assert_free_of_units, close, mp, pair, simulated

K = stats.norm.isf(0.025)
PAIR = pair(0.5, 0.2, 0.3, 0.1)
CORRECTED = ("corrected_estimate", "corrected_lower", "corrected_upper")
SNAPSHOTS = [f"snapshot_{size}" for size in ("zero", "small", "medium", "large")]


def likelihood(y_o, se_o, y_r, se_r):
    def log(theta):
        published = mp.ncdf(theta / se_o - mp.mpf(K))
        return mp.log(mp.npdf(y_o, theta, se_o) * mp.npdf(y_r, theta, se_r) / published)

    return log


@pytest.mark.parametrize(
    "studies",
    [(0.5, 0.2, 0.3, 0.1), (0.4, 0.2, -0.3, 0.5), (9, 0.5, 1, 0.02), (1.97, 1, -4000, 100)],
)
def test_the_correction_is_that_of_the_likelihood(studies):
    found, log = replimetrics.sensitivity(*studies, conf_level=0.9), likelihood(*studies)
    best = mp.findroot(lambda theta: mp.diff(log, theta), found.corrected_estimate.item())
    assert found.corrected_estimate == close(best, 1e-9)
    assert found.corrected_lower < best < found.corrected_upper
    for limit in found.corrected_lower.item(), found.corrected_upper.item():
        assert 2 * (log(best) - log(mp.mpf(limit))) == close(stats.chi2.ppf(0.9, 1), 1e-7)
    root = mp.sign(best) * mp.sqrt(2 * (log(best) - log(mp.mpf(0))))
    assert found.corrected_p == close(mp.ncdf(-root), 1e-7)


@pytest.mark.parametrize(
    ("effect_type", "effects"),
    [("d", [0, 0.2, 0.5, 0.8]), ("fisher_z", np.arctanh([0, 0.1, 0.3, 0.5]))],
)
def test_the_snapshot_is_the_likelihood_at_four_effects(effect_type, effects):
    found = ask("sensitivity", **pair(-0.5, 0.2, -0.3, 0.1), effect_type=effect_type)
    weights = [mp.exp(likelihood(*PAIR.values())(mp.mpf(effect))) for effect in effects]
    assert [found[name] for name in SNAPSHOTS] == [close(w / sum(weights), 1e-9) for w in weights]


@pytest.mark.parametrize("theta", [0, 1, 3])
def test_published_originals_give_the_stated_coverage_and_a_uniform_decline_p(theta):
    rng, draws = np.random.default_rng(theta), 4000
    y_o = stats.truncnorm.rvs(K - theta, np.inf, theta, size=draws, random_state=rng)
    found = replimetrics.sensitivity(y_o, 1, rng.normal(theta, 0.7, draws), 0.7, method="fisher")
    covered = (found.corrected_lower < theta) & (theta < found.corrected_upper)
    assert covered.mean() == simulated(0.95, draws)
    assert stats.kstest(found.decline_p, "uniform").pvalue > 0.001


@pytest.mark.parametrize("method", replimetrics.METHODS)
def test_the_success_is_lost_at_tau_max(method):
    studies = pair(-0.7, 0.2, -0.4, 0.1) | {"method": method}
    tau = ask("sensitivity", **studies)["tau_max"]
    before, after = (ask("p-value", **studies, tau=tau * f) for f in (1 - 1e-8, 1 + 1e-8))
    assert (before["success"], after["success"]) == (True, False)


def test_tau_max_is_the_first_loss_of_a_success_that_comes_back():
    y, se = np.array([12, 0.004]), np.array([1, 0.001])

    def margin(tau):
        weights = 1 / (se**2 + tau**2)
        return weights @ y / np.sqrt(weights.sum()) - stats.norm.isf(0.025**2)

    assert margin(0.01) < 0 < margin(1)
    found = replimetrics.sensitivity(y[0], se[0], y[1], se[1], method="meta_analysis")
    assert found.tau_max == close(optimize.brentq(margin, 0, 0.01, xtol=1e-16), 1e-8)


def test_a_row_does_not_depend_on_its_neighbours():
    rows = [PAIR | {"estimate_o": y, "alpha": a} for y in (0.1, -0.6, 40) for a in (0.01, 0.1)]
    assert ask_together("sensitivity", rows) == [ask("sensitivity", **row) for row in rows]


def test_units_do_not_matter():
    results = (*CORRECTED, *(f"reported_{name}" for name in CORRECTED), "tau_max")
    on_scale = dict.fromkeys(results, 1)
    assert_free_of_units("sensitivity", PAIR, 1e-6, on_scale=PAIR, results_on_scale=on_scale)


def test_an_original_that_was_not_selected_has_a_reason_and_keeps_its_verdict():
    found = ask("sensitivity", **PAIR, selection_alpha=0.005, method="two_trials")
    assert {found[name] for name in (*CORRECTED, *SNAPSHOTS, "decline_p")} == {None}
    assert "not significant" in found["reason"]
    assert found["tau_max"] == close(np.sqrt((0.3 / K) ** 2 - 0.1**2), 1e-9)


def test_against_a_margin_the_effects_are_measured_from_it():
    studies, null = pair(-0.05, 0.09, 0.0, 0.05), np.log(1.3)
    found = ask(
        "sensitivity", **studies, effect_type="log_hazard_ratio", non_inferiority_margin=null
    )
    shifted = replimetrics.sensitivity(-0.05 - null, 0.09, -null, 0.05)
    assert found["corrected_upper"] == close(null + shifted.corrected_upper, 1e-9)
    assert found["tau_max"] == close(shifted.tau_max, 1e-9)


def test_an_irrelevant_effect_has_no_success_to_lose():
    found = ask("sensitivity", **PAIR, relevance_threshold=0.4)
    assert (found["success"], found["tau_max"]) == (False, None)


def test_ratios_come_back_as_ratios():
    found = ask("sensitivity", statistic_o="OR 0.5 (0.3, 0.83)", statistic_r="OR 0.7 (0.55, 0.89)")
    for name in CORRECTED:
        assert found[f"reported_{name}"] == close(np.exp(found[name]), 1e-12)
    assert found["snapshot_zero"] is None


def test_an_unknown_direction_leaves_all_open():
    found = ask("sensitivity", statistic_o="F(1, 44) = 8.3", statistic_r="F(1, 110) = 7.4")
    assert {found[n] for n in (*CORRECTED, "decline_p", "success", "tau_max", "reason")} == {None}
    assert found["needs_review"]


def test_tau_widens_the_verdicts_and_leaves_the_studies_as_they_are():
    found, plain = ask("assess", **PAIR, tau=0.15), ask("assess", **PAIR)
    wide = ask("assess", **pair(0.5, 0.25, 0.3, np.hypot(0.1, 0.15)))
    for name in (*(f"{m}_p" for m in replimetrics.METHODS), "difference_p", "prediction_lower"):
        assert found[name] == close(wide[name], 1e-12)
    for name in "se_o", "se_r", "z_o", "z_r", "c", "p_o", "relative_effect":
        assert found[name] == plain[name]
    assert ask("p-value", **PAIR, tau=0.15)["p"] == close(wide["sceptical_controlled_p"], 1e-12)


def test_tau_needs_estimates():
    assert refusal("p-value", z_o=3, z_r=3, c=1, tau=0.1).startswith("tau: needs estimates")
    assert ask("p-value", z_o=3, z_r=3, c=1, tau=0)["success"]


def test_tau_stays_out_of_a_registered_verdict(api):
    plan = ask("registration", statistic_o="t(38) = 2.5")["plan"]
    request = {"plan": plan, "statistic_r": "t(98) = 2.2", "tau": 0.5}
    for route in "registration/verify", "report":
        assert "is fixed by the plan" in api.post(f"/v1/{route}", json=request).json()["detail"]
    (row,) = api.post("/v1/registration/verify/batch", json=[request]).json()["rows"]
    assert row["success"] is True


def test_tau_survives_an_answer_that_is_sent_back(api):
    p = ask("p-value", **PAIR, tau=0.15)["p"]
    saved = api.get("/v1/assess", params=PAIR | {"tau": 0.15, "format": "csv"}).text
    table = api.post("/v1/assess/batch?tau=0.15&format=csv", json=[PAIR]).text
    for content in saved, table:
        (row,) = api.post("/v1/assess/batch", content=content).json()["rows"]
        assert (row["sceptical_controlled_p"], row["warnings"]) == (close(p, 1e-12), None)
    (row,) = csv.DictReader(io.StringIO(saved))
    assert api.post("/v1/assess", json=row).json()["sceptical_controlled_p"] == close(p, 1e-12)


def test_a_summary_expects_what_tau_allows(api):
    (found,) = api.post("/v1/assess/summary?tau=0.15", json=[PAIR]).json()["rows"]
    needed = K * np.hypot(0.1, 0.15)
    chance = stats.norm.sf(needed, 0.5, np.sqrt(0.2**2 + 0.1**2 + 2 * 0.15**2))
    assert (found["significance_rate"], found["significance_expected"]) == (0, close(chance, 1e-9))


def test_the_report_asks_it_of_the_prespecified_criterion(api):
    text = report(api, **PAIR, method="significance", weight_ratio=3, tau=0.05).text
    assert "Would the verdict survive?" in text
    assert f"vary with a standard deviation of τ = {np.sqrt((0.3 / K) ** 2 - 0.01):.2f}." in text
    assert "The tests allow the true effects to vary with a standard deviation of τ = 0.05" in text
    assert "survive" not in report(api, z_o=3, z_r=3).text

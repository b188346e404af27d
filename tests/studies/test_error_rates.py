"""Under the null, real data written down as people write them succeed no more often than alpha.

Counts are enumerated, so their rates are exact. The others are simulated.
"""

import io
import json

import numpy as np
import pytest
from scipy import stats

from replimetrics_service.batch.options import BatchOptions
from replimetrics_service.jobs import jobs
from replimetrics_service.limits import Limits

ALPHA, TRIALS = 0.025, 40_000
MOST = 1.15 * ALPHA
"""That is 4.8 standard errors above alpha in a simulation."""


def successes(route, columns, **options):
    columns = {name: np.asarray(column).tolist() for name, column in columns.items()}
    options, sink = BatchOptions(cells=options), io.BytesIO()
    jobs()[f"{route}/batch"].run(json.dumps(columns).encode(), sink, options, Limits())
    return np.array([row["success"] is True for row in json.loads(sink.getvalue())["rows"]])


def two_groups(n, difference):
    rng = np.random.default_rng(n)
    return rng.normal(difference, 1, (TRIALS, n)), rng.normal(0, 1, (TRIALS, n))


@pytest.mark.parametrize("n", [3, 6])
def test_small_t_tests(n):
    texts = [
        f"t({2 * n - 2}) = {t:.2f}" for t in stats.ttest_ind(*two_groups(n, 0), axis=1).statistic
    ]
    rate = successes("p-value", {"statistic_r": texts}, z_o=3, method="significance").mean()
    assert 0.85 * ALPHA < rate < MOST


def test_small_groups_against_a_margin():
    first, second = two_groups(4, -0.8)
    columns = {"mean1_r": first.mean(1), "sd1_r": first.std(1, ddof=1)}
    columns |= {"mean2_r": second.mean(1), "sd2_r": second.std(1, ddof=1)}
    claim = {"effect_type": "raw", "non_inferiority_margin": -0.8, "method": "significance"}
    rate = successes("p-value", columns, estimate_o=0, se_o=0.2, n1_r=4, n2_r=4, **claim).mean()
    assert 0.85 * ALPHA < rate < MOST


@pytest.mark.parametrize(
    ("sizes", "risks", "claim"),
    [
        ((80, 80), (0.03, 0.03), {"effect_type": "RR", "direction": "positive"}),
        ((20, 200), (0.02, 0.02), {"effect_type": "OR", "direction": "negative"}),
        ((200, 100), (0.02, 0.02), {"effect_type": "RR", "direction": "positive"}),
        ((80, 80), (0.94, 0.99), {"effect_type": "RD", "non_inferiority_margin": -0.05}),
        ((300, 300), (0.065, 0.05), {"effect_type": "RR", "non_inferiority_margin": 1.3}),
    ],
)
def test_rare_events(sizes, risks, claim):
    events = [each.ravel() for each in np.meshgrid(*(np.arange(n + 1) for n in sizes))]
    chance = np.prod([stats.binom.pmf(*each) for each in zip(events, sizes, risks, strict=True)], 0)
    likely = chance > 1e-9
    columns = {"events1_r": events[0][likely], "events2_r": events[1][likely]}
    fixed = {"statistic_o": "50/100 vs 49/100", "n1_r": sizes[0], "n2_r": sizes[1]}
    rate = chance[likely] @ successes("p-value", columns, **fixed, **claim, method="significance")
    assert rate < MOST


def test_three_unlike_sites():
    rng, se = np.random.default_rng(3), np.array([0.05, 0.1, 0.08])
    columns = {"estimate_r": rng.normal(0, np.hypot(se, 0.25), (TRIALS, 3))}
    # So strong an original leaves the nominal sceptical p-value to the sites' own test.
    fixed = {"estimate_o": 100, "se_o": 0.1, "se_r": se.tolist(), "method": "sceptical_nominal"}
    assert 0.7 * ALPHA < successes("multi/assess", columns, **fixed).mean() < MOST
    some = {"estimate_r": columns["estimate_r"][:2_000]}
    assert successes("multi/assess", some, **fixed, random_test="z").mean() > 2 * ALPHA

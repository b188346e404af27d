"""Two groups' means with their standard errors, and their ratio."""

import numpy as np
import pytest
from scipy import stats

from tests.asking import ask, refusal

GROUPS = {"mean1": 20.5, "sem1": 1.5, "n1": 9, "mean2": 15.2, "sem2": 1.1, "n2": 9}
P = stats.ttest_ind_from_stats(20.5, 4.5, 9, 15.2, 3.3, 9).pvalue


@pytest.mark.parametrize(
    "fields",
    [
        GROUPS,
        GROUPS | {"sd1": 4.5},
        GROUPS | {"sem2": None, "sd2": 3.3},
        {"statistic": "20.5 ± 1.5 vs 15.2 ± 1.1", "n1": 9, "n2": 9, "sem1": 1.5, "sem2": 1.1},
        {"statistic": "20.5 ± 1.5 (n = 9) vs 15.2 ± 1.1 (n = 9), mean ± SEM"},
        {"statistic": "20.5 ± 1.5 vs 15.2 ± 1.1 (mean ± s.e.m.; n = 9 mice per group)"},
        {"statistic": "20.5 ± 4.5 vs 15.2 ± 3.3 (mean ± SD, n = 9/group)"},
        {"statistic": "M = 20.5, SEM = 1.5, n = 9 vs M = 15.2, SEM = 1.1, n = 9"},
        {"statistic": "M = 20.5, SE = 1.5 vs M = 15.2, SE = 1.1", "n1": 9, "n2": 9},
    ],
)
def test_standard_errors_give_the_t_test_of_their_deviations(fields):
    assert ask("read", **fields)["p_two_sided"] == pytest.approx(P)


def test_a_ratio_of_means_has_the_delta_methods_t_test():
    answer = ask("read", **GROUPS, effect_type="ratio_of_means")
    t = np.log(20.5 / 15.2) / np.hypot(1.5 / 20.5, 1.1 / 15.2)
    assert answer["reported_estimate"] == pytest.approx(20.5 / 15.2)
    assert answer["p_two_sided"] == pytest.approx(2 * stats.t.sf(t, 16))


def test_a_printed_ratio_of_means_is_compared_with_one_from_groups():
    replication = {f"{name}_r": value for name, value in GROUPS.items()}
    original = {"statistic_o": "ratio of means 1.60 (95% CI 1.20 to 2.13)"}
    answer = ask("assess", **original, **replication, effect_type_r="ratio_of_means")
    assert answer["relative_effect"] == pytest.approx(np.log(20.5 / 15.2) / np.log(1.6))
    assert ask("assess", **answer)["two_trials_p"] == answer["two_trials_p"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"sd1": 1.5}, "sem1: contradicts sd1"),
        ({"sem2": None}, "or sem2"),
        ({"mean2": -1, "effect_type": "ratio_of_means"}, "mean2: must be above 0"),
    ],
)
def test_groups_that_cannot_be_read_say_why(change, message):
    assert message in refusal("read", **GROUPS | change)

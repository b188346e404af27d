"""Steiner, Sheehan and Wong (2023): Correspondence measures for assessing replication success."""

import numpy as np
import pytest

import replimetrics as rm
from tests.asking import ask
from tests.core.support import printed, z_of

SE = 1 / (z_of(0.025) + z_of(0.2))  # of a study whose MDES is 1, the unit of the figures


def chances(effect_o, effect_r, **options):
    return rm.correspondence_probability(effect_o, effect_r, SE, SE, **options)


@pytest.mark.parametrize(
    ("effect", "r_squared", "mdes", "n"),
    [
        # The table rounds this R², effect**2 / 4, to .003, which gives 4014.
        (0.1, 0.0025, "0.09", 4016),
        (0.3, 0.02, "0.26", 440),
        (0.5, 0.06, "0.44", 152),
        (1, 0.25, "0.88", 32),
    ],
)
def test_table_3_significance_pattern(effect, r_squared, mdes, n):
    size = rm.correspondence_sample_size(
        "significance_pattern", effect_size=effect, r_squared=r_squared
    )
    assert (size.mdes, size.n_total) == (printed(mdes), n)


@pytest.mark.parametrize(
    ("margin", "mdes", "n"),
    [
        (0.1, "0.07", [6166, 4796, 3426]),
        (0.2, "0.14", [1542, 1200, 858]),
        (0.3, "0.20", [686, 534, 382]),
        # Printed as 0.33; but the paper's own ratio gives 0.5 / 1.48 = 0.338, as do these n.
        (0.5, "0.34", [248, 192, 138]),
    ],
)
def test_table_4_equivalence(margin, mdes, n):
    size = rm.correspondence_sample_size("equivalence", margin=margin, r_squared=[0.1, 0.3, 0.5])
    assert size.mdes[0] == printed(mdes)
    assert size.n_total.tolist() == n


def test_figure_1_significance_pattern():
    assert chances(1, 1).significance_pattern == printed(".68")
    assert chances(1.5, 1.5).significance_pattern == printed(".98")


def test_figure_2_difference_test():
    assert chances(0, 0).no_difference == printed(".95")
    assert (chances([0.5625, 0.5635], 0).no_difference > 0.8).tolist() == [True, False]


def test_figure_3_equivalence_test():
    assert (chances(0, 0, margin=[1.475, 1.485]).equivalence_test > 0.8).tolist() == [False, True]
    assert (chances(1.01, 0, margin=np.linspace(0.1, 1, 10)).equivalence_test < 0.05).all()
    assert rm.correspondence_sample_size("equivalence", margin=0.3).mdes == printed("0.203")


def test_figure_3_no_replication_makes_up_for_an_imprecise_original():
    assert np.isnan(rm.correspondence_sample_size("equivalence", margin=0.5, se_o=SE).se)


def test_figure_5_where_equivalence_is_more_likely_than_not():
    assert (chances([0.985, 0.995], 0, margin=9).equivalence > 0.5).tolist() == [True, False]
    assert (chances(0, 0, margin=[1.165, 1.175]).equivalence > 0.5).tolist() == [False, True]


def test_figure_a1_sign():
    ratio = [0.425, 0.435, -0.435]
    assert (chances(ratio, ratio).magnitude > 0.8).tolist() == [False, True, True]


@pytest.mark.parametrize(
    ("threshold", "equivalent", "equivalence", "difference"),
    [(0.1, 0, 0, 0.29), (0.3, 0.08, 0.07, 0.27), (0.5, 0.40, 0.32, 0.21)],
)
@pytest.mark.peer
def test_table_5_psychology(projects, threshold, equivalent, equivalence, difference):
    options = {"margin": np.arctanh(threshold).item(), "methods": ["two_trials"]}
    rows = [
        ask(
            "assess",
            estimate_o=p.fiso,
            se_o=p.se_fiso,
            estimate_r=p.fisr,
            se_r=p.se_fisr,
            **options,
        )
        for p in projects[projects.project == "Psychology"].itertuples()
    ]

    def pairs_off(rate, name, value=True):
        return abs(sum(row[name] == value for row in rows) - round(rate * 73))

    # Most counts are one pair from print (26 patterns for 27, 22 differences for 21). The paper
    # does not list its pairs, so the likely cause, another extract of the data, is unconfirmed.
    assert pairs_off(0.37, "significance_pattern") <= 1
    assert pairs_off(0.71, "difference_significant", False) <= 1
    assert pairs_off(equivalent, "equivalent") <= 1
    assert pairs_off(equivalence, "correspondence", "equivalence") <= 1
    assert pairs_off(difference, "correspondence", "difference") <= 1

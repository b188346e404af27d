"""Tables of coefficients, and projects' own files, keep their own p-values."""

import numpy as np
import pytest
from scipy import stats

from tests.service.test_batch import post
from tests.service.test_layouts import as_csv

BROOM = ["estimate", "std.error", "statistic", "p.value", "conf.low", "conf.high"]
STATSMODELS = ["   coef   ", " std err ", "    t    ", "P>|t| ", "  [0.025 ", "  0.975] "]
SUMMARY = ["Estimate", "Std. Error", "t value", "Pr(>|t|)"]
T_VALUES = [0.3, -0.9, 2.1, -4, 12]


def fitted(t, df, se=0.25):
    half = stats.t.isf(0.025, df) * se
    return [
        float(x) for x in (t * se, se, t, 2 * stats.t.sf(abs(t), df), t * se - half, t * se + half)
    ]


def read(api, table, query=""):
    return post(api, table, query, "read/batch")["rows"]


@pytest.mark.parametrize("header", [BROOM, STATSMODELS, SUMMARY])
@pytest.mark.parametrize("df", [3, 17.4, 500, np.inf])
@pytest.mark.parametrize("marks", [",.", ";,"])
def test_p_is_the_tables_own(api, header, df, marks):
    rows = [fitted(t, df)[: len(header)] for t in T_VALUES]
    found = read(api, as_csv([header, *rows], *marks))
    assert [r["p_two_sided"] for r in found] == pytest.approx([r[3] for r in rows], 1e-6, 0)
    assert [np.sign(r["z"]) for r in found] == list(np.sign(T_VALUES))
    assert {r["warnings"] for r in found} == {None}


def test_a_rounded_table_agrees_to_its_digits(api):
    rows = [fitted(t, 6, se=1.7) for t in T_VALUES]
    found = read(api, as_csv([STATSMODELS, *([f"{x:.3f}" for x in row] for row in rows)]))
    assert [r["p_two_sided"] for r in found] == pytest.approx([r[3] for r in rows], abs=6e-4)
    assert found[-1]["p_two_sided"] == pytest.approx(rows[-1][3], rel=0.05)  # printed as 0.000


def test_a_column_of_df_and_a_t_tests_parameter(api):
    row = fitted(2.4, 7.5)
    mixed = as_csv([[*BROOM, "df"], [*row, 7.5]])
    tidy_test = as_csv([[BROOM[0], *BROOM[2:], "parameter"], [row[0], *row[2:], 7.5]])
    for table in mixed, tidy_test:
        assert read(api, table)[0]["p_two_sided"] == pytest.approx(row[3])


def test_a_wald_chi_square_is_no_t(api):
    (found,) = read(api, as_csv([BROOM[:4], [-0.6, 0.2, 9, stats.chi2.sf(9, 1)]]))
    assert (found["z"], found["warnings"]) == (pytest.approx(-3), None)


def test_an_exponentiated_table_needs_its_measure(api):
    table = as_csv([BROOM[:4], [np.exp(-0.6), 0.2, -3, 2 * stats.norm.sf(3)]])
    assert "is a ratio" in read(api, table)[0]["error"]
    assert read(api, table, "effect_type=odds_ratio")[0]["z"] == pytest.approx(-3)


def test_metafors_columns_and_an_unrelated_t(api):
    assert read(api, "yi,vi,t\n-0.5,0.04,30")[0]["z"] == pytest.approx(-2.5)


def test_stacked_fits_are_paired(api):
    o, r = fitted(3, 8), fitted(2.2, 30)
    table = as_csv([["term", "study", *BROOM], ["x", "original", *o], ["x", "again", *r]])
    (pair,) = post(api, table, "by=term&role=study")["rows"]
    assert (pair["p_o"], pair["p_r"]) == pytest.approx((o[3] / 2, r[3] / 2))


def test_cancer_biology_is_judged_by_its_p_values(api):
    parts = ["effect size", "standard error", "p value", "df2", "test statistic type"]
    header = [f"{study} {part}" for study in ("Original", "Replication") for part in parts]
    original = ["Glass' delta", 4, 2.2, 0.01, 3.1, "t"]
    replications = [[2, 1.3, 0.03, 6, "t"], [-2, 1.3, 0.03, 1, "chi-squared"], [2, 1, "", "", ""]]
    table = as_csv([["Effect size type", *header], *(original + r for r in replications)])
    found = [row["p_r"] for row in post(api, table)["rows"]]
    assert found == pytest.approx([0.015, 0.985, stats.norm.sf(2)])


def test_the_brazilian_initiative_has_ratios_of_means(api):
    parts = ["Mean", "Error", "Sample Size for DFs"]
    header = [f"{group} {part}" for group in ("Treated", "Control") for part in parts]
    rows = [
        [20, 2, 4, 10, 1, 4, "SEM"],
        [20, 4, 4, 10, 2, 4, "SD"],
        [2, 0.2, 4.5, 1, 0, 4.5, "SEM"],
        [20, 2, 4, 10, 1, 4, ""],
    ]
    *found, unnamed = read(api, as_csv([[*header, "Error Type"], *rows]))
    welch = stats.ttest_ind([0, 2, 4, 6], [0, 1, 2, 3], equal_var=False).df  # SDs as 2 to 1
    two_groups = 2 * stats.t.sf(np.log(2) / np.sqrt(0.02), welch)
    expected = [two_groups, two_groups, 2 * stats.t.sf(np.log(2) / 0.1, 3.5)]
    assert [row["p_two_sided"] for row in found] == pytest.approx(expected)
    assert "Error Type" in unnamed["error"]

"""Outside its list of inputs, a report names nothing as the API does."""

import re

import pytest

from tests.report.support import PAIR, report, table_report


def api_names(page):
    return re.findall(r"\w+_\w+", page.text.partition("\nInputs\n")[0])


@pytest.mark.parametrize(
    "fields",
    [
        PAIR | {"margin": 0.1, "magnitude": 0.2},
        {"statistic_o": "F(1, 38) = 5", "statistic_r": "F(1, 98) = 2.1"},
        {"statistic_o": "t(38) = 2.5", "effect_type": "d", "relevance_threshold": 2},
    ],
)
def test_a_report_on_one_study(api, fields):
    assert api_names(report(api, **fields)) == []


def test_a_report_on_a_table_with_faulty_rows(api):
    page = table_report(api, [{"z_o": 3, "z_r": 2}, {"z_o": 3, "p_r": 0.04}])
    assert "Not judged. “Sides of the p-value” is required" in page.text
    assert api_names(page) == []

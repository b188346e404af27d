"""Reports and plots say what was tested, and a protocol states its assumptions and its unit."""

import re

import pytest

from tests.report.support import report

HR = {"effect_type": "hazard_ratio", "statistic_o": "1.02 (0.89, 1.17)"}
NON_INFERIOR = HR | {"null_value": 1.3, "direction": "negative", "method": "two_trials"}
REPLICATION = {"statistic_r": "0.90 (0.84, 0.96)"}
TOO_SMALL = {"effect_type": "d", "estimate_o": 0.5, "se_o": 0.15, "estimate_r": 0.15, "se_r": 0.05}


def test_a_verdict_names_its_null_value(api):
    page = report(api, **NON_INFERIOR, **REPLICATION, reported_margin=1.25)
    assert "for an effect below the null value of HR = 1.3." in page.first("blockquote")
    assert "the replication succeeded" in page.first("blockquote")
    assert "opposite" not in page.first("blockquote")
    assert "margin 1.25 in the original's measure (hazard ratio)" in page.text


def test_a_small_p_value_that_fails_says_that_the_estimate_was_not_relevant(api):
    page = report(api, **TOO_SMALL, relevance_threshold=0.2, method="two_trials")
    assert "does not reach the relevance threshold of d = 0.2" in page.first("blockquote")
    assert "the replication did not succeed" in page.first("blockquote")
    assert "above the one-sided" not in page.text


def test_the_protocol_states_every_assumption(api):
    design = {"event_probability": 0.15, "allocation": 2, "dropout": 0.05, "shrinkage": 0.1}
    design |= {"cluster_size": 20, "icc": 0.01, "relevance_threshold": 1.2}
    size = api.get("/v1/sample-size", params=NON_INFERIOR | design).json()
    paragraph = report(api, **NON_INFERIOR, **design).first("blockquote")
    for words in (
        "an effect below the null value of HR = 1.3",
        "at or below the relevance threshold of HR = 1.2",
        f"{size['events_r']:,} events, from {size['n_r']:,} participants",
        f"{size['clusters_r']} clusters of 20; {size['n1_r']:,} in group 1 and {size['n2_r']:,} in",
        "90% of the original estimate, measured from the null value",
        *("allocation of 2:1", "an event in 15%", "correlation of 0.01", "a dropout of 5%"),
    ):
        assert words in paragraph


def test_a_scaled_size_of_a_hazard_ratio_is_not_called_people(api):
    fields = {"effect_type": "HR", "statistic_o": "0.87 (0.78, 0.97)", "n_o": 1302}
    paragraph = report(api, **fields, method="two_trials").first("blockquote")
    assert re.search(r"needs [\d,]+ events, or by scaling", paragraph)
    assert "in participants or in events" in paragraph


@pytest.mark.parametrize("n_o", [79, 80, 81, 82])
def test_the_groups_of_a_protocol_add_up(api, n_o):
    fields = {"effect_type": "d", "estimate_o": 0.5, "n_o": n_o, "groups": 2, "power": 0.9}
    paragraph = report(api, **fields, method="significance").first("blockquote")
    found = re.search(r"(\d+) participants \((\d+) in (?:each|group 1 and (\d+))", paragraph)
    assert int(found[1]) == int(found[2]) + int(found[3] or found[2])


@pytest.mark.parametrize("plot", ["pair", "regions", "power"])
def test_a_plot_shows_the_null_value_and_the_relevance_threshold(api, plot):
    fields = HR | {"null_value": 1.3, "direction": "negative", "relevance_threshold": 1.1}
    svg = api.get(f"/v1/plots/{plot}", params=fields | ({} if plot == "power" else REPLICATION))
    words = " ".join(re.sub("<[^>]*>", " ", svg.text).split())
    assert "the null value of HR = 1.3" in words
    assert "the relevance threshold of HR = 1.1" in words


def test_a_table_report_gives_each_pair_its_own_null(api):
    table = "statistic_o;statistic_r;null_value\n1.02 (0.89, 1.17);0.90 (0.84, 0.96);1.3\n"
    table += "0.84 (0.77, 0.92);0.92 (0.83, 1.02);1\n"
    query = "effect_type=HR&direction=negative&method=two_trials&format=markdown"
    text = api.post(f"/v1/report/batch?{query}", content=table).text
    assert "1 of 2 replications" in text
    assert "In 1 pair, the tests were against a null value other than no effect." in text
    assert "These means are measured from no effect" in text
    assert "below 1.3" in text

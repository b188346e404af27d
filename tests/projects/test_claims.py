"""A table whose claims were each replicated at several sites."""

import numpy as np
import polars as pl
import pytest
from scipy.stats import norm

from replimetrics_service.batch.roles import stray_roles

SITES = {
    "Ease": [0.31, 0.22, 0.4, 0.27, 0.35, 0.2],
    "Warmth": [0.04, -0.1, 0.02],
    "Few": [0.3, 0.4],
}
ROWS = [
    f"{name},lab {i},0.6,{0.2 + len(ys) / 100},{y},0.12\n"
    for name, ys in SITES.items()
    for i, y in enumerate(ys)
]
HEADER = "finding,site,estimate_o,se_o,estimate_r,se_r\n"
TABLE = HEADER + "".join(ROWS[::2] + ROWS[1::2])


def ask(api, route, table=TABLE, **parameters):
    return api.post(f"/v1/assess/{route}", params=parameters, content=table).json()


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"pooling": "fixed"},
        {"pooling": "random"},
        {"random_test": "z"},
        {"null_value": 0.1, "direction": "positive"},
    ],
)
def test_each_claim_is_pooled_as_several_replications_are(api, options):
    rows = ask(api, "review", claim="finding", **options)["rows"]
    several = api.post("/v1/multi/assess/batch", params={"by": "finding", **options}, content=TABLE)
    pooling = options.get("pooling", "random")
    assert [row["study"] for row in rows] == list(SITES)
    for row, own in zip(rows, several.json()["rows"], strict=True):
        assert row["success"] == own["sceptical_controlled_success"]
        assert row["p_alpha_scale"] == pytest.approx(own["sceptical_controlled_p"])
        assert row["pool_lower"] == pytest.approx(own[f"{pooling}_lower"])


def test_claims_are_counted_and_the_pooling_can_leave_one_open(api):
    (summary,) = ask(api, "summary", claim="finding", explain=True)["rows"]
    assert (summary["n"], summary["pooled_by"], summary["significance_n"]) == (3, "finding", 2)
    assert summary["warnings"] == "verdict_depends_on_pooling"
    assert summary["headline"].startswith("Of 3 claims, between 33% and 67%")
    report = api.post(
        "/v1/report/batch?claim=finding&pooling=fixed&method=two_trials", content=TABLE
    )
    assert "2 of 3 claims succeeded" in report.text


def test_without_claim_a_repeated_original_is_told(api):
    assert "original_repeated" in ask(api, "summary", cluster="none")["rows"][0]["warnings"]
    assert "repeat" not in (
        ask(api, "summary", HEADER + ROWS[0] + ROWS[-1])["rows"][0]["warnings"] or ""
    )
    assert "count claims" in api.post("/v1/report/batch", content=TABLE).text
    assert ask(api, "summary", pooling="fixed")["errors"][0]["field"] == "pooling"


@pytest.mark.parametrize(
    ("table", "options"),
    [
        ("statistic_o,statistic_r\nt(38) = 2.5,t(98) = 2.1\nt(20) = 3,t(60) = -1", {}),
        ('statistic_o,statistic_r\nt(38) = 2.5,"F(1, 98) = 9"\nt(20) = 3,"F(1, 60) = 0.1"', {}),
        ('statistic_o,statistic_r\nt(38) = 2.5,"F(1, 98) = 9"', {"same_direction": True}),
        ("z_o,z_r\n3,2.5\n2.2,0.3", {}),
        ("z_o,z_r\n3,2.5\n2.2,0.3", {"c": 2}),
        (
            "estimate_o,estimate_r,n_o\n0.5,0.3,40\n0.4,0.1,60",
            {"effect_type": "r", "n_r": 150, "relevance_threshold": 0.2},
        ),
    ],
)
def test_claims_of_one_replication_are_summed_up_as_their_pairs(api, table, options):
    table = "\n".join(f"{i or 'key'},{line}" for i, line in enumerate(table.splitlines()))
    (pairs,), (claims,) = (
        ask(api, "summary", table, **options, **more)["rows"] for more in ({}, {"claim": "key"})
    )
    assert pairs["n_failed"] == 0
    assert claims | {"pooled_by": None} == pytest.approx(pairs)


def test_several_columns_name_a_claim_within_groups(api):
    table = "paper,effect,field,z_o,z_r,c\n1,1,a,3,2,1\n1,1,a,3,1,1\n1,2,a,4,2,1\n2,1,b,5,0,1\n"
    groups = ask(api, "summary", table, claim="paper,effect", by="field", pooling="fixed")["rows"]
    assert [(g["group"], g["n"], g["significance_rate"]) for g in groups] == [
        ("a", 2, 1),
        ("b", 1, 0),
    ]


def test_the_customary_rate_is_the_meta_analysis_at_alpha(api):
    z_r = np.array([-1, 0.5, 1.5, 3])
    table = "z_o,z_r,c\n" + "".join(f"2.5,{z},1\n" for z in z_r)
    (summary,) = ask(api, "summary", table)["rows"]
    assert summary["pooled_significant_rate"] == np.mean(norm.sf((2.5 + z_r) / 2**0.5) <= 0.025)
    assert summary["meta_analysis_rate"] == 0.25


BY_STUDY = """topic,kind,estimate,se
Ease,original,0.6,0.2
Ease,replication,0.1,0.1
Ease,Orginal,0.7,0.2
Ease,pooled,0.4,0.05
Lost,replication,0.2,0.1
Lost,replication,0.4,0.1
"""


def test_stray_roles_are_named_and_a_claim_without_an_original_is_still_pooled(api):
    layout = {"by": "topic", "role": "kind"}
    ease, lost = ask(api, "review", BY_STUDY, **layout, claim="topic")["rows"]
    assert (ease["n_replications"], ease["success"]) == (1, False)
    assert "role_not_counted: Orginal, pooled" in ease["warnings"]
    assert (lost["success"], lost["pool_estimate"]) == (None, pytest.approx(0.3))
    errors = [row["error"] for row in ask(api, "batch", BY_STUDY, **layout)["rows"]]
    assert errors[0] is None
    assert '"Orginal"' in errors[1]
    assert '"pooled"' in errors[2]


@pytest.mark.parametrize(
    ("roles", "original", "strays"),
    [
        (["oslo", "lima", "oslo", "pune"], "original", []),
        (["replication 1", "replication 2", "replicaton"], "original", []),
        (["study 2", "study 3"], "study 1", []),
        (["new"] * 12 + ["pilot"], "original", ["pilot"]),
        (["oslo", "lima", "original study"], "original", ["original study"]),
    ],
)
def test_names_of_sites_are_no_stray_roles(roles, original, strays):
    assert stray_roles(pl.Series(roles), original).to_list() == strays

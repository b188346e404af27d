"""Answers that servers of releases 0.1.0 and 0.2.0 gave for releases/pairs.csv: never edit them.

Both were asked for two_trials and sceptical_controlled. Release 0.1.0 refused two of the pairs.
"""

import json
from pathlib import Path

import pytest

from tests.asking import ask
from tests.service.test_sent_back import rows

FILES = Path(__file__).parent / "releases"
METHODS = "methods=two_trials&methods=sceptical_controlled"
VERDICTS = "two_trials_success", "sceptical_controlled_success"


@pytest.fixture(scope="module")
def today(api):
    return rows(api, (FILES / "pairs.csv").read_bytes(), METHODS)


def singles(release):
    return list(map(json.loads, (FILES / f"{release}-single.jsonl").read_text().splitlines()))


def check(again, saved, afresh):
    """The saved figures, today's verdicts, and a warning if those are not the saved ones."""
    figures = "estimate_o", "se_o", "estimate_r", "se_r"
    assert [again[k] for k in figures] == pytest.approx([saved[k] for k in figures], rel=1e-14)
    assert [again[k] for k in VERDICTS] == [afresh[k] for k in VERDICTS], afresh["study"]
    warnings = set((again["warnings"] or "").split("; "))
    assert set(filter(None, (saved["warnings"] or "").split("; "))) <= warnings
    is_changed = any(again[k] != v for k, v in saved.items() if isinstance(v, bool))
    assert ("verdict_changed" in warnings) == is_changed
    assert again["needs_review"] or not is_changed


def test_the_pairs_have_open_and_settled_verdicts(today):
    left_open = [row["study"] for row in today if row["two_trials_success"] is None]
    assert left_open == ["unsigned", "against", "misprint", "spread", "unlabelled"]


@pytest.mark.parametrize("name", ["0.1.0.csv", "0.1.0.xlsx", "0.2.0.csv", "0.2.0.dta"])
def test_a_table_opens_with_its_doubts(api, today, name):
    table = rows(api, (FILES / name).read_bytes(), METHODS)
    for again, saved, afresh in zip(table, singles(Path(name).stem), today, strict=True):
        if saved:
            check(again, saved, afresh)
        else:
            assert "failed in an earlier answer" in again["error"]


@pytest.mark.parametrize("release", ["0.1.0", "0.2.0"])
def test_a_single_answer_in_json_opens_with_its_doubts(api, today, release):
    pairs = [pair for pair in zip(singles(release), today, strict=True) if pair[0]]
    table = rows(api, json.dumps([saved for saved, _ in pairs]), METHODS)
    for in_table, (saved, afresh) in zip(table, pairs, strict=True):
        check(in_table, saved, afresh)
        check(again := ask("assess", **saved), saved, afresh)
        assert ask("assess", **again)["two_trials_success"] == afresh["two_trials_success"]


def test_an_answer_without_its_input_takes_each_warning_for_a_doubt(api, today):
    *table, fields = rows(api, (FILES / "0.2.0-single.csv").read_bytes(), METHODS)
    for again, saved, afresh in zip(table, singles("0.2.0"), today, strict=False):
        check(again, saved, afresh)
    assert fields["two_trials_success"] is None  # nothing shows that these were not printed


@pytest.mark.parametrize("same", [True, False])
def test_same_direction_settles_an_old_answer(api, same):
    table = rows(api, (FILES / "0.2.0.csv").read_bytes(), f"same_direction={same}")
    assert [row["two_trials_success"] for row in table[1:3]] == [same, same]
    assert ask("assess", **singles("0.1.0")[1], same_direction=same)["two_trials_success"] is same


def test_a_doubt_of_the_replication_does_not_keep_its_original_from_a_plan(api):
    misprint = rows(api, (FILES / "0.2.0.csv").read_bytes(), route="registration")[3]
    assert (misprint["error"], misprint["plan"][:19]) == (None, "replimetrics-plan:1")

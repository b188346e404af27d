"""What is on the screen is what is judged, and nothing that was entered is lost."""

import pytest
from playwright.sync_api import expect

from tests.web.visit import PAIR

FAILED = {"statistic_o": "t(38) = 2.5", "statistic_r": "t(98) = 0.1"}
TABLE = "z_o,z_r,c\n3,2.5,1\n3,0.5,1\n"


def test_a_pasted_result_replaces_the_folded_one(visit):
    visit.open("judge", z_o=3, n_o=40, z_r=3, n_r=100)
    visit.expect_verdict(True)
    for fold in visit.page.get_by_text("Estimate, interval").all():
        fold.click()
    expect(visit.page.get_by_text("Estimate, interval").first).to_contain_text("z-value: 3")

    visit.fill(**FAILED)
    expect(visit.note("statistic_r")).to_contain_text("z-value: 3")
    visit.press("Judge")
    visit.expect_verdict(False)
    assert "z_r" not in visit.page.url


def test_a_pasted_result_replaces_one_that_has_had_its_answer(visit):
    visit.open("judge", estimate_o=4, se_o=1, estimate_r=3, se_r=1)
    visit.expect_verdict(True)
    visit.fill(n_r="100", **FAILED)
    visit.expect_values(estimate_o="", se_r="", n_r="100")
    visit.press("Judge")
    visit.expect_verdict(False)


@pytest.mark.parametrize(("direction", "result"), [("true", "-2.9"), ("false", "2.9")])
def test_a_direction_does_not_outlive_its_result(visit, direction, result):
    visit.open("judge", **PAIR, same_direction=direction)
    visit.expect_verdict(direction == "true")
    visit.fill(statistic_r=f"t(98) = {result}")
    visit.press("Judge")
    visit.expect_verdict(direction == "false")
    expect(visit.note("same_direction")).to_contain_text("Cleared")


def test_a_closed_fold_shows_its_values(visit):
    visit.open("judge", **PAIR, alpha=0.05)
    fold = visit.page.locator("summary", has_text="More options")
    fold.click()
    expect(fold.get_by_text(": 0.05")).to_be_visible()


def test_an_edited_form_survives_a_reload_another_tab_and_back(visit):
    def expect_draft():
        visit.expect_values(**FAILED)
        expect(visit.status).to_contain_text("will appear here")

    visit.open("judge", **PAIR)
    visit.expect_verdict(True)
    visit.fill(statistic_r=FAILED["statistic_r"])
    visit.page.reload()
    expect_draft()
    visit.go_to("Plan a replication")
    visit.page.go_back()
    expect_draft()
    visit.go_to("Plan a replication")
    visit.go_to("Judge a replication")
    expect_draft()

    visit.press("Judge")
    visit.go_to("More calculators")
    visit.go_to("Judge a replication")
    visit.expect_verdict(False)


@pytest.mark.parametrize(
    "presses", [["Clear"], ["Try an example"], ["Try an example", "Clear", "Try an example"]]
)
def test_clear_and_the_example_can_be_undone(visit, presses):
    visit.open("judge", **FAILED, alpha=0.05)
    visit.expect_verdict(False)
    for label in presses:
        visit.press(label)
    visit.expect_values(alpha="")
    visit.press("Undo")
    visit.expect_values(**FAILED, alpha="0.05")
    visit.expect_verdict(False)


def test_a_cleared_form_stays_empty(visit):
    visit.open("judge", **PAIR)
    visit.press("Clear")
    expect(visit.answer).to_be_empty()
    visit.page.reload()
    visit.expect_values(statistic_o="", statistic_r="")


def test_what_is_left_of_the_example_is_marked(visit):
    visit.open()
    visit.press("Try an example")
    visit.fill(statistic_o="t(20) = 3")
    expect(visit.note("statistic_r")).to_have_text("From the example.")
    expect(visit.note("statistic_o")).to_be_empty()


def test_a_corrected_field_loses_its_message(visit):
    visit.open("judge", **PAIR, alpha=7)
    expect(visit.field("alpha")).to_have_attribute("aria-invalid", "true")
    visit.fill(alpha="0.05")
    expect(visit.note("alpha")).to_be_empty()
    expect(visit.field("alpha")).not_to_have_attribute("aria-invalid", "true")


def test_the_chosen_file_survives_another_tab_back_and_a_reload(visit):
    visit.open("check")
    visit.upload("mine.csv", TABLE)
    expect(visit.headline).to_contain_text("1 of 2")
    for leave_and_return in (
        lambda: (visit.go_to("Judge a replication"), visit.go_to("Check a file")),
        lambda: (visit.go_to("Judge a replication"), visit.page.go_back()),
        visit.page.reload,
    ):
        leave_and_return()
        expect(visit.page.locator(".file-name")).to_have_text("mine.csv")
        visit.press("Check")
        expect(visit.headline).to_contain_text("1 of 2")

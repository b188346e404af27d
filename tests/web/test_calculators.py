"""The directory, the generated forms, and the page for several sites."""

import re

import pytest
from playwright.sync_api import expect

from tests.web.visit import PAIR

FIELD_NAME = re.compile(r"\b[a-z][a-z0-9]*_[a-z0-9_]+\b")
SITES = (
    "Lab\tEstimate\tSE\r\nOslo\t0.3\t0.1\r\nSão Paulo\t0.2\t0.12\r\n"
    "Pune\t0.25\t0.1\r\nCork\t0.4\t0.2\r\n"
)


def routes(visit):
    visit.open("calculators")
    links = visit.page.locator(".directory a[href^='#calculators/']")
    links.first.wait_for()
    return links.evaluate_all("links => links.map(link => link.dataset.route)")


def cell(visit, row, column):
    return visit.page.locator(f"[data-row='{row}'][data-column={column}]")


def paste(control, text):
    control.evaluate(
        """(control, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            control.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
        }""",
        text,
    )


def test_every_form_answers_its_example_in_words(visit, api):
    listed = routes(visit)
    paths = api.get("/openapi.json").json()["paths"]
    batches = {path[4:-6] for path in paths if path.endswith("/batch")}
    assert set(listed) >= batches - {"report", "assess", "registration/verify"}

    for view in ["judge", "plan", *(f"calculators/{route}" for route in listed)]:
        visit.page.evaluate("view => location.hash = view", view)
        expect(visit.page.locator("h1")).to_be_focused()
        visit.press("Try an example")
        expect(visit.headline.locator("h2"), view).not_to_be_empty()
        if view.startswith("calculators/plan/") and "sequential" not in view:
            expect(visit.page.locator("#protocol"), view).not_to_be_empty()
        words = visit.page.evaluate(
            """() => {
                const view = document.getElementById("view").cloneNode(true);
                view.querySelectorAll(".copyable :is(a, pre)").forEach(code => code.remove());
                view.querySelectorAll("*").forEach(element => element.append(" "));
                return view.textContent.replace(/replimetrics-plan:\\S+/, "");
            }"""
        )
        assert FIELD_NAME.findall(words) == [], view


@pytest.mark.parametrize(
    ("words", "route"), [("Publication bias", "plan/bias-corrected"), ("width", "plan/precision")]
)
def test_the_directory_finds_a_topic(visit, words, route):
    everything = len(routes(visit))
    visit.page.get_by_label("Search the calculators").fill(words)
    expect(visit.page.locator(f"[data-route='{route}']")).to_contain_text(words, ignore_case=True)
    assert visit.page.locator(".directory a").count() < everything / 3


def test_only_the_fields_of_the_chosen_design_are_shown_and_sent(visit):
    visit.open("calculators/plan/bias-corrected")
    visit.press("Try an example")
    expect(visit.headline).to_contain_text("95%")
    visit.field("design").select_option("independent")
    expect(visit.field("df_effect")).to_be_hidden()
    assert visit.page.locator("#view .field:visible").count() <= 11
    expect(visit.note("assurance")).to_have_text("From the example.")

    visit.fill(t_o="4.5", n_o="100")
    visit.press("Calculate")
    expect(visit.page.locator("#permalink")).not_to_contain_text("df_effect")


def test_sites_are_pasted_and_get_one_verdict_above_their_plot(visit, api):
    visit.open("calculators/multi/assess", estimate_o=0.4, se_o=0.15, effect_type="raw")
    paste(cell(visit, 0, "site"), SITES)
    expect(cell(visit, 3, "site")).to_have_value("Cork")
    visit.field("method").select_option("n_trials")
    visit.press("Calculate")

    visit.expect_verdict(True)
    expect(visit.answer.locator(".mark:visible")).to_have_count(0)
    visit.expect_pictures(1)
    assert visit.answer.locator("figure").bounding_box()["y"] < visit.page.viewport_size["height"]

    cell(visit, 3, "estimate_r").fill("0")
    visit.press("Calculate")
    visit.expect_verdict(False)
    visit.page.reload()
    expect(cell(visit, 1, "site")).to_have_value("São Paulo")
    visit.expect_verdict(False)


def test_sites_are_typed_as_printed(visit):
    visit.open("calculators/multi/assess")
    visit.fill(statistic_o=PAIR["statistic_o"])
    visit.page.get_by_label("What each site reports").select_option(index=4)
    for row, text in enumerate(["t(98) = 2.9", "t(82) = high", "t(198) = 3.1"]):
        cell(visit, row, "statistic_r").fill(text)
    visit.press("Calculate")
    expect(visit.note("statistic_r")).to_contain_text("t(82)")

    cell(visit, 1, "statistic_r").fill("t(82) = 2.5")
    expect(visit.note("statistic_r")).to_be_empty()
    visit.press("Calculate")
    visit.expect_verdict(True)


def test_a_paste_that_does_not_fit_loses_no_column(visit):
    visit.open("calculators/multi/assess")
    paste(cell(visit, 0, "estimate_r"), SITES)
    expect(visit.page.locator(".sites [role=alert]")).to_contain_text("has 3 columns")
    expect(cell(visit, 0, "estimate_r")).to_have_value("")

"""Every page, with its answer, passes axe-core and fits a phone."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.documents.making import ARTICLE, as_text
from tests.web.visit import PAIR

PHONE = {"width": 320, "height": 640}
VIEWS = ["judge", "plan", "check", "calculators/multi/assess", "calculators/plan/bias-corrected"]


def serious_faults(page):
    return [
        (fault["id"], [node["html"] for node in fault["nodes"]])
        for fault in Axe().run(page).response["violations"]
        if fault["impact"] in ("serious", "critical")
    ]


@pytest.mark.parametrize("view", VIEWS)
def test_an_answer_is_accessible_and_fits_a_phone(visit, view):
    visit.page.set_viewport_size(PHONE)
    visit.open(view)
    visit.press("Try an example")
    visit.page.locator("#permalink").wait_for()
    visit.expect_pictures(visit.answer.locator("figure").count())
    visit.page.locator("details").evaluate_all("all => all.forEach(fold => fold.open = true)")
    assert visit.page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
    assert all(size >= 8 for size in text_sizes(visit.answer))
    assert serious_faults(visit.page) == []


def text_sizes(parent):
    """In pixels, of each plot's ordinary text, which is 9 units of its SVG."""
    return parent.locator("figure img").evaluate_all(
        "all => all.map(image => 9 * (4 / 3) * image.clientWidth / image.naturalWidth)"
    )


def test_a_report_is_accessible_and_its_plots_can_be_read_on_a_phone(visit):
    visit.page.set_viewport_size(PHONE)
    visit.page.goto(f"{visit.url}/v1/report?z_o=3&z_r=2&c=2")
    assert visit.page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
    assert min(text_sizes(visit.page)) >= 8
    assert serious_faults(visit.page) == []


def test_the_directory_a_refusal_and_a_paper_are_accessible(visit):
    visit.open("calculators")
    visit.page.locator(".directory").first.wait_for()
    assert serious_faults(visit.page) == []

    visit.open("judge", **PAIR, alpha=7)
    visit.page.locator("[aria-invalid]").wait_for()
    assert serious_faults(visit.page) == []

    visit.page.get_by_role("button", name="Take it from a paper").first.click()
    file = {"name": "paper.txt", "mimeType": "text/plain", "buffer": as_text(ARTICLE)}
    visit.page.get_by_label("Choose a document").set_input_files(file)
    visit.page.locator(".found button").first.wait_for()
    assert serious_faults(visit.page) == []

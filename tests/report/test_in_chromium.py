import pytest

from tests.report.support import AWKWARD_NAMES, EXAMPLES, PAIR

SCRIPT, FRACTION = AWKWARD_NAMES
LANDSCAPE_LETTER = 935  # pixels within the margins; A4 is wider


@pytest.fixture
def page(browser):
    """A page on which nothing may go wrong, no script may run, and only a report may be fetched."""
    page, events = browser.new_page(), []
    page.on("console", lambda message: events.append(message.text))
    page.on("dialog", lambda dialog: (events.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda sent: sent.is_navigation_request() or events.append(sent.url))
    yield page
    page.close()
    assert [event for event in events if not event.startswith("data:")] == []


def drawn_plots(page):
    return page.evaluate("[...document.images].filter(image => image.naturalWidth).length")


def test_the_served_report_shows_its_name_verdict_and_plots(api, page):
    fields = {**PAIR, "study": SCRIPT, "method": "two_trials"}
    page.goto(str(api.build_request("GET", "/v1/report", params=fields).url))
    assert page.inner_text("h1") == SCRIPT
    assert page.title() == f"{SCRIPT}: Replication report"
    assert page.inner_text(".headline strong").startswith("The replication succeeded")
    assert drawn_plots(page) == 2
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_a_saved_plan_needs_nothing_else(api, page):
    fields = {"z_o": 3, "study": FRACTION, "methods": ["fisher"]}
    page.set_content(api.post("/v1/report", json=fields).text)
    assert page.inner_text("h1") == FRACTION
    assert drawn_plots(page) == 1


def test_a_saved_table_keeps_its_names_and_fits_the_paper(api, page):
    more = f"{SCRIPT},{FRACTION},t(38) = 9,t(98) = 9,,\n{FRACTION},{SCRIPT},{SCRIPT},t(9) = 1,,\n"
    response = api.post("/v1/report/batch?by=field", content=EXAMPLES + more.encode())
    page.set_content(response.text)  # a file has no content security policy to lean on
    assert page.locator("script").count() == 0
    assert {SCRIPT, FRACTION} <= set(page.locator("td.name").all_inner_texts())
    assert SCRIPT in page.inner_text("td.error")
    page.emulate_media(media="print")
    page.set_viewport_size({"width": LANDSCAPE_LETTER, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == LANDSCAPE_LETTER

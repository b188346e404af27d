"""Real Chromium, on the pages of a real server."""

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support import program
from tests.web.visit import Visit


# Playwright keeps an event loop running, which must be gone before other folders' tests start.
@pytest.fixture(scope="module")
def browser():
    path = program("chromium", "chromium-browser")
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])


@pytest.fixture
def visit(browser, server):
    """A fresh tab, which must end without a console error or a request to another host."""
    with Visit(browser, server.url) as tab:
        yield tab
    assert tab.errors == []

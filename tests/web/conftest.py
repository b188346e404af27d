"""Real Chromium, on the pages of a real server."""

import pytest

from tests.web.visit import Visit


@pytest.fixture
def visit(browser, server):
    """A fresh tab, which must end without a console error or a request to another host."""
    with Visit(browser, server.url) as tab:
        yield tab
    assert tab.errors == []

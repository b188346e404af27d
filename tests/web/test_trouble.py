"""A service that hangs, breaks off, or is not the one that answers gets a plain message."""

import socket
import threading
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from tests.web.visit import PAIR, Visit

SIGN_IN = {"content_type": "text/html", "body": "<!doctype html><h1>Sign in</h1>"}


@pytest.fixture
def visit(browser, server):
    """A tab whose console may complain of the requests that fail."""
    with Visit(browser, server.url) as tab:
        yield tab
    assert all("Failed to load resource" in error for error in tab.errors)


@contextmanager
def half_an_answer():
    """The URL of a server that hangs up in the middle of its one answer."""

    def serve():
        connection, _ = listener.accept()
        with connection:
            connection.recv(65_536)
            connection.sendall(b"HTTP/1.1 200 OK\r\nContent-Length: 999\r\n\r\n<!doctype html>")
            connection.shutdown(socket.SHUT_WR)
            while connection.recv(65_536):
                pass

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=serve, daemon=True).start()
        yield f"http://127.0.0.1:{listener.getsockname()[1]}/"


def test_a_hung_service_can_be_cancelled_and_is_given_up_on(visit):
    visit.page.clock.install()
    visit.page.route("**/v1/assess?*", lambda route: None)
    visit.open("judge", **PAIR)
    visit.press("Cancel")
    expect(visit.status).to_contain_text("Cancelled")

    with visit.page.expect_request("**/v1/assess?*"):
        visit.press("Judge")
    visit.page.clock.fast_forward("01:00")
    expect(visit.status).to_have_text("The service is not answering. Try again in a moment.")
    visit.expect_values(**PAIR)


@pytest.mark.parametrize(
    ("status", "words"), [(200, "such as a sign-in page"), (502, "not available at the moment")]
)
@pytest.mark.parametrize("url", ["**/v1/assess?*", "**/openapi.json"])
def test_a_page_in_place_of_the_answer(visit, url, status, words):
    visit.page.route(url, lambda route: route.fulfill(status=status, **SIGN_IN))
    visit.open("judge", **PAIR)
    expect(visit.page.locator("#view .fault")).to_contain_text(words)


def test_a_page_in_place_of_a_picture(visit):
    visit.page.route("**/v1/plots/pair*", lambda route: route.fulfill(**SIGN_IN))
    visit.open("judge", **PAIR)
    expect(visit.answer.locator("figure").first).to_contain_text("such as a sign-in page")


def test_a_download_that_breaks_off_is_not_saved(visit):
    downloads = []
    visit.page.on("download", downloads.append)
    visit.open("judge", **PAIR)
    with half_an_answer() as url:
        visit.page.route("**/v1/report?*", lambda route: route.continue_(url=url))
        visit.press("Save the report")
        expect(visit.answer.get_by_role("alert").first).to_contain_text("The connection broke")
    assert downloads == []

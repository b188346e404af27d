"""Take the README's picture of an answer: ``python -m scripts.picture``. It needs Chromium."""

from urllib.parse import urlencode

from playwright.sync_api import sync_playwright

from tests.support import ROOT, program, running_server

PAIR = {"statistic_o": "t(38) = 2.5", "statistic_r": "t(98) = 2.1"}


def main() -> None:
    with running_server() as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program("chromium"))
        page = browser.new_page(viewport={"width": 1200, "height": 860})
        page.goto(f"{server.url}/#judge?{urlencode(PAIR)}")
        page.locator("#answer img").first.wait_for(timeout=120_000)
        page.wait_for_load_state("networkidle")
        page.evaluate("scrollTo(0, 0)")
        page.screenshot(path=ROOT / "docs" / "answer.png")


if __name__ == "__main__":
    main()

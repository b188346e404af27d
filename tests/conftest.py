"""Fixtures for all tests: a real server, and the programs that some tests need."""

import pytest
from hypothesis import HealthCheck, settings
from playwright.sync_api import expect, sync_playwright

from tests.support import program, running_server

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=60,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def server():
    """A real `replimetrics serve`, with its default settings."""
    with running_server() as running:
        yield running


@pytest.fixture(scope="session")
def api(server):
    """An httpx client of that server."""
    with server.client() as client:
        yield client


# Playwright keeps an event loop running, which must be gone before other folders' tests start.
@pytest.fixture(scope="module")
def browser():
    path = program("chromium", "chromium-browser")
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="Fail a test that would be skipped.")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome, report.longrepr = "failed", f"Not to be skipped here. {report.longrepr[-1]}"
    return report


def pytest_make_parametrize_id(val, argname):
    """A file's bytes make a long id, and an archive's would change with the time."""
    return argname if isinstance(val, bytes) else None

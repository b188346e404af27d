"""A second server for the clients' tests."""

import pytest

from tests.support import running_server


@pytest.fixture(scope="session")
def locked():
    """A server that wants the key `k`."""
    with running_server(api_keys="k") as running:
        yield running

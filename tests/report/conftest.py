import pytest


@pytest.fixture(scope="session")
def titles(api):
    """Each criterion's name in prose, by method."""
    return {row["name"]: row["title"] for row in api.get("/v1/methods").json()["rows"]}

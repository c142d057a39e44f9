import pytest

from tests.server.running import serving


@pytest.fixture(scope="package")
def server():
    """One server for most tests. Nothing that they send may make it write a message."""
    with serving() as running:
        yield running
        assert running.stop() == (0, "")

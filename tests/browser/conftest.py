import pytest

from tests.browser.driving import chromium, chromium_path, dashboard


@pytest.fixture
def browser(needs):
    needs(chromium_path(), "Chromium")
    with chromium() as browser:
        yield browser


@pytest.fixture
def address(home):
    """A fresh server on an empty store."""
    with dashboard(home) as address:
        yield address

import os

import pytest

from data.sources import addresses, download
from tests.data.sources.serving import FileServer, running


@pytest.fixture(autouse=True)
def plain_network(monkeypatch):
    """No pauses, and none of this machine's proxies or certificates."""
    monkeypatch.setattr(download, "FIRST_PAUSE", 0)
    for name in list(os.environ):
        if name.upper().endswith("_PROXY") or name.startswith("SSL_CERT_"):
            monkeypatch.delenv(name)
    monkeypatch.setenv("NO_PROXY", "none.invalid")  # or the system's own settings would apply


@pytest.fixture
def server():
    with running(FileServer()) as server:
        yield server


@pytest.fixture
def defaults(server, monkeypatch):
    """Every source's own address, moved to the test's server and allowed."""
    for source in addresses.ADDRESSES:
        moved = [addresses.Address(f"{server.url}/{source}")]
        monkeypatch.setitem(addresses.ADDRESSES, source, moved)
    monkeypatch.setenv("VIGIA_OFFLINE", "0")
    return addresses.ADDRESSES

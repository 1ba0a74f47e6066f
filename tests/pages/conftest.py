"""Pages are writable unless a test says otherwise."""

import pytest


@pytest.fixture(autouse=True)
def writable(monkeypatch):
    monkeypatch.setenv("VIGIA_READ_ONLY", "0")

"""Pages are writable unless a test says otherwise."""

import pytest
from streamlit import config

config.set_option("runner.postScriptGC", False)  # a full collection after each run of a script


@pytest.fixture(autouse=True)
def writable(monkeypatch):
    monkeypatch.setenv("VIGIA_READ_ONLY", "0")

import os
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import settings

from vigia.translations import set_language

ROOT = Path(__file__).parents[1]
os.environ.update(VIGIA_OFFLINE="1", VIGIA_LANG="en")
settings.register_profile("vigia", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("vigia")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """An empty store for each test, which also starts in English."""
    monkeypatch.setenv("VIGIA_HOME", str(tmp_path / "home"))
    set_language(None)
    return tmp_path / "home"


@pytest.fixture(scope="session")
def real_data():
    """The folder of real public files, which is read in place."""
    folder = Path(os.environ.get("VIGIA_TEST_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip(f"no real data in {folder}; set VIGIA_TEST_DATA")
    return folder.resolve()


@pytest.fixture(scope="session")
def provinces(real_data):
    """Daily cases and populations of the country ("00") and provinces, read without Vigía."""
    table = pd.read_csv(real_data / "provinces_daily.csv", parse_dates=["fecha"])
    table["id"] = table["provincia_id"].map("{:02d}".format)
    table = table[table["id"] != "99"]
    cases = table.pivot_table(index="fecha", columns="id", values="casos").astype(float)
    return cases, table.groupby("id")["poblacion"].first().astype(float)
